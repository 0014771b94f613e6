import { BOX, boxesTouch } from "../geometry/box-tree.ts";
import { Projection } from "../geometry/projection.ts";
import { grow } from "../grow.ts";
import { IdList } from "../id-list.ts";
import { BOUND, ENDLESS_PANEL, PANEL } from "../scene/casters.ts";
import type { Light } from "../scene/light.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";

/** Keeping the tree fit costs about as much as this many passes over all casters. */
const WORTH_A_TREE = 8;
/** Fewer casters than this are looked through faster than the tree is asked. */
const FEW_CASTERS = 192;

/**
 * Narrows down who may cast, so that cost follows the shadows and not casters × lights × receivers.
 * Each list that it returns is valid until the same method is called again.
 */
export class Culling {
  private readonly scene: Scene;
  private readonly inReach = new IdList();
  private readonly changed = new IdList();
  private readonly receivers = new IdList();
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
  reachedBy(light: Light): IdList {
    const { scene, range, inReach } = this;
    this.marked = undefined;
    if (light.range === Infinity && light.cosAngle < -1) return scene.allCasters();
    for (let i = 0; i < 3; i++) {
      range[i] = light.position[i] - light.range;
      range[3 + i] = light.position[i] + light.range;
    }
    const byTree = light.range < Infinity && scene.lights.length > WORTH_A_TREE &&
      scene.casters.count > FEW_CASTERS;
    const found = byTree ? scene.tree().collectInBox(range, inReach) : scene.allCasters();
    this.keepReached(light, found, !byTree && light.range < Infinity);
    for (const { panel } of scene.endlessReceivers) inReach.push(panel);
    return inReach;
  }

  changedAmong({ ids, count }: IdList, version: number): IdList {
    const out = this.changed.clear(), { changedAt } = this.scene.casters;
    for (let i = 0; i < count; i++) if (changedAt[ids[i]] > version) out.push(ids[i]);
    return out;
  }

  /** The indices of the receivers whose panels are in the list. */
  receiversAmong({ ids, count }: IdList): IdList {
    const out = this.receivers.clear(), { casters, receivers } = this.scene;
    if (count === casters.count) {
      for (let i = 0; i < receivers.length; i++) out.push(i);
      return out;
    }
    for (let i = 0; i < count; i++) {
      if (casters.traits[ids[i]] & PANEL) out.push(casters.receiverOf(ids[i])!.index);
    }
    return out;
  }

  /** Those of `candidates` that may lie between the light and one of `receiversAmong`'s. */
  between(light: Light, receiver: Receiver, candidates: IdList): IdList {
    const { planes, projection, scene } = this;
    // A lone floor is hit by most shadows, and the projection culls the rest anyway.
    if (receiver.area === Infinity || this.receivers.count === 1) return candidates;
    receiver.project(light, projection);
    for (let at = 0; at < 16; at += 4) {
      projection.findEdgePlane(planes, at, receiver, at / 4);
      const scale = 1 / Math.sqrt(planes[at] ** 2 + planes[at + 1] ** 2 + planes[at + 2] ** 2);
      for (let i = at; i < at + 4; i++) planes[i] *= scale;
    }
    if (candidates.count <= FEW_CASTERS || this.receivers.count <= WORTH_A_TREE) {
      return this.keepInPyramid(candidates);
    }
    const found = scene.tree().collect(planes, 4, this.overReceiver);
    for (const { panel } of scene.endlessReceivers) found.push(panel);
    return this.keepInPyramid(this.keepThoseIn(found, candidates));
  }

  /** `testsBoxes` does what the tree would have done, so that rows never depend on which was used. */
  private keepReached(light: Light, { ids, count }: IdList, testsBoxes: boolean): void {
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
    const out = this.overReceiver.clear(count), kept = out.ids;
    const a0 = planes[0], b0 = planes[1], c0 = planes[2], d0 = planes[3];
    const a1 = planes[4], b1 = planes[5], c1 = planes[6], d1 = planes[7];
    const a2 = planes[8], b2 = planes[9], c2 = planes[10], d2 = planes[11];
    const a3 = planes[12], b3 = planes[13], c3 = planes[14], d3 = planes[15];
    let keptCount = 0;
    for (let i = 0; i < count; i++) {
      const id = ids[i], at = BOUND * id;
      const least = traits[id] & ENDLESS_PANEL ? -Infinity : -bounds[at + 3];
      const x = bounds[at], y = bounds[at + 1], z = bounds[at + 2];
      kept[keptCount] = id;
      keptCount += +(a0 * x + b0 * y + c0 * z + d0 > least) &
        +(a1 * x + b1 * y + c1 * z + d1 > least) &
        +(a2 * x + b2 * y + c2 * z + d2 > least) & +(a3 * x + b3 * y + c3 * z + d3 > least);
    }
    out.count = keptCount;
    return out;
  }
}
