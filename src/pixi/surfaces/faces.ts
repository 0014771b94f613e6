import { vec3 } from "gl-matrix";
import { Grid } from "../../assets/grid.ts";
import type { FaceSink, Region } from "../../assets/level-faces.ts";
import { Mesh } from "../../assets/mesh.ts";
import { ROUNDING } from "../../constants.ts";
import { CUBE_FACES } from "../../geometry/cube.ts";
import { isMirrored } from "../../geometry/pose.ts";
import { vector } from "../../geometry/vector.ts";
import type { Caster } from "../../scene/caster.ts";
import type { Receiver } from "../../scene/receiver.ts";
import { emptyBox, includePoint } from "./boxes.ts";

/** A flat, convex face in the world. */
export class Face {
  /** Four of x, y and z, counter-clockwise as seen from the normal's side. A triangle repeats one. */
  readonly corners: Float64Array = new Float64Array(12);
  readonly normal: Float64Array = vector();
  /** Its normal's y in the cube: 1 for a top, 0 for a side and -1 for a bottom. */
  rise = 0;
  /** After `measureEdges`: the unit vector along each edge, or 0. Edge i starts at corner i. */
  readonly edges: Float64Array = new Float64Array(12);
  /** A bit for each edge that an endless receiver does not have, and then for each of no length. */
  missingEdges = 0;
  isEndless = false;

  /** How far it may be off through the rounding of its place. */
  get allowance(): number {
    const { corners: c } = this, { abs } = Math;
    return ROUNDING * Math.max(abs(c[0]), abs(c[1]), abs(c[2]), abs(c[6]), abs(c[7]), abs(c[8]));
  }

  /** How far a homogeneous point is in front of it. */
  heightOf(point: Float64Array): number {
    const { normal: n, corners: c } = this, w = point[3];
    return n[0] * (point[0] - w * c[0]) + n[1] * (point[1] - w * c[1]) +
      n[2] * (point[2] - w * c[2]);
  }

  /** Makes its back its front. Its first and third corners stay. */
  flip(): void {
    const { corners, missingEdges: m } = this;
    for (let i = 0; i < 3; i++) {
      const second = corners[3 + i];
      corners[3 + i] = corners[9 + i];
      corners[9 + i] = second;
      this.normal[i] = -this.normal[i];
    }
    this.missingEdges = (m & 1) << 3 | (m & 2) << 1 | (m & 4) >> 1 | (m & 8) >> 3;
  }

  measureEdges(): void {
    const { corners: c, edges } = this;
    for (let edge = 0, at = 0; edge < 4; edge++, at += 3) {
      const to = (at + 3) % 12;
      const x = c[to] - c[at], y = c[to + 1] - c[at + 1], z = c[to + 2] - c[at + 2];
      const length = Math.sqrt(x * x + y * y + z * z), scale = length > 0 ? 1 / length : 0;
      edges[at] = x * scale;
      edges[at + 1] = y * scale;
      edges[at + 2] = z * scale;
      if (scale === 0) this.missingEdges |= 1 << edge;
    }
  }

  /** Writes a measured edge's start, and the unit vector from it into the face. False if it is missing. */
  readEdge(edge: number, start: Float64Array, inward: Float64Array): boolean {
    const { corners, edges: e, normal: n } = this, at = 3 * edge;
    for (let i = 0; i < 3; i++) start[i] = corners[at + i];
    inward[0] = n[1] * e[at + 2] - n[2] * e[at + 1];
    inward[1] = n[2] * e[at] - n[0] * e[at + 2];
    inward[2] = n[0] * e[at + 1] - n[1] * e[at];
    return (this.missingEdges >> edge & 1) === 0;
  }

  writeBox(box: Float64Array): Float64Array {
    const { corners: c } = this;
    emptyBox(box);
    for (let at = 0; at < 12; at += 3) includePoint(box, c[at], c[at + 1], c[at + 2]);
    return box;
  }

  setReceiver({ origin, axisX, axisZ, halfWidth, halfDepth, normal }: Receiver): this {
    const x = halfWidth < Infinity ? halfWidth : 1, z = halfDepth < Infinity ? halfDepth : 1;
    for (let at = 0; at < 12; at++) {
      const corner = at / 3 | 0, i = at % 3;
      this.corners[at] = origin[i] + (corner & 2 ? x : -x) * axisX[i] +
        (corner + 1 & 2 ? z : -z) * axisZ[i];
    }
    this.missingEdges = (halfWidth < Infinity ? 0 : 0b0101) | (halfDepth < Infinity ? 0 : 0b1010);
    this.isEndless = this.missingEdges !== 0;
    vec3.normalize(this.normal, vec3.cross(this.normal, axisZ, axisX));
    if (vec3.dot(this.normal, normal) < 0) this.flip();
    return this;
  }
}

/** Goes through the faces of a `Box`, `Blocks`, a `Wall` or a mesh. A flat shape gives its rectangle. */
export class FaceReader implements FaceSink {
  private readonly face = new Face();
  private readonly inCube = new Float64Array(12);
  private readonly region: Region = { left: 0, right: 0, back: 0, front: 0 };
  private count = 0;
  private pose!: Float64Array;
  private isMirrored = false;
  private visit!: (face: Face) => void;

  /**
   * A level's faces are only those that may reach into a world box, and that face `light`, if that is
   * given in its cube. `visit` may change the face.
   */
  forEach(
    caster: Caster,
    within: Float64Array,
    visit: (face: Face) => void,
    light?: Float64Array,
  ): void {
    const { pose, shape, asset } = caster;
    this.pose = pose;
    this.visit = visit;
    this.isMirrored = isMirrored(pose);
    if (shape.isLevel) shape.faces(this, caster, this.regionOf(caster, within), light);
    else if (asset instanceof Mesh) this.addMesh(asset);
    else if (shape.solid) this.addCube();
    else this.addSheet();
  }

  /** How many cells of `Blocks` a world box reaches into. Anything else has none. */
  countCells(caster: Caster, within: Float64Array): number {
    const { asset } = caster;
    if (!(asset instanceof Grid)) return 0;
    const { left, right, back, front } = this.regionOf(caster, within);
    const width = Math.min(right, 1) - Math.max(left, -1);
    const depth = Math.min(front, 1) - Math.max(back, -1);
    return Math.max(0, width) * Math.max(0, depth) * asset.cells.length / 4;
  }

  addVertex(x: number, y: number, z: number): void {
    const { inCube, pose: p, face: { corners } } = this, at = this.count;
    inCube[at] = x;
    inCube[at + 1] = y;
    inCube[at + 2] = z;
    for (let i = 0; i < 3; i++) corners[at + i] = p[i] * x + p[3 + i] * y + p[6 + i] * z + p[9 + i];
    this.count += 3;
  }

  closePolygon(count: number): void {
    const { face, inCube: q } = this, { corners: c, normal } = face;
    this.count = face.missingEdges = 0;
    if (count === 3) c.copyWithin(9, 6, 9);
    const ax = c[3] - c[0], ay = c[4] - c[1], az = c[5] - c[2];
    const bx = c[6] - c[0], by = c[7] - c[1], bz = c[8] - c[2];
    const x = ay * bz - az * by, y = az * bx - ax * bz, z = ax * by - ay * bx;
    const area = Math.sqrt(x * x + y * y + z * z);
    if (!(area > 0)) return;
    normal[0] = x / area;
    normal[1] = y / area;
    normal[2] = z / area;
    if (this.isMirrored) face.flip();
    face.rise = q[1] === q[4] && q[1] === q[7]
      ? Math.sign((q[5] - q[2]) * (q[6] - q[0]) - (q[3] - q[0]) * (q[8] - q[2]))
      : 0;
    this.visit(face);
  }

  private addCube(): void {
    for (const corners of CUBE_FACES) {
      for (const bits of corners) {
        this.addVertex(bits & 1 ? 1 : -1, bits & 2 ? 1 : -1, bits & 4 ? 1 : -1);
      }
      this.closePolygon(4);
    }
  }

  private addSheet(): void {
    for (let corner = 0; corner < 4; corner++) {
      this.addVertex(corner & 2 ? 1 : -1, 0, corner + 1 & 2 ? 1 : -1);
    }
    this.closePolygon(4);
  }

  private addMesh({ surface: { positions: p, indices, triangleCount } }: Mesh): void {
    for (let i = 0; i < 3 * triangleCount; i++) {
      this.addVertex(p[3 * indices[i]], p[3 * indices[i] + 1], p[3 * indices[i] + 2]);
      if (i % 3 === 2) this.closePolygon(3);
    }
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
