import { mat4, vec3 } from "gl-matrix";
import { SphereGeometry } from "three";
import type { Part, Point } from "../scenes.ts";

/** The textbook way: each sphere's 441 vertices go through the shadow matrix, with gl-matrix. */
export class FlattenedSpheres {
  /** The triangles of one sphere. */
  readonly indices: ArrayLike<number>;
  private readonly vertices: vec3[];
  private readonly models: mat4[];
  private readonly positions: Float32Array;

  constructor(parts: Part[]) {
    const { attributes: { position }, index } = new SphereGeometry(1, 20, 20);
    this.indices = index!.array;
    this.vertices = Array.from(
      { length: position.count },
      (_, i) => vec3.fromValues(position.getX(i), position.getY(i), position.getZ(i)),
    );
    this.models = parts.map(({ at, turn, radius }) =>
      mat4.fromRotationTranslationScale(mat4.create(), turn, at, [radius, radius, radius])
    );
    this.positions = new Float32Array(2 * position.count * parts.length);
  }

  step([x, y, z]: Point): void {
    const { vertices, models, positions } = this, matrix = mat4.create(), flat = vec3.create();
    const toFloor = mat4.fromValues(y, 0, 0, 0, -x, 0, -z, -1, 0, 0, y, 0, 0, 0, 0, y);
    for (let part = 0, at = 0; part < models.length; part++) {
      mat4.multiply(matrix, toFloor, models[part]);
      for (let i = 0; i < vertices.length; i++) {
        vec3.transformMat4(flat, vertices[i], matrix);
        positions[at++] = flat[0];
        positions[at++] = flat[2];
      }
    }
  }

  /** One sphere's x, z pairs. */
  positionsOf(part: number): Float32Array {
    const length = 2 * this.vertices.length;
    return this.positions.subarray(length * part, length * (part + 1));
  }
}
