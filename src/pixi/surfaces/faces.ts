import { vec3 } from "gl-matrix";
import type { Region } from "../../assets/level-faces.ts";
import { Mesh } from "../../assets/mesh.ts";
import { ROUNDING } from "../../constants.ts";
import { Circle } from "../../geometry/circle.ts";
import { TriangleList } from "../../geometry/triangle-list.ts";
import { magnitude, vector } from "../../geometry/vector.ts";
import type { Caster } from "../../scene/caster.ts";
import type { Receiver } from "../../scene/receiver.ts";
import { box } from "../../shapes/box.ts";
import { Body } from "../../shapes/shape.ts";

/** Goes through the flat, convex faces of a `Box`, `Blocks`, a `Wall` or a mesh, or shows a receiver as one. */
export class Faces {
  /** The present face in the world, counter-clockwise as seen from the normal's side. */
  readonly corners: Float64Array[] = [vector(), vector(), vector(), vector()];
  count = 0;
  readonly normal: Float64Array = vector();
  /** Its normal's y in the cube: 1 for a top, 0 for a side and -1 for a bottom. */
  rise = 0;
  /** A bit for each edge that an endless receiver does not have. Edge i starts at corner i. */
  missingEdges = 0;
  /** How far it may be off through the rounding of its place. */
  allowance = 0;
  /** After `readEdge`: unit vectors along that edge, and from it into the face. */
  readonly along: Float64Array = vector();
  readonly inward: Float64Array = vector();

  private readonly cube = box.tessellate!(new TriangleList(), new Circle(3), new Body());
  private readonly levelFaces = new TriangleList();
  private readonly region: Region = { left: 0, right: 0, back: 0, front: 0 };
  private surface = this.cube;
  private pose!: Float64Array;
  private isMesh = false;
  private isMirrored = false;
  private triangle = 0;

  /** Starts on a loaded caster. A level's faces are only those that may reach into a world box. */
  start(caster: Caster, within: Float64Array): void {
    const { pose, shape } = caster;
    this.pose = pose;
    this.isMesh = caster.asset instanceof Mesh;
    this.triangle = this.missingEdges = 0;
    this.isMirrored = pose[0] * (pose[4] * pose[8] - pose[5] * pose[7]) +
        pose[1] * (pose[5] * pose[6] - pose[3] * pose[8]) +
        pose[2] * (pose[3] * pose[7] - pose[4] * pose[6]) < 0;
    this.surface = shape.isLevel
      ? shape.faces(this.levelFaces.clear(), caster, this.regionOf(caster, within))
      : this.isMesh
      ? (caster.asset as Mesh).surface
      : this.cube;
  }

  /** Moves on to the next face. False if there is none. */
  next(): boolean {
    const { indices, triangleCount } = this.surface, { corners, normal, along, inward } = this;
    while (this.triangle < triangleCount) {
      const at = 3 * this.triangle++;
      const isQuad = !this.isMesh && this.triangle < triangleCount &&
        indices[at + 3] === indices[at];
      if (isQuad) this.triangle++;
      this.count = isQuad ? 4 : 3;
      for (let i = 0; i < this.count; i++) this.place(corners[i], indices[at + (i < 3 ? i : 5)]);
      vec3.subtract(along, corners[1], corners[0]);
      vec3.cross(normal, along, vec3.subtract(inward, corners[2], corners[0]));
      const area = vec3.length(normal);
      if (!(area > 0)) continue;
      vec3.scale(normal, normal, 1 / area);
      if (this.isMirrored) this.flip();
      this.rise = this.riseOf(at);
      this.allowance = ROUNDING * Math.max(magnitude(corners[0]), magnitude(corners[2]));
      return true;
    }
    return false;
  }

  setReceiver({ origin, axisX, axisZ, halfWidth, halfDepth, normal, allowance }: Receiver): void {
    const { corners } = this;
    const x = halfWidth < Infinity ? halfWidth : 1, z = halfDepth < Infinity ? halfDepth : 1;
    for (let i = 0; i < 4; i++) {
      vec3.scaleAndAdd(corners[i], origin, axisX, i & 2 ? x : -x);
      vec3.scaleAndAdd(corners[i], corners[i], axisZ, (i + 1) & 2 ? z : -z);
    }
    this.count = 4;
    this.allowance = allowance;
    this.missingEdges = (halfWidth < Infinity ? 0 : 0b0101) | (halfDepth < Infinity ? 0 : 0b1010);
    vec3.normalize(this.normal, vec3.cross(this.normal, axisZ, axisX));
    if (vec3.dot(this.normal, normal) < 0) this.flip();
  }

  /** Makes the present face's back its front. Its first and third corners stay. */
  flip(): void {
    const { corners, count, missingEdges } = this, second = corners[1];
    corners[1] = corners[count - 1];
    corners[count - 1] = second;
    vec3.negate(this.normal, this.normal);
    this.missingEdges = (missingEdges << 1 & 0b1010) | (missingEdges >> 1 & 0b0101);
  }

  /** False if the edge is missing. */
  readEdge(edge: number): boolean {
    const { corners, along } = this;
    if (this.missingEdges >> edge & 1) return false;
    vec3.normalize(along, vec3.subtract(along, corners[(edge + 1) % this.count], corners[edge]));
    vec3.cross(this.inward, this.normal, along);
    return true;
  }

  /** How far a homogeneous point is from a corner, along a vector. */
  static distance(vector: Float64Array, corner: Float64Array, point: Float64Array): number {
    return vec3.dot(vector, point) - point[3] * vec3.dot(vector, corner);
  }

  private place(out: Float64Array, vertex: number): void {
    const { pose } = this, { positions } = this.surface;
    const x = positions[3 * vertex], y = positions[3 * vertex + 1], z = positions[3 * vertex + 2];
    for (let i = 0; i < 3; i++) {
      out[i] = pose[i] * x + pose[3 + i] * y + pose[6 + i] * z + pose[9 + i];
    }
  }

  private riseOf(at: number): number {
    const { positions: p, indices } = this.surface;
    const a = 3 * indices[at], b = 3 * indices[at + 1], c = 3 * indices[at + 2];
    if (p[a + 1] !== p[b + 1] || p[a + 1] !== p[c + 1]) return 0;
    return Math.sign((p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2]));
  }

  private regionOf({ inverse, pose }: Caster, within: Float64Array): Region {
    const { region } = this;
    for (let row = 0; row < 9; row += 6) {
      let middle = 0, spread = 4 * ROUNDING;
      for (let i = 0; i < 3; i++) {
        middle += inverse[row + i] * ((within[i] + within[3 + i]) / 2 - pose[9 + i]);
        spread += Math.abs(inverse[row + i]) * (within[3 + i] - within[i]) / 2;
      }
      region[row === 0 ? "left" : "back"] = Math.max(-1.5, middle - spread);
      region[row === 0 ? "right" : "front"] = Math.min(1.5, middle + spread);
    }
    return region;
  }
}
