import { type BufferGeometry, DoubleSide, Ray } from "three";
import { MeshBVH } from "three-mesh-bvh";
import type { Point } from "../scenes.ts";

/** A ray to the lamp from each point, through three-mesh-bvh's tree. */
export class MeshRays {
  private readonly tree: MeshBVH;

  constructor(geometry: BufferGeometry) {
    this.tree = new MeshBVH(geometry);
  }

  countDark(points: Float32Array, [x, y, z]: Point): number {
    const ray = new Ray();
    let dark = 0;
    for (let at = 0; at < points.length; at += 3) {
      ray.origin.fromArray(points, at);
      ray.direction.set(x, y, z).sub(ray.origin).normalize();
      if (this.tree.raycastFirst(ray, DoubleSide)) dark++;
    }
    return dark;
  }
}
