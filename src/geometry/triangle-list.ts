import { grow } from "../grow.ts";
import type { Circle } from "./circle.ts";

/** Indexed triangles. A solid's run counter-clockwise as seen from outside. */
export class TriangleList {
  positions: Float64Array = new Float64Array(0);
  indices: Uint32Array = new Uint32Array(0);
  vertexCount = 0;
  triangleCount = 0;

  clear(): this {
    this.vertexCount = this.triangleCount = 0;
    return this;
  }

  addVertex(x: number, y: number, z: number): number {
    const at = 3 * this.vertexCount;
    if (at + 3 > this.positions.length) this.positions = grow(this.positions, at + 3);
    this.positions[at] = x;
    this.positions[at + 1] = y;
    this.positions[at + 2] = z;
    return this.vertexCount++;
  }

  /** `addVertex` for a point that stands `at` in an array. No number is boxed on its way here. */
  copyVertex(points: Float64Array, at: number): number {
    const vertex = this.addVertex(0, 0, 0);
    for (let i = 0; i < 3; i++) this.positions[3 * vertex + i] = points[at + i];
    return vertex;
  }

  addTriangle(a: number, b: number, c: number): void {
    const at = 3 * this.triangleCount++;
    if (at + 3 > this.indices.length) this.indices = grow(this.indices, at + 3);
    this.indices[at] = a;
    this.indices[at + 1] = b;
    this.indices[at + 2] = c;
  }

  /** Fills the convex polygon that the last `corners` vertices make. */
  closePolygon(corners: number): this {
    const first = this.vertexCount - corners;
    for (let i = first + 2; i < this.vertexCount; i++) this.addTriangle(first, i - 1, i);
    return this;
  }

  /** A rectangle in the plane y = 0. */
  addRectangle(x0: number, z0: number, x1: number, z1: number): this {
    this.addVertex(x0, 0, z0);
    this.addVertex(x1, 0, z0);
    this.addVertex(x1, 0, z1);
    this.addVertex(x0, 0, z1);
    return this.closePolygon(4);
  }

  /**
   * Sweeps a profile round the y axis. It lists radius, y, radius, y…, with the outside on its
   * right. A radius of 0 is a pole.
   */
  revolve(circle: Circle, profile: readonly number[]): this {
    const { segments, cos, sin } = circle;
    for (let at = 0; at < profile.length; at += 2) {
      const radius = profile[at], upper = this.vertexCount, lower = upper - segments;
      for (let i = 0; i < segments; i++) {
        this.addVertex(radius * cos[i], profile[at + 1], radius * sin[i]);
      }
      for (let i = 0; at > 0 && i < segments; i++) {
        const next = (i + 1) % segments;
        if (profile[at - 2] > 0) this.addTriangle(lower + i, upper + i, lower + next);
        if (radius > 0) this.addTriangle(lower + next, upper + i, upper + next);
      }
    }
    return this;
  }
}
