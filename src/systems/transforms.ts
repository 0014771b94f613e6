import type { ShadowComponents } from "../components/types.ts";
import { LARGEST } from "../constants.ts";
import { compose, POSE } from "../geometry/pose.ts";
import { grow } from "../grow.ts";
import { type Hierarchy, ROOT } from "../scene/hierarchy.ts";
import { MOVED } from "./changes.ts";

/** Turns `Transform`s into poses in the world. Any bad number ends up as NaN or Infinity in them. */
export class Transforms {
  nodePoses: Float64Array = new Float64Array(POSE).fill(NaN);
  /** By node: the factor by which it scales every length, NaN if it stretches, 0 if it flattens. */
  nodeScales: Float64Array = Float64Array.of(NaN);
  private readonly Transform: ShadowComponents["Transform"];
  private readonly unstretched = Float64Array.of(1, 1, 1);
  private readonly scratch = new Float64Array(POSE);

  constructor(Transform: ShadowComponents["Transform"]) {
    this.Transform = Transform;
  }

  /** Poses the nodes that are new or, by their entities' `flags`, have moved. */
  updateNodes(hierarchy: Hierarchy, flags: Uint8Array): void {
    const { known: { ids, count }, nodeLimit, unposed } = hierarchy;
    const poses = this.nodePoses = grow(this.nodePoses, POSE * nodeLimit);
    const scales = this.nodeScales = grow(this.nodeScales, nodeLimit);
    const { sx, sy, sz } = this.Transform;
    for (let i = 0; i < count; i++) {
      const entity = ids[i], node = hierarchy.nodeOf(entity);
      if (node === ROOT || !(flags[entity] & MOVED || unposed.has(entity))) continue;
      const parent = hierarchy.nodeAbove(entity), at = POSE * node;
      this.write(poses, at, entity, parent, this.unstretched);
      const x = Math.abs(sx[entity]), y = Math.abs(sy[entity]), z = Math.abs(sz[entity]);
      const above = parent === ROOT ? 1 : scales[parent];
      // Any bad rotation shows in the first axis's y.
      const even = y === x && z === x && Math.abs(poses[at + 1]) < Infinity;
      if (x * y * z === 0 || above === 0) scales[node] = 0;
      else scales[node] = even ? x * above : NaN;
    }
    unposed.clear();
  }

  /** Whether it or an ancestor has a scale of 0. After a turn, rounding hides that in the pose. */
  isFlattened(entity: number, node: number): boolean {
    const { sx, sy, sz } = this.Transform;
    return sx[entity] * sy[entity] * sz[entity] === 0 ||
      (node !== ROOT && this.nodeScales[node] === 0);
  }

  /** The entity's own pose, valid until the next call; nothing if its numbers make no sense. */
  poseOf(entity: number, node: number): Float64Array | undefined {
    const { scratch } = this;
    this.write(scratch, 0, entity, node, this.unstretched);
    for (let i = 0; i < POSE; i++) if (!(Math.abs(scratch[i]) <= LARGEST)) return undefined;
    return scratch;
  }

  /** Writes node · translation · rotation · scale · stretch. */
  write(out: Float64Array, at: number, entity: number, node: number, stretch: Float64Array): void {
    const { Transform } = this;
    const qx = Transform.qx[entity], qy = Transform.qy[entity], qz = Transform.qz[entity];
    const qw = Transform.qw[entity];
    // Dividing by the squared length makes any quaternion do, with no square root.
    const twice = 2 / (qx * qx + qy * qy + qz * qz + qw * qw);
    const x2 = qx * twice, y2 = qy * twice, z2 = qz * twice;
    const xx = qx * x2, yy = qy * y2, zz = qz * z2, xy = qx * y2, xz = qx * z2, yz = qy * z2;
    const wx = qw * x2, wy = qw * y2, wz = qw * z2;
    const sx = Transform.sx[entity] * stretch[0], sy = Transform.sy[entity] * stretch[1];
    const sz = Transform.sz[entity] * stretch[2];
    out[at] = (1 - yy - zz) * sx;
    out[at + 1] = (xy + wz) * sx;
    out[at + 2] = (xz - wy) * sx;
    out[at + 3] = (xy - wz) * sy;
    out[at + 4] = (1 - xx - zz) * sy;
    out[at + 5] = (yz + wx) * sy;
    out[at + 6] = (xz + wy) * sz;
    out[at + 7] = (yz - wx) * sz;
    out[at + 8] = (1 - xx - yy) * sz;
    out[at + 9] = Transform.x[entity];
    out[at + 10] = Transform.y[entity];
    out[at + 11] = Transform.z[entity];
    if (node !== ROOT) compose(out, at, this.nodePoses, POSE * node, out, at);
  }
}
