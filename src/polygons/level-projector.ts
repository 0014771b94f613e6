import { vec3 } from "gl-matrix";
import { type FaceSink, type Region, WHOLE_CUBE } from "../assets/level-faces.ts";
import { ROUNDING } from "../constants.ts";
import type { PairProjection } from "../frame/pair-projection.ts";
import { transformPoint } from "../geometry/pose.ts";
import { magnitude, vector } from "../geometry/vector.ts";
import { swellOf } from "../geometry/way.ts";
import type { Level } from "../shapes/shape.ts";
import { type Clipper, CORNER } from "./clipper.ts";

/** Shadows go on to at least this many times the light's range. */
const BEYOND_RANGE = 2;

/** Projects the part of a level that lies between a light and a receiver, within the light's range. */
export class LevelProjector implements FaceSink {
  private readonly projection: PairProjection;
  private readonly region: Region = { ...WHOLE_CUBE };
  private readonly point = vector();
  private readonly knife = Float64Array.of(0, 0, 1, 0, 0);
  /** The corners of the face that is being added. */
  private readonly face = new Float64Array(3 * 4);
  /** By edge: the margin as a share of its length. */
  private readonly shares = new Float64Array(4);
  private count = 0;
  private out!: Clipper;
  // The light's place in the cube, and how near to a face it is on it.
  private place!: Float64Array;
  private slack!: Float64Array;
  // World lengths: how far faces are widened, and up to which height they lie in the receiver.
  private margin = 0;
  private inPlane = 0;

  constructor(projection: PairProjection) {
    this.projection = projection;
  }

  add(out: Clipper, level: Level): void {
    const { point, region } = this, { caster, light, receiver } = this.projection;
    this.out = out;
    this.place = caster.placeOf(light);
    this.slack = caster.slackOf(light);
    [region.left, region.right] = this.findSpan(0);
    [region.back, region.front] = this.findSpan(2);
    const sizeAt = (x: number, z: number): number =>
      magnitude(transformPoint(point, caster.pose, [x, -1, z]));
    const size = Math.max(sizeAt(region.left, region.back), sizeAt(region.right, region.front));
    const rounding = Math.max(caster.allowance, ROUNDING * size);
    this.margin = swellOf(rounding, rounding, caster.grain);
    this.inPlane = Math.max(rounding, receiver.allowance);
    if (region.left <= region.right && region.back <= region.front) {
      level.faces(this, caster, region, this.place);
    }
  }

  addVertex(x: number, y: number, z: number): void {
    this.face[this.count++] = x;
    this.face[this.count++] = y;
    this.face[this.count++] = z;
  }

  closePolygon(count: number): void {
    const { face, shares, point, place, slack, margin, inPlane, out } = this;
    const { caster: { perLength }, light, local } = this.projection;
    this.count = 0;
    // How far the face's box is from the light, at least, and whether it is within the slack.
    let gap = 0, isNear = place[3] === 1;
    for (let i = 0; i < 3; i++) {
      const apart = Math.max(
        Math.min(face[i], face[3 + i], face[6 + i]) - place[i],
        place[i] - Math.max(face[i], face[3 + i], face[6 + i]),
      );
      gap = Math.max(gap, apart / perLength[i] - 2 * margin);
      isNear &&= apart <= slack[i];
    }
    // A face that the light lies on is left to its wedge.
    if (isNear && (face[1] === face[7] || isInPlaneOf(face, place, slack))) return;

    for (let to = 0, from = count - 1; to < count; from = to++) {
      let squared = 0;
      for (let i = 0; i < 3; i++) {
        squared += ((face[3 * to + i] - face[3 * from + i]) / perLength[i]) ** 2;
      }
      shares[from] = margin / Math.sqrt(squared);
    }
    const { ux, uy, uz, u0, vx, vy, vz, v0, hx, hy, hz, h0, convergence } = local;
    const corners = out.startPolygon(count);
    let highest = 0;
    for (let i = 0; i < count; i++) {
      // Each corner moves out along both its edges, so that the face overlaps its neighbours.
      const before = (i || count) - 1, after = i + 1 < count ? i + 1 : 0;
      for (let axis = 0; axis < 3; axis++) {
        const here = face[3 * i + axis];
        point[axis] = here + shares[i] * (here - face[3 * after + axis]) +
          shares[before] * (here - face[3 * before + axis]);
      }
      // Not into the ground, where it would only have to be cut off again.
      const x = point[0], y = Math.max(-1, point[1]), z = point[2];
      const height = hx * x + hy * y + hz * z + h0;
      corners[CORNER * i] = ux * x + uy * y + uz * z + u0;
      corners[CORNER * i + 1] = vx * x + vy * y + vz * z + v0;
      corners[CORNER * i + 2] = 1 - convergence * height;
      corners[CORNER * i + 3] = height < -inPlane ? height : Math.abs(height);
      highest = Math.max(highest, height);
    }
    // A point at W casts 1 / W times as far from the light. Ending the shadow somewhat beyond the
    // range takes one cut, where `reach` takes up to nine.
    this.knife[4] = -gap / (BEYOND_RANGE * light.range) || 0;
    if (highest > inPlane + margin) out.addPolygon(out.cut(count, this.knife));
  }

  /** Along one of the cube's axes: the part that is in range, and on a way from the receiver. */
  private findSpan(axis: number): number[] {
    const { place } = this, { caster, light, receiver } = this.projection, w = place[3];
    const { perLength } = caster, centre = caster.toCube(this.point, receiver.origin, 1);
    const radius = receiver.halfWidth * vec3.length(receiver.axisX) +
      receiver.halfDepth * vec3.length(receiver.axisZ) + caster.allowance + receiver.allowance;
    // Towards a sun, until the ways have passed the level's heights.
    const far = (1 + Math.abs(centre[1]) + radius * perLength[1]) / Math.abs(place[1]);
    const end = w === 1 ? place[axis] : centre[axis] + Math.min(far, 1e30) * place[axis];
    const pad = radius * perLength[axis], range = light.range * perLength[axis];
    return [
      Math.max(-1, Math.min(centre[axis], end) - pad, place[axis] - range),
      Math.min(1, Math.max(centre[axis], end) + pad, place[axis] + range),
    ];
  }
}

/** Whether a point is in the upright plane through a face's first two corners, within `slack`. */
function isInPlaneOf(face: Float64Array, point: Float64Array, slack: Float64Array): boolean {
  const nx = face[2] - face[5], nz = face[3] - face[0];
  return Math.abs(nx * (point[0] - face[0]) + nz * (point[2] - face[2])) <=
    Math.abs(nx) * slack[0] + Math.abs(nz) * slack[2];
}
