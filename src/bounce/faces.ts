import type { FaceSink, Region } from "../assets/level-faces.ts";
import { ROUNDING } from "../constants.ts";
import { CUBE_FACES } from "../geometry/cube.ts";
import { isMirrored, POSE } from "../geometry/pose.ts";
import { Caster } from "../scene/caster.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import type { Lattice } from "./lattice.ts";

/** Steps. Far from the origin an allowance stops here, so that it does not swallow the samples. */
const GREATEST_ALLOWANCE = 1 / 32;
/** Steps. An endless receiver is cut off this far from the origin of the box that it is read for. */
const ENDLESS = 2 ** 24;

/** A triangle or a convex quadrilateral in lattice space, counter-clockwise round its normal. */
export class Face {
  /** x, y and z of each. */
  readonly corners: Float64Array = new Float64Array(12);
  count = 0;
  // Of unit length: out of a solid, or out of a receiver's front.
  nx = 0;
  ny = 0;
  nz = 0;
  lowest = 0;
  highest = 0;
  /** How far it may be off through rounding. */
  allowance = 0;
  isOfSolid = false;
  isReceiver = false;
}

export interface FaceVisitor {
  /** The face is only valid during the call. */
  visit(face: Face): void;
}

/** The allowance, in steps, of things in a world box that have none greater of their own. */
export function allowanceIn(box: Float64Array, { step, floorY }: Lattice, own = 0): number {
  const size = Math.max(-box[0], box[3], -box[2], box[5], Math.abs(floorY));
  return Math.min(GREATEST_ALLOWANCE, Math.max(own, ROUNDING * size) / step);
}

/** Hands out the faces of structure: levels, `Box`es and receivers. */
export class FaceReader implements FaceSink {
  /** What `load` took. */
  readonly caster: Caster = new Caster();
  private readonly scene: Scene;
  private readonly lattice: Lattice;
  private readonly visitor: FaceVisitor;
  private readonly face = new Face();
  private receiver: Receiver | undefined = undefined;
  /** From the shape's cube to lattice space. */
  private readonly pose = new Float64Array(POSE);
  private isMirrored = false;
  /** If there is one, a level may leave out the faces that are turned away from it. */
  private viewer: Float64Array | undefined = undefined;
  private readonly opposite = new Float64Array(4);
  private readonly region: Region = { left: 0.5, right: 0.5, back: 0.5, front: 0.5 };

  constructor(scene: Scene, lattice: Lattice, visitor: FaceVisitor) {
    this.scene = scene;
    this.lattice = lattice;
    this.visitor = visitor;
  }

  /** Takes a caster, for work on the floor under a world box. */
  load(id: number, box: Float64Array): void {
    const { casters } = this.scene, { caster, face, pose: p, lattice } = this;
    const receiver = this.receiver = casters.receiverOf(id);
    if (receiver) this.placeReceiver(receiver, box);
    else {
      caster.load(casters, id);
      p.set(caster.pose);
    }
    for (let i = 0; i < 9; i++) p[i] /= lattice.step;
    p[9] = lattice.toLattice(p[9]);
    p[10] = lattice.toHeight(p[10]);
    p[11] = lattice.toLattice(p[11]);
    this.isMirrored = isMirrored(p);
    this.viewer = undefined;
    face.isReceiver = receiver !== undefined;
    face.isOfSolid = !receiver && caster.shape.solid;
    face.allowance = allowanceIn(box, lattice, (receiver ?? caster).allowance);
  }

  /** Lets that caster leave out the faces that are turned towards a homogeneous world point. */
  skipFacing(point: Float64Array): void {
    const { opposite } = this;
    this.caster.toCube(opposite, point, opposite[3] = point[3]);
    // Negated, it is in front of just those planes that it was behind.
    for (let i = 0; i < 4; i++) opposite[i] = -opposite[i];
    this.viewer = opposite;
  }

  /** Visits that caster's faces. Of a level, it visits those that may reach into a finite box. */
  read(box: Float64Array): void {
    const { caster } = this, { shape } = caster;
    if (this.receiver) this.addCubeFace(CUBE_FACES[4], 0);
    else if (shape.isLevel) shape.faces(this, caster, this.regionOf(box), this.viewer);
    else for (const corners of CUBE_FACES) this.addCubeFace(corners, 1);
  }

  addVertex(x: number, y: number, z: number): void {
    const { face, pose } = this, at = 3 * face.count++;
    for (let i = 0; i < 3; i++) {
      face.corners[at + i] = pose[i] * x + pose[3 + i] * y + pose[6 + i] * z + pose[9 + i];
    }
  }

  closePolygon(): void {
    const { face } = this, { corners: c } = face, last = 3 * face.count - 3;
    for (let i = 0; this.isMirrored && i < 3; i++) {
      const second = c[3 + i];
      c[3 + i] = c[last + i];
      c[last + i] = second;
    }
    // The cross product of the diagonals, which for a triangle are two of its sides.
    const ax = c[6] - c[0], ay = c[7] - c[1], az = c[8] - c[2];
    const bx = c[last] - c[3], by = c[last + 1] - c[4], bz = c[last + 2] - c[5];
    const x = ay * bz - az * by, y = az * bx - ax * bz, z = ax * by - ay * bx;
    const length = Math.sqrt(x * x + y * y + z * z);
    face.nx = x / length;
    face.ny = y / length;
    face.nz = z / length;
    face.lowest = Math.min(c[1], c[4], c[7], c[last + 1]);
    face.highest = Math.max(c[1], c[4], c[7], c[last + 1]);
    if (length > 0 && face.highest >= -face.allowance) this.visitor.visit(face);
    face.count = 0;
  }

  private addCubeFace(corners: readonly number[], height: number): void {
    for (const corner of corners) {
      this.addVertex(corner & 1 ? 1 : -1, corner & 2 ? height : -height, corner & 4 ? 1 : -1);
    }
    this.closePolygon();
  }

  private placeReceiver(receiver: Receiver, box: Float64Array): void {
    const { pose } = this, { origin, normal } = receiver;
    pose.set(normal, 3);
    pose.set(origin, 9);
    for (let at = 0; at <= 6; at += 6) {
      const axis = at === 0 ? receiver.axisX : receiver.axisZ;
      let half = at === 0 ? receiver.halfWidth : receiver.halfDepth, middle = 0;
      if (half === Infinity) {
        const to = at === 0 ? receiver.toX : receiver.toZ;
        half = ENDLESS * this.lattice.step / Math.hypot(axis[0], axis[1], axis[2]);
        for (let i = 0; i < 3; i++) middle += to[i] * (box[i] - origin[i]);
      }
      for (let i = 0; i < 3; i++) {
        pose[at + i] = half * axis[i];
        pose[9 + i] += middle * axis[i];
      }
    }
  }

  private regionOf(box: Float64Array): Region {
    const { region } = this, { pose, inverse } = this.caster;
    region.left = region.right = 0;
    region.back = region.front = 0;
    for (let i = 0; i < 3; i++) {
      const low = box[i] - pose[9 + i], high = box[3 + i] - pose[9 + i];
      const x = inverse[i], z = inverse[6 + i];
      region.left += Math.min(x * low, x * high);
      region.right += Math.max(x * low, x * high);
      region.back += Math.min(z * low, z * high);
      region.front += Math.max(z * low, z * high);
    }
    return region;
  }
}
