import { vec3 } from "gl-matrix";
import { grow } from "../../grow.ts";
import { IdList } from "../../id-list.ts";
import { MATERIAL } from "../../render/materials.ts";
import type { Receiver } from "../../scene/receiver.ts";
import type { Context } from "../context.ts";
import { type Pass, TRANSPARENT } from "../gpu/pass.ts";
import type { Table } from "../gpu/table.ts";
import type { Target } from "../gpu/target.ts";
import { MadeFrom } from "../made-from.ts";
import { Rectangle } from "../rectangle.ts";
import { GROUND_PLANE, groundIdDrawing } from "../shaders/grounds.ts";
import { createBox, emptyBox, includeBox } from "./boxes.ts";
import { Ground } from "./ground.ts";
import { GroundTiles } from "./ground-tiles.ts";
import { byPrecedence, ShownReceiver } from "./shown-receiver.ts";

/** Fewer receivers than this are looked through faster than the scene's tree is kept. */
const FEW_RECEIVERS = 64;
/** A receiver looks for its plane among this many grounds. One more ground only costs time. */
const GROUNDS_TRIED = 16;
/** As many as a byte holds, beside 0 for none. */
const IDS = 255;

/**
 * Finds the receiver that each sample shows. Most tiles are filled by one ground, which the CPU
 * knows. In the others a shader goes through the tile's receivers, so nothing can flicker.
 */
export class Grounds {
  /** Rises when any of this changes. */
  version = 0;
  readonly receivers: ShownReceiver[] = [];
  readonly all: Ground[] = [];
  /** Round their points in the window. */
  readonly box: Float64Array = createBox();
  readonly tiles: GroundTiles;
  /** Which ground each sample shows, and the pass that finds that out. */
  readonly ids: Target;
  readonly pass: Pass;
  private readonly context: Context;
  private readonly hasColours: boolean;
  private readonly table: Table;
  private readonly hasIds: Float32Array;
  private readonly pool: ShownReceiver[] = [];
  /** By a receiver's index in the scene: its place in `receivers`, if it is still there. */
  private places: Int32Array = new Int32Array(0);
  private readonly found = new IdList();
  private readonly material = new Float32Array(MATERIAL);
  /** The receivers that are left out. */
  private fading: Receiver[] = [];
  private fadingVersion = 0;
  private readonly fadingFoundFrom = new MadeFrom();
  private readonly madeFrom = new MadeFrom();

  /** With `hasColours`, receivers of different colours are different grounds. */
  constructor(context: Context, hasColours: boolean) {
    const { device } = context;
    this.context = context;
    this.hasColours = hasColours;
    this.table = device.createTable("receivers in view", "grounds");
    this.tiles = new GroundTiles(context, this.table);
    this.ids = device.createTarget("groundIds", "bgra8unorm");
    this.hasIds = device.createUniform("uHasGroundIds");
    this.pass = {
      name: "ground ids",
      isKept: true,
      reads: [],
      writes: this.ids,
      clear: TRANSPARENT,
      draws: [device.createDraw(groundIdDrawing, { quads: this.tiles.groundRuns })],
      isNeeded: () => this.hasIds[0] > 0 && this.all.length > 0,
    };
  }

  update(): void {
    const { scene, screen } = this.context, { receivers, all } = this;
    const { receiversChangedAt } = scene, paintedAt = this.hasColours ? scene.paintedAt : 0;
    if (
      !this.madeFrom.takeChange(screen.version, receiversChangedAt, paintedAt, this.fadingVersion)
    ) return;
    this.version++;
    this.findReceivers();
    all.length = 0;
    emptyBox(this.box);
    receivers.forEach((shown, place) => this.join(shown, place));
    this.giveIds();
    const plane = GROUND_PLANE.writer(this.table.clear());
    for (const ground of all) ground.write(plane);
    this.hasIds[0] = +!this.tiles.write(receivers, all);
  }

  /** Has the next `update` leave out the receivers whose `Fade` is under 1. */
  leaveOutFading(): void {
    const { casters, receivers, paintedAt, receiversChangedAt } = this.context.scene;
    if (!this.fadingFoundFrom.takeChange(paintedAt, receiversChangedAt)) return;
    const before = this.fading;
    this.fading = receivers.filter(({ panel }) => casters.alphas[panel] < 1);
    const isSame = before.length === this.fading.length &&
      before.every((each, i) => each === this.fading[i]);
    if (!isSame) this.fadingVersion++;
  }

  shownAs(receiver: Receiver): ShownReceiver | undefined {
    const shown = this.receivers[this.places[receiver.index]];
    return shown?.receiver === receiver ? shown : undefined;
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
    const { screen, scene } = this.context;
    if (!receiver || (this.fading.length > 0 && scene.casters.alphas[receiver.panel] < 1)) return;
    const shown = this.pool[this.receivers.length] ??= new ShownReceiver(screen);
    if (shown.show(receiver, screen)) this.receivers.push(shown);
  }

  private join(shown: ShownReceiver, place: number): void {
    const { material, all } = this, { receiver } = shown;
    if (this.hasColours) this.context.scene.readMaterial(material, 0, receiver.entity);
    let index = Math.max(0, all.length - GROUNDS_TRIED);
    for (; index < all.length; index++) {
      const { plane, colour } = all[index];
      const isAlike = plane.isFront === shown.isFront && vec3.exactEquals(material, colour);
      if (isAlike && plane.isCoplanarWith(receiver)) break;
    }
    const ground = all[index] ??= new Ground(shown, material);
    ground.add(shown);
    includeBox(this.box, ground.box);
    shown.ground = index;
    this.places[receiver.index] = place;
  }

  /** Where there are more grounds than ids, those that share no tile may share an id. */
  private giveIds(): void {
    const { all } = this, { right: columns, size } = this.context.screen.tiles;
    all.forEach((ground, i) => ground.id = 1 + i % IDS);
    if (all.length <= IDS) return;
    const byTile = Array.from({ length: size }, (): number[] => []), area = new Rectangle();
    for (const ground of all) {
      const lists: number[][] = [];
      area.setTilesOf(ground.pixels);
      for (let row = area.top; row < area.bottom; row++) {
        lists.push(...byTile.slice(row * columns + area.left, row * columns + area.right));
      }
      const taken = new Set(lists.flat());
      while (taken.has(ground.id) && taken.size < IDS) ground.id = 1 + ground.id % IDS;
      for (const list of lists) list.push(ground.id);
    }
  }
}
