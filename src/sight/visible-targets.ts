import { BOX } from "../geometry/box-tree.ts";
import { IdList } from "../id-list.ts";
import { NO_CASTER } from "../scene/casters.ts";
import type { Eye } from "../scene/eye.ts";
import type { Scene } from "../scene/scene.ts";
import { BLOCKED, CLEAR } from "./grid-walk.ts";
import { Prefixes } from "./prefixes.ts";
import type { Sightlines } from "./sightlines.ts";
import { TargetIndex } from "./target-index.ts";

/** Going through a list of so many casters costs a line about what a walk of the tree does. */
const LONGEST_LIST = 48;

/** Finds all the targets that an eye sees. Their lines share one search for what may be in the way. */
export class VisibleTargets {
  private readonly scene: Scene;
  private readonly lines: Sightlines;
  private readonly index: TargetIndex;
  private readonly result = new Prefixes(new Uint32Array(0));
  private readonly inRange = new IdList();
  /** For each target that a first look leaves: its place in the index, and that look's verdict. */
  private readonly left = new IdList();
  private readonly near = new IdList();
  private readonly box = new Float64Array(BOX);
  /** A search that found too many casters is not tried again for as many lines as it cost. */
  private linesWithoutSearch = 0;

  constructor(scene: Scene, lines: Sightlines) {
    this.scene = scene;
    this.lines = lines;
    this.index = new TargetIndex(scene);
  }

  /** Their entities, valid until the next call. There are none without an eye. */
  from(eye: Eye | undefined): Uint32Array {
    if (!eye) return this.result.take(0);
    const { lines } = this, grid = lines.lastGridId;
    lines.probe.reset();
    const { ids, count } = this.takeFirstLook(eye), out = this.result.reserve(count / 2);
    const near = lines.hasCastersBut(grid) ? this.findCastersNear(eye) : undefined;
    let seen = 0;
    for (let i = 0; i < count; i += 2) {
      const entity = this.aim(ids[i], eye);
      if (lines.isClearOf(near, ids[i + 1] === CLEAR ? grid : NO_CASTER, eye)) out[seen++] = entity;
    }
    return this.result.take(seen);
  }

  private takeFirstLook(eye: Eye): IdList {
    const { lines } = this, { ids, count } = this.index.findInRange(eye, this.inRange);
    const left = this.left.clear(2 * count), { hierarchy } = this.scene;
    for (let i = 0; i < count; i++) {
      const entity = this.aim(ids[i], eye);
      if (!lines.isInField(eye)) continue;
      const verdict = lines.tryLastGrid(eye);
      if (verdict === BLOCKED || hierarchy.isUnder(eye.entity, entity)) continue;
      left.ids[left.count++] = ids[i];
      left.ids[left.count++] = verdict;
    }
    return left;
  }

  /** Puts the probe at a target, and returns its entity. */
  private aim(place: number, eye: Eye): number {
    const { probe } = this.lines, { positions, entities } = this.index;
    probe.moveTo(positions[3 * place], positions[3 * place + 1], positions[3 * place + 2]);
    probe.aimAt(eye);
    return probe.carried = entities[place];
  }

  /** Those in the box round the lines that are left, unless a walk of the tree for each is quicker. */
  private findCastersNear(eye: Eye): IdList | undefined {
    const { box, scene } = this, { ids, count } = this.left, { positions } = this.index;
    this.linesWithoutSearch = Math.max(0, this.linesWithoutSearch - count / 2);
    if (count <= 2 || this.linesWithoutSearch > 0) return undefined;
    for (let axis = 0; axis < 3; axis++) {
      let least = eye.position[axis], most = least;
      for (let i = 0; i < count; i += 2) {
        least = Math.min(least, positions[3 * ids[i] + axis]);
        most = Math.max(most, positions[3 * ids[i] + axis]);
      }
      box[axis] = least;
      box[axis + 3] = most;
    }
    const near = scene.tree().collectInBox(box, this.near);
    if (near.count <= LONGEST_LIST) return near;
    this.linesWithoutSearch = near.count;
    return undefined;
  }
}
