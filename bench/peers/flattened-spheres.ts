import { vec3 } from "gl-matrix";
import type { Part, Point } from "../scenes.ts";

const SEGMENTS = 32;

/**
 * Shadows of spheres as their programmer would write them: the circle along which the lamp grazes
 * each, as 32 corners that are sent on to the floor. The indices never change.
 */
export class FlattenedSpheres {
  readonly positions: Float32Array;
  readonly indices: number[];
  private readonly parts: Part[];
  private readonly cos = Float64Array.from({ length: SEGMENTS }, (_, i) => Math.cos(angleOf(i)));
  private readonly sin = Float64Array.from({ length: SEGMENTS }, (_, i) => Math.sin(angleOf(i)));

  constructor(spheres: Part[]) {
    const fan = Array.from({ length: SEGMENTS - 2 }, (_, i) => [0, i + 1, i + 2]).flat();
    this.parts = spheres;
    this.positions = new Float32Array(2 * SEGMENTS * spheres.length);
    this.indices = spheres.flatMap((_, sphere) => fan.map((i) => SEGMENTS * sphere + i));
  }

  step(lamp: Point): void {
    const { parts, positions, cos, sin } = this, [lampX, lampY, lampZ] = lamp;
    const [axis, right, up] = [0, 1, 2].map(() => new Float64Array(3));
    for (let part = 0, at = 0; part < parts.length; part++) {
      const { at: centre, radius } = parts[part];
      // Seen from the lamp, the circle is `axis` plus `right` and `up` times a cosine and a sine.
      const squared = vec3.squaredLength(vec3.subtract(axis, centre, lamp));
      const spread = radius / Math.sqrt(squared - radius * radius);
      vec3.normalize(axis, axis);
      vec3.scale(right, vec3.normalize(right, vec3.set(right, axis[1], -axis[0], 0)), spread);
      vec3.cross(up, axis, right);
      const x = axis[0], y = axis[1], z = axis[2], rightX = right[0], rightY = right[1];
      const upX = up[0], upY = up[1], upZ = up[2];
      for (let i = 0; i < SEGMENTS; i++) {
        const toFloor = -lampY / (y + rightY * cos[i] + upY * sin[i]);
        positions[at++] = lampX + toFloor * (x + rightX * cos[i] + upX * sin[i]);
        positions[at++] = lampZ + toFloor * (z + upZ * sin[i]);
      }
    }
  }
}

function angleOf(corner: number): number {
  return 2 * Math.PI * corner / SEGMENTS;
}
