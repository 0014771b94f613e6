import type { Asset } from "../assets/assets.ts";
import { LARGEST, ROUNDING } from "../constants.ts";
import { POSE } from "../geometry/pose.ts";
import { grow } from "../grow.ts";
import { IdList } from "../id-list.ts";
import type { Shape } from "../shapes/shape.ts";
import type { Receiver } from "./receiver.ts";

/** Doubles in a bounding sphere: x, y, z and the radius. */
export const BOUND = 4;
/** Doubles in a hinge: a point and a unit axis. */
export const HINGE = 6;
/** In place of a caster's id. */
export const NO_CASTER = -1;

// A caster's traits. An id that is not in use has none.
const IN_USE = 1;
/** A round sphere. Its bounds describe it in full, and its pose is not kept. */
export const BALL = 2;
/** What a receiver is to those behind it. */
export const PANEL = 4;
/** The panel of an endless receiver, which no bounds can hold. */
export const ENDLESS_PANEL = 8;
export const SCENERY = 16;
/** All that its entity has in the scene, and a ball or a cube stretched by `halfSizes`. */
export const PLAIN = 32;
/** It lets some light through, as `transmittances` says. */
export const TRANSLUCENT = 64;
/** A level, a `Box` or a receiver: what buildings are made of. */
export const STRUCTURE = 128;
/** Made by a view from attached art. */
export const ART = 256;

/**
 * Everything that casts, in world space, as columns by id. An entity has a caster for each of its
 * shapes. Ids that are given back are used again, so there may be gaps under `idLimit`.
 */
export class Casters {
  count = 0;
  idLimit = 0;
  /** How many are in no group, and so hide nothing. */
  unseenCount = 0;
  translucentCount = 0;
  entities: Uint32Array = new Uint32Array(0);
  traits: Uint16Array = new Uint16Array(0);
  groups: Int32Array = new Int32Array(0);
  bounds: Float64Array = new Float64Array(0);
  /** Not a ball's; `readPose` serves every caster. */
  poses: Float64Array = new Float64Array(0);
  /** Only a `PLAIN` one's: x, y and z in its entity's space. */
  halfSizes: Float64Array = new Float64Array(0);
  details: Float64Array = new Float64Array(0);
  /** Only as long as the last hinged shape needs. */
  hinges: Float64Array = new Float64Array(0);
  /** Red, green and blue. Only a translucent caster's, and only as long as the last of those needs. */
  transmittances: Float32Array = new Float32Array(0);
  /** Its entity's `Fade.alpha`, or 1. */
  alphas: Float32Array = new Float32Array(0);
  /** The scene's version in which the id was last taken, changed or given back. */
  changedAt: Float64Array = new Float64Array(0);
  readonly shapes: (Shape | undefined)[] = [];
  readonly assets: (Asset | undefined)[] = [];
  private readonly receivers = new Map<number, Receiver>();
  private readonly all = new IdList();
  private isAllStale = false;
  private readonly freeIds = new IdList();
  /** An entity's casters form a chain. Both hold an id plus one, by entity and by id. */
  private firsts: Int32Array = new Int32Array(0);
  private nexts: Int32Array = new Int32Array(0);

  isBall(id: number): boolean {
    return (this.traits[id] & BALL) !== 0;
  }

  isScenery(id: number): boolean {
    return (this.traits[id] & SCENERY) !== 0;
  }

  isTranslucent(id: number): boolean {
    return (this.traits[id] & TRANSLUCENT) !== 0;
  }

  isStructure(id: number): boolean {
    return (this.traits[id] & STRUCTURE) !== 0;
  }

  isArt(id: number): boolean {
    return (this.traits[id] & ART) !== 0;
  }

  isLevel(id: number): boolean {
    return this.shapes[id]!.isLevel;
  }

  /** Whether it can be what carries a light, a sensor or an eye: it is no receiver and no level. */
  isBody(id: number): boolean {
    return !(this.traits[id] & PANEL) && !this.isLevel(id);
  }

  /** The receiver whose panel this is, if it is one. */
  receiverOf(id: number): Receiver | undefined {
    return this.traits[id] & PANEL ? this.receivers.get(id) : undefined;
  }

  /** One of the entity's casters, from which `nextOf` leads to the others and to `NO_CASTER`. */
  firstOf(entity: number): number {
    return entity < this.firsts.length ? this.firsts[entity] - 1 : NO_CASTER;
  }

  nextOf(id: number): number {
    return this.nexts[id] - 1;
  }

  readPose(id: number, out: Float64Array): void {
    const { bounds, poses } = this;
    if (this.isBall(id)) {
      for (let i = 0; i < 9; i++) out[i] = i % 4 === 0 ? bounds[BOUND * id + 3] : 0;
      for (let i = 0; i < 3; i++) out[9 + i] = bounds[BOUND * id + i];
    } else for (let i = 0; i < POSE; i++) out[i] = poses[POSE * id + i];
  }

  /** Whether its bounds are numbers, and not too large. */
  makesSense(id: number): boolean {
    const { bounds } = this, at = BOUND * id;
    return Math.abs(bounds[at]) + Math.abs(bounds[at + 1]) + Math.abs(bounds[at + 2]) +
        bounds[at + 3] <= LARGEST;
  }

  /** Writes a box that holds whatever counts as on the caster. False if it has no bounds. */
  writeBox(id: number, out: Float64Array, to: number): boolean {
    const { bounds, poses } = this, traits = this.traits[id], from = BOUND * id, at = POSE * id;
    if (traits === 0 || traits & ENDLESS_PANEL) return false;
    const radius = bounds[from + 3], isRound = traits & BALL || this.shapes[id]!.hinged;
    const padding = 4 * ROUNDING *
      (Math.abs(bounds[from]) + Math.abs(bounds[from + 1]) + Math.abs(bounds[from + 2]) + radius);
    for (let i = 0; i < 3; i++) {
      const half = isRound
        ? radius
        : Math.abs(poses[at + i]) + Math.abs(poses[at + 3 + i]) + Math.abs(poses[at + 6 + i]);
      out[to + i] = bounds[from + i] - half - padding;
      out[to + 3 + i] = bounds[from + i] + half + padding;
    }
    return true;
  }

  /** The ids in use, in order. */
  listAll(): IdList {
    const { all, traits, idLimit } = this;
    if (!this.isAllStale) return all;
    this.isAllStale = false;
    all.clear(this.count);
    for (let id = 0; id < idLimit; id++) if (traits[id] !== 0) all.push(id);
    return all;
  }

  /** Lists the ids that changed after a version of the scene, those given back included. */
  listChangedSince(version: number, out: IdList): IdList {
    const { changedAt, idLimit } = this;
    out.clear();
    for (let id = 0; id < idLimit; id++) if (changedAt[id] > version) out.push(id);
    return out;
  }

  /** The id that `add` takes next. Its row is there to be written first. */
  nextId(): number {
    const { freeIds } = this;
    if (freeIds.count === 0) this.makeId();
    return freeIds.ids[freeIds.count - 1];
  }

  add(entity: number, shape: Shape, traits: number, groups: number, version: number): void {
    const id = this.freeIds.ids[--this.freeIds.count];
    if (entity >= this.firsts.length) this.firsts = grow(this.firsts, entity + 1);
    this.nexts[id] = this.firsts[entity];
    this.firsts[entity] = id + 1;
    this.entities[id] = entity;
    this.traits[id] = traits | IN_USE;
    this.changedAt[id] = version;
    this.shapes[id] = shape;
    this.groups[id] = groups;
    this.count++;
    this.isAllStale = true;
    if (groups === 0) this.unseenCount++;
    if (traits & TRANSLUCENT) this.translucentCount++;
  }

  setReceiver(id: number, receiver: Receiver): void {
    this.receivers.set(id, receiver);
  }

  /** Gives back the entity's ids, so that adding the same shapes again gives each its old one. */
  removeAllOf(entity: number, version: number): void {
    for (let id = this.firstOf(entity); id !== NO_CASTER; id = this.nextOf(id)) {
      if (this.traits[id] & PANEL) this.receivers.delete(id);
      if (this.isTranslucent(id)) this.translucentCount--;
      this.traits[id] = this.details[id] = this.firsts[entity] = 0;
      this.changedAt[id] = version;
      this.assets[id] = undefined;
      this.freeIds.push(id);
      this.count--;
      this.isAllStale = true;
      if (this.groups[id] === 0) this.unseenCount--;
    }
  }

  private makeId(): void {
    const id = this.idLimit++;
    this.freeIds.push(id);
    this.shapes.push(undefined);
    this.assets.push(undefined);
    if (id < this.traits.length) return;
    const { length } = this.traits = grow(this.traits, id + 1);
    this.entities = grow(this.entities, length);
    this.groups = grow(this.groups, length);
    this.bounds = grow(this.bounds, BOUND * length);
    this.poses = grow(this.poses, POSE * length);
    this.halfSizes = grow(this.halfSizes, 3 * length);
    this.details = grow(this.details, length);
    this.alphas = grow(this.alphas, length);
    this.changedAt = grow(this.changedAt, length);
    this.nexts = grow(this.nexts, length);
  }
}
