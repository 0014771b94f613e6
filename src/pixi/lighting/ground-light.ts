import * as PIXI from "pixi.js";
import type { Pair } from "../../frame/pair.ts";
import { numbersIn } from "../../geometry/outline.ts";
import { grow } from "../../grow.ts";
import type { Light } from "../../scene/light.ts";
import type { Source } from "../../scene/source.ts";
import type { Context } from "../context.ts";
import type { Image } from "../gpu/device.ts";
import { Rectangle, TILE } from "../rectangle.ts";
import type { Ground } from "../surfaces/ground.ts";
import type { Grounds } from "../surfaces/grounds.ts";
import type { Lighter } from "./lighter.ts";
import { MOST_FACES } from "./shadow-cutter.ts";
import { ShownPairs } from "./shown-pairs.ts";
import { Stamps } from "./stamps.ts";

/** A light that reaches the screen. */
class ShownLight {
  light!: Source;
  readonly tiles: Rectangle = new Rectangle();
  readonly pairs: Readonly<Pair>[] = [];
  hasStamps = false;
  /** Lights whose stamps do not overlap share the image `cover`, and are drawn together. */
  batch = 0;
}

/**
 * Adds the lights to the grounds. A hard light's shadows are the frame's rows: stamped from their
 * characteristic points and polygons, but for walls, whose faces spare the shading of all they hide.
 */
export class GroundLight {
  /** The stamps need it only within `draw`, so painters borrow it. */
  readonly cover: Image;
  private readonly context: Context;
  private readonly grounds: Grounds;
  private readonly lighter: Lighter;
  private readonly showsScenery: boolean;
  private readonly stamps: Stamps;
  private readonly pairs: ShownPairs;
  private readonly pool: ShownLight[] = [];
  private readonly shown: ShownLight[] = [];
  private batchCount = 0;
  private hasStamps = false;
  private readonly taken: boolean[] = [];
  private readonly pixels = new Rectangle();
  /** By caster: the last turn in which its faces were added. It may have rows on many receivers. */
  private turns: Float64Array = new Float64Array(0);
  private turn = 0;

  /** With `showsScenery` the view lights walls, and only the side of a surface that shows. */
  constructor(context: Context, grounds: Grounds, lighter: Lighter, showsScenery: boolean) {
    this.context = context;
    this.grounds = grounds;
    this.lighter = lighter;
    this.showsScenery = showsScenery;
    this.cover = context.device.createImage("cover", "bgra8unorm");
    this.pairs = new ShownPairs(context, grounds, lighter);
    this.stamps = new Stamps(context);
  }

  prepare(lights: readonly Source[], eyes: readonly Source[] = []): void {
    const { shown, pixels } = this;
    shown.length = 0;
    this.pairs.startFrame();
    this.batchCount = 1;
    this.hasStamps = false;
    if (this.grounds.count === 0) return;
    for (const eye of eyes) {
      if (this.lighter.boundLight(pixels, eye)) this.addToGrounds(eye, pixels, 0);
    }
    for (const light of lights) this.show(light);
    shown.sort(byBatch);
    for (const each of shown) this.add(each);
  }

  /** Fills `sums` afresh. */
  draw(sums: Image): void {
    const { device } = this.context;
    this.grounds.draw();
    for (let batch = 0; batch < this.batchCount; batch++) {
      if (this.hasStamps) {
        device.drawTo(this.cover, PIXI.CLEAR.COLOR);
        this.stamps.draw(batch);
      }
      device.drawTo(sums, batch === 0 ? PIXI.CLEAR.COLOR : PIXI.CLEAR.NONE);
      for (const shading of this.grounds.shadings) this.lighter.draw(shading, batch);
    }
  }

  private show(light: Source): void {
    const next = this.pool[this.shown.length] ??= new ShownLight();
    if (!this.lighter.boundLight(next.tiles, light)) return;
    next.light = light;
    this.pairs.find(next.pairs, light as Light, next.tiles);
    next.hasStamps = next.pairs.some(this.needsStamps);
    next.batch = next.hasStamps ? this.freeBatch(next.tiles) : 0;
    this.hasStamps ||= next.hasStamps;
    this.batchCount = Math.max(this.batchCount, next.batch + 1);
    this.shown.push(next);
  }

  private readonly needsStamps = (pair: Readonly<Pair>): boolean => {
    for (let row = 0; row < pair.count; row++) if (!this.goesByFaces(pair, row)) return true;
    return false;
  };

  /** A stamp's samples would darken the foot of a box that is shown. */
  private goesByFaces({ casters: ids, forms }: Readonly<Pair>, row: number): boolean {
    if (forms[row] !== 0 && !this.showsScenery) return false;
    const { casters } = this.context.scene, { isLevel: level, name } = casters.shapes[ids[row]]!;
    return level ||
      (name === "box" && (forms[row] === 0 || casters.isScenery(ids[row])));
  }

  /** The first batch in which no earlier light's stamps overlap these tiles. */
  private freeBatch(tiles: Rectangle): number {
    const taken = this.taken.fill(false);
    for (const other of this.shown) {
      if (other.hasStamps && other.tiles.overlaps(tiles)) taken[other.batch] = true;
    }
    let batch = 0;
    while (taken[batch]) batch++;
    return batch;
  }

  private add({ light, tiles, pairs, hasStamps, batch }: ShownLight): void {
    const { grounds, count } = this.grounds;
    for (let i = 0; i < count; i++) {
      grounds[i].pairs.length = 0;
      grounds[i].hasStamps = hasStamps;
    }
    for (const pair of pairs) grounds[this.grounds.shownAs(pair.receiver)!.ground].pairs.push(pair);
    this.addToGrounds(light, tiles, batch);
  }

  private addToGrounds(light: Source, tiles: Rectangle, batch: number): void {
    const { lighter } = this, { grounds, count } = this.grounds, isEye = light.isEye;
    for (let i = 0; i < count; i++) {
      const ground = grounds[i], { plane } = ground, { receiver } = plane;
      // Unlike a light, an eye on a receiver sees it.
      const least = isEye
        ? -receiver.allowanceFor(light)
        : receiver.allowanceFor(light) - light.radius;
      const height = receiver.heightOf(light), faces = isEye ? height >= least : height > least;
      if (!faces || (this.showsScenery && !plane.isFront)) continue;
      if (isEye) ground.hasStamps = false;
      if (!lighter.aim(light, ground, tiles)) continue;
      if (isEye || light.radius > 0) lighter.finder.addAll(lighter.region, plane);
      else this.addWalls(ground);
      if (ground.hasStamps) this.addStamps(ground, tiles, batch);
      lighter.addQuads(batch);
    }
  }

  private addWalls({ pairs }: Ground): void {
    const { lighter } = this, turn = ++this.turn;
    const turns = this.turns = grow(this.turns, this.context.scene.casters.idLimit);
    for (const pair of pairs) {
      for (let row = 0; row < pair.count; row++) {
        if (!this.goesByFaces(pair, row) || turns[pair.casters[row]] === turn) continue;
        turns[pair.casters[row]] = turn;
        lighter.finder.addFaces(pair.casters[row], lighter.region, pair.receiver);
      }
    }
  }

  private addStamps(ground: Ground, { left, top, right, bottom }: Rectangle, batch: number): void {
    const { stamps, pixels, grounds } = this, { occluders } = this.lighter;
    pixels.set(TILE * left, TILE * top, TILE * right, TILE * bottom);
    stamps.cutter.start(ground.plane, occluders.light);
    // A sun's shadows are too short for walls to take much off them.
    if (occluders.light.position[3] > 0 && occluders.count <= MOST_FACES) {
      occluders.addTo(stamps.cutter, 0, occluders.count);
    }
    for (const pair of ground.pairs) {
      const id = grounds.count > 1 ? ground.id : 0, { forms, count } = pair;
      if (!stamps.start(batch, grounds.shownAs(pair.receiver)!, pixels, id)) continue;
      for (let row = 0, at = 0; row < count; at += numbersIn(forms[row++])) {
        if (!this.goesByFaces(pair, row)) stamps.addRow(pair, row, at);
      }
      stamps.finish();
    }
  }
}

function byBatch(a: ShownLight, b: ShownLight): number {
  return a.batch - b.batch;
}
