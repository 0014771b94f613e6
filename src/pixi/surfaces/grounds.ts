import { vec3 } from "gl-matrix";
import { ROUNDING } from "../../constants.ts";
import { grow } from "../../grow.ts";
import { IdList } from "../../id-list.ts";
import { MATERIAL } from "../../render/materials.ts";
import type { Receiver } from "../../scene/receiver.ts";
import type { Context } from "../context.ts";
import type { Image } from "../gpu/device.ts";
import type { Pass } from "../gpu/pass.ts";
import type { Quads } from "../gpu/quads.ts";
import { Rectangle, TILE } from "../rectangle.ts";
import { findGrounds, LISTED_RECEIVER } from "../shaders/find-surfaces.ts";
import type { Shading } from "../shaders/add-light.ts";
import { groundShadings } from "../shaders/shadings.ts";
import { Ground } from "./ground.ts";
import { ALL_TILES, includeBox, NO_TILE } from "./region.ts";
import { byPrecedence, ShownReceiver } from "./shown-receiver.ts";
import { NO_ENTRY, TileLists } from "./tile-lists.ts";

/** Fewer receivers than this are looked through faster than the scene's tree is kept. */
const FEW_RECEIVERS = 64;
/** A receiver looks for its plane among this many grounds. One more ground only costs time. */
const GROUNDS_TRIED = 16;
/** So many receivers can lie over each other in one plane, and keep their order. */
const MOST_IN_A_TIE = 16;
/** As many as a byte holds, beside 0 for none. */
const IDS = 255;

// In place of the ground that fills a tile.
const BARE = -1;
const SHARED = -2;

// The batches of `runs`.
export const FILLED_RUNS = 0;
export const SHARED_RUNS = 1;
export const BARE_RUNS = 2;

/**
 * Finds the receiver that each sample shows. Most tiles are filled by one ground, which the CPU
 * knows. In the others a shader goes through the tile's receivers, so nothing can flicker.
 */
export class Grounds {
  readonly receivers: ShownReceiver[] = [];
  /** A pool: only the first `count` are in use. */
  readonly grounds: Ground[] = [];
  count = 0;
  /** By tile: the index of the ground that fills it alone. */
  fillers: Int32Array = new Int32Array(0);
  columns = 0;
  /** Quads that cover the screen once, as `RUN` describes them. */
  readonly runs: Quads;
  readonly shadings: readonly Shading[];
  private readonly context: Context;
  private readonly hasColours: boolean;
  private readonly image: Image;
  private readonly pass: Pass;
  private readonly pool: ShownReceiver[] = [];
  /** By a receiver's index in the scene: its place in `receivers`, if it is still there. */
  private places: Int32Array = new Int32Array(0);
  private readonly lists = new TileLists();
  /** By tile: whether some receiver covers it. */
  private covered: Uint8Array = new Uint8Array(0);
  private readonly found = new IdList();
  private readonly tiles = new Rectangle();
  private readonly material = new Float32Array(MATERIAL);
  private readonly taken = new Uint8Array(IDS + 1);

  /** With `hasColours`, receivers of different colours are different grounds. With `hasEdges`, solids are drawn first. */
  constructor(
    context: Context,
    { hasColours = false, hasEdges = false }: { hasColours?: boolean; hasEdges?: boolean } = {},
  ) {
    this.shadings = groundShadings(hasEdges);
    this.context = context;
    this.hasColours = hasColours;
    this.image = context.device.createImage("groundIds", "bgra8unorm");
    this.pass = context.device.createPass(findGrounds);
    this.runs = this.pass.quads;
  }

  find(): void {
    const { receivers } = this, { screen: { tiles }, records } = this.context;
    this.columns = tiles.right;
    this.count = 0;
    this.findReceivers();
    const isFilled = receivers.length === 1 &&
      receivers[0].classify(0, 0, tiles.right, tiles.bottom) === ALL_TILES;
    if (isFilled) this.fillScreen();
    else this.fillTiles();
    for (let i = 0; i < this.count; i++) {
      this.grounds[i].id = i < IDS ? i + 1 : this.freeIdFor(this.grounds[i]);
      this.grounds[i].writeRecord(records);
    }
    if (isFilled) return this.addRun(FILLED_RUNS, tiles, 0);
    this.addRuns(FILLED_RUNS);
    this.addRuns(SHARED_RUNS);
    this.addRuns(BARE_RUNS);
  }

  /** Where there are several grounds, a stamp has to know its own in every tile. */
  draw(): void {
    const { runs, pass } = this, hasShared = runs.firstOf(BARE_RUNS) > runs.firstOf(SHARED_RUNS);
    if (!hasShared && this.count < 2) return;
    this.context.device.drawTo(this.image);
    if (this.count > 1) pass.draw(FILLED_RUNS);
    pass.draw(SHARED_RUNS);
  }

  shownAs(receiver: Receiver): ShownReceiver | undefined {
    const shown = this.receivers[this.places[receiver.index]];
    return shown?.receiver === receiver ? shown : undefined;
  }

  isListedIn(tile: number, ground: number): boolean {
    const { firsts, nexts, values } = this.lists;
    for (let entry = firsts[tile]; entry !== NO_ENTRY; entry = nexts[entry]) {
      if (this.receivers[values[entry]].ground === ground) return true;
    }
    return false;
  }

  private findReceivers(): void {
    const { scene, screen } = this.context, { receivers, casters } = scene;
    this.receivers.length = 0;
    if (receivers.length <= FEW_RECEIVERS) {
      for (const each of receivers) this.consider(each);
    } else {
      const { ids, count } = scene.findCasters(screen.planes, 4, this.found);
      for (let i = 0; i < count; i++) this.consider(casters.receiverOf(ids[i]));
      for (const endless of scene.endlessReceivers) this.consider(endless);
    }
    this.receivers.sort(byPrecedence);
    this.places = grow(this.places, receivers.length);
  }

  private consider(receiver: Receiver | undefined): void {
    if (!receiver) return;
    const { screen } = this.context;
    const shown = this.pool[this.receivers.length] ??= new ShownReceiver(screen);
    if (shown.show(receiver, screen)) this.receivers.push(shown);
  }

  /** The usual floor needs no tiles. */
  private fillScreen(): void {
    const { area } = this.join(0), { tiles } = this.context.screen;
    area.copy(tiles);
    this.grounds[0].tilesFilled = tiles.right * tiles.bottom;
  }

  private fillTiles(): void {
    const { right, bottom } = this.context.screen.tiles, tileCount = right * bottom;
    const fillers = this.fillers = grow(this.fillers, tileCount).fill(BARE, 0, tileCount);
    const covered = this.covered = grow(this.covered, tileCount).fill(0, 0, tileCount);
    this.lists.clear(tileCount);
    for (let place = 0; place < this.receivers.length; place++) this.addReceiver(place);
    for (let tile = 0; tile < tileCount; tile++) {
      if (fillers[tile] >= 0 && covered[tile]) this.grounds[fillers[tile]].tilesFilled++;
      else if (fillers[tile] !== BARE) fillers[tile] = SHARED;
    }
  }

  /** Adds a receiver to its ground, and sets `tiles` to those that it may touch. */
  private join(place: number): Ground {
    const shown = this.receivers[place], ground = this.groundOf(shown);
    shown.ground = ground.index;
    this.places[shown.receiver.index] = place;
    this.tiles.setTilesOf(shown.pixels);
    ground.area.enclose(this.tiles);
    includeBox(ground.box, shown.box);
    return ground;
  }

  private addReceiver(place: number): void {
    const { tiles, fillers, covered, lists, columns } = this, shown = this.receivers[place];
    const { index } = this.join(place);
    const { left, top, right, bottom } = tiles;
    const fillsAll = shown.classify(left, top, right, bottom) === ALL_TILES;
    for (let row = top; row < bottom; row++) {
      for (let column = left, tile = row * columns + left; column < right; column++, tile++) {
        const part = fillsAll ? ALL_TILES : shown.classify(column, row, column + 1, row + 1);
        if (part === NO_TILE) continue;
        lists.add(tile, place);
        if (part === ALL_TILES) covered[tile] = 1;
        fillers[tile] = fillers[tile] === BARE || fillers[tile] === index ? index : SHARED;
      }
    }
  }

  private groundOf(shown: ShownReceiver): Ground {
    const { material, grounds } = this, { receiver } = shown;
    if (this.hasColours) this.context.scene.readMaterial(material, 0, receiver.entity);
    for (let i = Math.max(0, this.count - GROUNDS_TRIED); i < this.count; i++) {
      const { plane, material: other } = grounds[i];
      const isAlike = plane.isFront === shown.isFront && vec3.exactEquals(material, other);
      if (isAlike && plane.isLevelWith(receiver)) return grounds[i];
    }
    const ground = grounds[this.count] ??= new Ground(this, this.count);
    this.count++;
    ground.start(shown, material);
    return ground;
  }

  /** An id that no earlier ground in the same tiles has. */
  private freeIdFor({ area, index }: Ground): number {
    const { taken, grounds, receivers, columns } = this, { firsts, nexts, values } = this.lists;
    taken.fill(0);
    for (let row = area.top; row < area.bottom; row++) {
      for (let tile = row * columns + area.left; tile < row * columns + area.right; tile++) {
        for (let entry = firsts[tile]; entry !== NO_ENTRY; entry = nexts[entry]) {
          taken[grounds[receivers[values[entry]].ground].id] = 1;
        }
      }
    }
    const free = taken.indexOf(0, 1);
    return free > 0 ? free : 1 + index % IDS;
  }

  private addRuns(batch: number): void {
    const { fillers, columns, tiles } = this;
    this.runs.open(batch);
    for (let row = 0; row < this.context.screen.tiles.bottom; row++) {
      for (let end = 0; end < columns;) {
        const first = end++, filler = fillers[row * columns + first];
        while (filler !== SHARED && end < columns && fillers[row * columns + end] === filler) end++;
        tiles.set(first, row, end, row + 1);
        const own = filler >= 0 ? FILLED_RUNS : filler === SHARED ? SHARED_RUNS : BARE_RUNS;
        if (own === batch) this.addRun(batch, tiles, filler);
      }
    }
  }

  private addRun(batch: number, { left, top, right, bottom }: Rectangle, filler: number): void {
    const { records } = this.context, table = this.runs.open(batch), listStart = records.length;
    const ground = filler >= 0 ? this.grounds[filler] : undefined;
    if (filler === SHARED) this.addList(left, top);
    table.push(TILE * left, TILE * top, TILE * right, TILE * bottom);
    table.push(listStart, records.length, ground?.id ?? 0, 0);
    if (ground) table.push(ground.material[0], ground.material[1], ground.material[2], 1);
    else table.push(0, 0, 0, 0);
  }

  /** A receiver lies a little behind those before it in the same plane, so that the first wins. */
  private addList(column: number, row: number): void {
    const { records, screen } = this.context, { firsts, nexts, values } = this.lists;
    const x = TILE * column, y = TILE * row, first = firsts[row * this.columns + column];
    for (let entry = first; entry !== NO_ENTRY; entry = nexts[entry]) {
      const shown = this.receivers[values[entry]], { closeness, receiver, normal } = shown;
      const ground = this.grounds[shown.ground], { id, material } = ground;
      ground.sharesTiles = true;
      const atCorner = closeness[0] * x + closeness[1] * y + closeness[2];
      const size = Math.abs(atCorner) + TILE * (Math.abs(closeness[0]) + Math.abs(closeness[1]));
      const perLength = screen.isParallel
        ? 1 / vec3.dot(normal, screen.lens.eye)
        : size / shown.offset;
      const tie = receiver.allowance * Math.abs(perLength) + ROUNDING * size + 1e-30;
      let levelWith = 0;
      for (
        let before = first;
        before !== entry && levelWith < MOST_IN_A_TIE;
        before = nexts[before]
      ) {
        if (this.receivers[values[before]].isLevelWith(receiver)) levelWith++;
      }
      const at = records.extend(LISTED_RECEIVER), { data } = records;
      shown.writeLines(data, at, x, y);
      data[at + 12] = closeness[0];
      data[at + 13] = closeness[1];
      data[at + 14] = atCorner - 2 * tie * levelWith;
      data[at + 15] = id;
      for (let i = 0; i < 4; i++) data[at + 16 + i] = i < 3 ? material[i] : 1;
    }
  }
}
