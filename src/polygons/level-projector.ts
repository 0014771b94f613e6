import { vec3 } from "gl-matrix";
import type { FaceSink, Region } from "../assets/level-faces.ts";
import { ROUNDING } from "../constants.ts";
import type { PairProjection } from "../frame/pair-projection.ts";
import { transformPoint } from "../geometry/pose.ts";
import { vector } from "../geometry/vector.ts";
import { swellOf } from "../geometry/way.ts";
import type { Caster } from "../scene/caster.ts";
import type { Mounts } from "../scene/mounts.ts";
import type { Level } from "../shapes/shape.ts";
import { type Clipper, CORNER } from "./clipper.ts";

/** Shadows go on to at least this many times the light's range. */
const BEYOND_RANGE = 2;
/** Swells. From further away than this, a lamp sees a face's swell under an angle that cannot show. */
const NEAR_LAMP = 1000;

/** Projects a level's faces one by one as the level lists them, so that no list of them is held. */
export class LevelProjector implements FaceSink {
  private readonly projection: PairProjection;
  private readonly mounts: Mounts;
  /** The corners of the face that is being added, in the cube. */
  private readonly face = new Float64Array(3 * 4);
  private faceLength = 0;
  /** For each of its edges: the vector along it that is one swell long in the world. */
  private readonly steps = new Float64Array(3 * 4);
  private readonly corner = vector();
  /** Keeps W above a limit, as `Clipper.cut` takes it. */
  private readonly farPlane = Float64Array.of(0, 0, 1, 0, 0);

  // These hold during one `add`.
  private out!: Clipper;
  /** The light in the cube, and how near to a face it is on it, along each axis. */
  private place!: Float64Array;
  private allowances!: Float64Array;
  /** The world length of a unit along each of the cube's axes. */
  private readonly lengths = vector();
  /** World lengths: how far faces are widened, and up to which height they lie in the receiver. */
  private swell = 0;
  private planeAllowance = 0;

  constructor(projection: PairProjection, mounts: Mounts) {
    this.projection = projection;
    this.mounts = mounts;
  }

  /** Adds the shadow of a region of the level that entered the projection. */
  add(out: Clipper, level: Level, region: Region): void {
    const { caster, light, receiver } = this.projection, allowance = allowanceIn(caster, region);
    this.out = out;
    this.place = caster.placeOf(light);
    this.allowances = caster.allowancesOf(light);
    for (let axis = 0; axis < 3; axis++) this.lengths[axis] = 1 / caster.perLength[axis];
    this.swell = swellOf(allowance, allowance, caster.grain);
    this.planeAllowance = Math.max(allowance, receiver.allowance);
    level.faces(this, caster, region, this.place);
  }

  addVertex(x: number, y: number, z: number): void {
    this.face[this.faceLength++] = x;
    this.face[this.faceLength++] = y;
    this.face[this.faceLength++] = z;
  }

  closePolygon(count: number): void {
    const { face, place, allowances, lengths, out, farPlane } = this;
    this.faceLength = 0;
    // How far the face's box is from the light, at least, and whether the light touches that box.
    let gap = 0, isNear = place[3] === 1;
    for (let i = 0; i < 3; i++) {
      const apart = Math.max(
        Math.min(face[i], face[3 + i], face[6 + i]) - place[i],
        place[i] - Math.max(face[i], face[3 + i], face[6 + i]),
      );
      gap = Math.max(gap, apart * lengths[i] - 2 * this.swell);
      isNear &&= apart <= allowances[i];
    }
    // A face that the light lies on is left to its wedge.
    if (isNear && (face[1] === face[7] || isInPlaneOf(face, place, allowances))) return;
    if (place[3] === 1 && gap < NEAR_LAMP * this.swell && this.isBehindMount(count)) return;
    if (!this.projectSwollen(count)) return;
    // A point at W casts 1 / W times as far from the light. Ending the shadow somewhat beyond the
    // range takes one cut, where `reach` takes up to nine.
    farPlane[4] = -gap / (BEYOND_RANGE * this.projection.light.range) || 0;
    out.addPolygon(out.cut(count, farPlane));
  }

  /**
   * Whether the lamp is mounted on a flat wall, and this face lies behind that wall's plane, where
   * wedges make all dark. Swollen, the end of the next chunk would stick out, and shade the wall's foot.
   */
  private isBehindMount(count: number): boolean {
    const { face, corner } = this, { caster, light } = this.projection;
    const { isOnOpaque, faces, allowance } = this.mounts.of(light);
    if (!isOnOpaque || faces.length !== 1) return false;
    const limit = vec3.dot(faces[0], light.position) + allowance;
    for (let at = 0; at < 3 * count; at += 3) {
      vec3.set(corner, face[at], face[at + 1], face[at + 2]);
      if (vec3.dot(faces[0], transformPoint(corner, caster.pose, corner)) > limit) return false;
    }
    return true;
  }

  /**
   * Starts the clipper's polygon with the face, each corner moved out along both its edges so that it
   * overlaps its neighbours, in this level or the next. False if it lies in the receiver or under it.
   */
  private projectSwollen(count: number): boolean {
    const { face, steps, lengths, swell, planeAllowance } = this, end = 3 * count;
    for (let from = end - 3, to = 0; to < end; from = to, to += 3) {
      const x = face[to] - face[from], y = face[to + 1] - face[from + 1];
      const z = face[to + 2] - face[from + 2];
      const fraction = swell /
        Math.sqrt((x * lengths[0]) ** 2 + (y * lengths[1]) ** 2 + (z * lengths[2]) ** 2);
      steps[from] = x * fraction;
      steps[from + 1] = y * fraction;
      steps[from + 2] = z * fraction;
    }
    const { ux, uy, uz, u0, vx, vy, vz, v0, hx, hy, hz, h0, convergence } = this.projection.local;
    const corners = this.out.startPolygon(count);
    let highest = 0;
    for (let before = end - 3, at = 0, to = 0; at < end; before = at, at += 3, to += CORNER) {
      const x = face[at] + steps[before] - steps[at];
      const z = face[at + 2] + steps[before + 2] - steps[at + 2];
      // Not into the ground, where it would only have to be cut off again.
      const y = Math.max(-1, face[at + 1] + steps[before + 1] - steps[at + 1]);
      const height = hx * x + hy * y + hz * z + h0;
      corners[to] = ux * x + uy * y + uz * z + u0;
      corners[to + 1] = vx * x + vy * y + vz * z + v0;
      corners[to + 2] = 1 - convergence * height;
      corners[to + 3] = height < -planeAllowance ? height : Math.abs(height);
      highest = Math.max(highest, height);
    }
    return highest > planeAllowance + swell;
  }
}

/** How far the level's faces may be off through rounding, where a region is furthest from 0. */
function allowanceIn({ pose, allowance }: Caster, { left, right, back, front }: Region): number {
  const x = (left + right) / 2, z = (back + front) / 2;
  let largest = 0;
  for (let i = 0; i < 3; i++) {
    const centre = pose[i] * x - pose[3 + i] + pose[6 + i] * z + pose[9 + i];
    const half = Math.abs(pose[i]) * (right - x) + Math.abs(pose[6 + i]) * (front - z);
    largest = Math.max(largest, Math.abs(centre) + half);
  }
  return Math.max(allowance, ROUNDING * largest);
}

/** Whether a point is in the upright plane through a face's first two corners. */
function isInPlaneOf(face: Float64Array, point: Float64Array, allowances: Float64Array): boolean {
  const nx = face[2] - face[5], nz = face[3] - face[0];
  return Math.abs(nx * (point[0] - face[0]) + nz * (point[2] - face[2])) <=
    Math.abs(nx) * allowances[0] + Math.abs(nz) * allowances[2];
}
