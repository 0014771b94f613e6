import { BOX, boxesTouch } from "../geometry/box-tree.ts";
import { Projection } from "../geometry/projection.ts";
import { grow } from "../grow.ts";
import { IdList } from "../id-list.ts";
import { BOUND, ENDLESS_PANEL } from "../scene/casters.ts";
import type { Source } from "../scene/source.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import type { Pair } from "./pair.ts";

/** Keeping the tree fit costs about as much as this many passes over all casters. */
const WORTH_A_TREE = 8;
/** Fewer casters than this are looked through faster than the tree is asked. */
const FEW_CASTERS = 192;
/** Looking through more changes than this is slower than asking the tree for a light's reach. */
const MOST_CHANGES = 512;

/**
 * Narrows down who may cast, so that cost follows the shadows and not casters × lights × receivers.
 * Each list that it returns is valid until the same method is called again.
 */
export class Culling {
  private readonly scene: Scene;
  private readonly inReach = new IdList();
  private readonly changed = new IdList();
  /** The casters that changed between two versions. Most lights ask for the same two. */
  private readonly recent = new IdList();
  private recentSince = -1;
  private recentUntil = -1;
  private readonly overReceiver = new IdList();
  private readonly planes = new Float64Array(4 * 4);
  private readonly projection = new Projection();
  private readonly range = new Float64Array(BOX);
  private readonly box = new Float64Array(BOX);
  /** By id: `mark` for those in the list `marked`. */
  private marks: Float64Array = new Float64Array(0);
  private mark = 0;
  private marked: IdList | undefined = undefined;

  constructor(scene: Scene) {
    this.scene = scene;
  }

  /** The casters and panels within the light's range and cone. */
  reachedBy(light: Source): IdList {
    const { scene, range, inReach } = this;
    this.aimAt(light);
    if (light.range === Infinity && light.cosAngle < -1) return scene.casters.listAll();
    const byTree = light.range < Infinity && scene.lights.length > WORTH_A_TREE &&
      scene.casters.count > FEW_CASTERS;
    const found = byTree ? scene.tree().collectInBox(range, inReach) : scene.casters.listAll();
    this.keepReached(light, found, !byTree);
    for (const { panel } of scene.endlessReceivers) inReach.push(panel);
    return inReach;
  }

  /**
   * Those of `reachedBy` that changed after a version, found from the changes and not from the
   * reach. Nothing if there are too many changes for that to pay.
   */
  changedNear(light: Source, version: number): IdList | undefined {
    const { scene, recent } = this, { traits } = scene.casters;
    if (version !== this.recentSince || scene.version !== this.recentUntil) {
      this.recentSince = version;
      this.recentUntil = scene.version;
      const { ids, count } = scene.casters.listChangedSince(version, recent);
      recent.count = 0;
      for (let i = 0; i < count; i++) if (traits[ids[i]] !== 0) ids[recent.count++] = ids[i];
    }
    if (recent.count > MOST_CHANGES || 2 * recent.count > scene.casters.count) return undefined;
    this.aimAt(light);
    this.keepReached(light, recent, true);
    return this.inReach;
  }

  changedAmong({ ids, count }: IdList, version: number): IdList {
    const out = this.changed.clear(), { changedAt } = this.scene.casters;
    for (let i = 0; i < count; i++) if (changedAt[ids[i]] > version) out.push(ids[i]);
    return out;
  }

  /** Fills `out` with the receivers that face the light, of those whose panels are in the list. */
  findReceivers(light: Source, { ids, count }: IdList, out: Receiver[]): void {
    const { casters, receivers } = this.scene, isAll = count === casters.count;
    let found = 0;
    for (let i = 0; i < (isAll ? receivers.length : count); i++) {
      const receiver = isAll ? receivers[i] : casters.receiverOf(ids[i]);
      if (receiver?.faces(light)) out[found++] = receiver;
    }
    out.length = found;
  }

  /** Those of `candidates` that may lie between a pair's light and receiver, one of `among`. */
  between({ light, receiver }: Pair, candidates: IdList, among: number): IdList {
    const { planes, projection, scene } = this;
    // A lone floor is hit by most shadows, and the projection culls the rest anyway.
    if (receiver.area === Infinity || among === 1 || candidates.count === 0) return candidates;
    receiver.project(light, projection);
    for (let at = 0; at < 16; at += 4) {
      projection.findEdgePlane(planes, at, receiver, at / 4);
      const scale = 1 / Math.sqrt(planes[at] ** 2 + planes[at + 1] ** 2 + planes[at + 2] ** 2);
      for (let i = at; i < at + 4; i++) planes[i] *= scale;
    }
    if (candidates.count <= FEW_CASTERS || among <= WORTH_A_TREE) {
      return this.keepInPyramid(candidates);
    }
    const found = scene.tree().collect(planes, 4, this.overReceiver);
    for (const { panel } of scene.endlessReceivers) found.push(panel);
    return this.keepInPyramid(this.keepThoseIn(found, candidates));
  }

  private aimAt({ position, range }: Source): void {
    this.marked = undefined;
    for (let i = 0; i < 3; i++) {
      this.range[i] = position[i] - range;
      this.range[3 + i] = position[i] + range;
    }
  }

  /** `testsBoxes` does what the tree would have done, so that rows never depend on which was used. */
  private keepReached(light: Source, { ids, count }: IdList, testsBoxes: boolean): void {
    const { casters } = this.scene, { bounds, traits } = casters, { box } = this;
    const { position, axis, range, cosAngle } = light,
      sinAngle = Math.sqrt(1 - cosAngle * cosAngle);
    const out = this.inReach.clear(count);
    for (let i = 0; i < count; i++) {
      const id = ids[i], at = BOUND * id, radius = bounds[at + 3];
      const x = bounds[at] - position[0], y = bounds[at + 1] - position[1];
      const z = bounds[at + 2] - position[2], squared = x * x + y * y + z * z;
      if (squared >= (range + radius) * (range + radius) || traits[id] & ENDLESS_PANEL) continue;
      if (cosAngle >= -1 && squared > radius * radius) {
        // The distance from the cone's side, or from its apex where that is nearest.
        const along = x * axis[0] + y * axis[1] + z * axis[2];
        const across = Math.sqrt(Math.max(0, squared - along * along));
        const outside = across * cosAngle - along * sinAngle;
        if (outside > radius || (outside > 0 && along * cosAngle + across * sinAngle < 0)) continue;
      }
      if (testsBoxes && squared > range * range) {
        if (casters.writeBox(id, box, 0) && !boxesTouch(this.range, box, 0)) continue;
      }
      out.ids[out.count++] = id;
    }
  }

  private keepThoseIn(list: IdList, wanted: IdList): IdList {
    if (wanted.count === this.scene.casters.count) return list;
    if (this.marked !== wanted) {
      this.marked = wanted;
      this.marks = grow(this.marks, this.scene.casters.idLimit);
      this.mark++;
      for (let i = 0; i < wanted.count; i++) this.marks[wanted.ids[i]] = this.mark;
    }
    const { ids, count } = list;
    list.count = 0;
    for (let i = 0; i < count; i++) {
      if (this.marks[ids[i]] === this.mark) ids[list.count++] = ids[i];
    }
    return list;
  }

  private keepInPyramid({ ids, count }: IdList): IdList {
    const { bounds, traits } = this.scene.casters, { planes } = this;
    const out = this.overReceiver.clear(count);
    for (let i = 0; i < count; i++) {
      const id = ids[i], at = BOUND * id;
      const least = traits[id] & ENDLESS_PANEL ? -Infinity : -bounds[at + 3];
      const x = bounds[at], y = bounds[at + 1], z = bounds[at + 2];
      let p = 0;
      while (
        p < 16 && planes[p] * x + planes[p + 1] * y + planes[p + 2] * z + planes[p + 3] > least
      ) p += 4;
      if (p === 16) out.push(id);
    }
    return out;
  }
}
