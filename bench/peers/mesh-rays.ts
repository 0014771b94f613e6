import { type BufferGeometry, DoubleSide, Ray } from "three";
import { MeshBVH, SAH } from "three-mesh-bvh";
import type { Point } from "../scenes.ts";

/** A ray to the lamp from each point, through the best tree that three-mesh-bvh builds. */
export class MeshRays {
  private readonly tree: MeshBVH;

  constructor(geometry: BufferGeometry) {
    this.tree = new MeshBVH(geometry, { strategy: SAH });
  }

  countDark(points: Float32Array, [x, y, z]: Point): number {
    const ray = new Ray();
    let dark = 0;
    for (let at = 0; at < points.length; at += 3) {
      ray.origin.fromArray(points, at);
      const far = ray.direction.set(x, y, z).sub(ray.origin).length();
      ray.direction.divideScalar(far);
      if (this.tree.raycastFirst(ray, DoubleSide, 0, far)) dark++;
    }
    return dark;
  }
}
