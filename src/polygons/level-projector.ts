import { vec3 } from "gl-matrix";
import type { Level } from "../assets/assets.ts";
import { cornersOf, MOST_CELLS, type Region, WHOLE_CUBE } from "../assets/level-faces.ts";
import { ROUNDING } from "../constants.ts";
import type { PairProjection } from "../frame/pair-projection.ts";
import { TriangleList } from "../geometry/triangle-list.ts";
import { magnitude, vector } from "../geometry/vector.ts";
import { swellOf } from "../geometry/way.ts";
import type { LevelRules } from "../shapes/shape.ts";
import { type Clipper, CORNER } from "./clipper.ts";

/** Shadows go on to at least this many times the light's range. */
const BEYOND_RANGE = 2;

/** Projects the part of a level that lies between a light and a receiver, within the light's range. */
export class LevelProjector {
  private readonly projection: PairProjection;
  private readonly faces = new TriangleList();
  private readonly region: Region = { ...WHOLE_CUBE };
  private readonly point = vector();
  /** For each edge of a face, the cube vector along it that is one margin long. */
  private readonly steps = new Float64Array(3 * 4);
  private readonly knife = Float64Array.of(0, 0, 1, 0, 0);
  // World lengths: how far faces are widened, and up to which height they lie in the receiver.
  private margin = 0;
  private inPlane = 0;

  constructor(projection: PairProjection) {
    this.projection = projection;
  }

  add(out: Clipper, level: LevelRules): void {
    const { caster, light, receiver } = this.projection, { cell } = caster.asset as Level;
    const place = caster.placeOf(light), region = this.findRegion(place), { front } = region;
    const rounding = this.roundingIn(region);
    this.margin = swellOf(rounding, rounding, caster.grain);
    this.inPlane = Math.max(rounding, receiver.allowance);
    // In bands of whole rows, so that a large level's faces are never all held at once.
    const rows = Math.ceil(MOST_CELLS * cell[0] / (region.right - region.left));
    for (let row = Math.floor((region.back + 1) / cell[1]); region.back <= front && rows > 0;) {
      row += rows;
      region.front = Math.min(front, (row - 0.5) * cell[1] - 1);
      this.addFaces(out, level.faces(this.faces.clear(), caster, region, place), place);
      region.back = Math.min(
        (row + 0.5) * cell[1] - 1,
        row * cell[1] - 1 < front ? front : Infinity,
      );
    }
  }

  /** Leaves out those that the light lies on. */
  private addFaces(out: Clipper, faces: TriangleList, place: Float64Array): void {
    const { caster, light } = this.projection, { positions } = faces, slack = caster.slackOf(light);
    for (let i = 0, count; i < faces.triangleCount; i += count - 2) {
      const first = 3 * faces.indices[3 * i];
      count = cornersOf(faces, i);
      // How far the face's box is from the light, at least, and whether it is within the slack.
      let gap = 0, isNear = place[3] === 1;
      for (let axis = 0; axis < 3 && place[3] === 1; axis++) {
        const a = positions[first + axis],
          b = positions[first + 3 + axis],
          c = positions[first + 6 + axis];
        const apart = Math.max(Math.min(a, b, c) - place[axis], place[axis] - Math.max(a, b, c));
        gap = Math.max(gap, apart / caster.perLength[axis]);
        isNear &&= apart <= slack[axis];
      }
      if (isNear && isInPlane(positions, first, place, slack)) continue;
      // A point at W casts 1 / W times as far from the light. Ending the shadow somewhat beyond the
      // range takes one cut, where `reach` takes up to nine.
      this.knife[4] = -Math.max(0, gap - 2 * this.margin) / (BEYOND_RANGE * light.range) || 0;
      this.addFace(out, first, count);
    }
  }

  private findRegion(light: Float64Array): Region {
    const { region, point, projection } = this, { caster, receiver } = projection, w = light[3];
    const { origin, axisX, axisZ, halfWidth, halfDepth } = receiver, { perLength } = caster;
    const far = receiver.area < Infinity ? Infinity : -1;
    let left = far, right = -far, back = far, front = -far;
    for (let corner = 0; corner < 4 && far > 0; corner++) {
      vec3.scaleAndAdd(point, origin, axisX, corner & 1 ? halfWidth : -halfWidth);
      vec3.scaleAndAdd(point, point, axisZ, corner & 2 ? halfDepth : -halfDepth);
      const [x, y, z] = caster.toCube(point, point, 1), rise = light[1] - w * y;
      // From the corner towards the light, until the way has passed the level's heights.
      const passed = (1 - (rise < 0 ? -y : y)) / Math.abs(rise);
      const t = passed > 0 ? Math.min(passed, w === 0 ? 1e30 : 1) : 0;
      const endX = x + t * (light[0] - w * x), endZ = z + t * (light[2] - w * z);
      left = Math.min(left, x, endX);
      right = Math.max(right, x, endX);
      back = Math.min(back, z, endZ);
      front = Math.max(front, z, endZ);
    }
    const { range } = projection.light, pad = Math.max(caster.allowance, receiver.allowance);
    region.left = Math.max(-1, left - pad * perLength[0], light[0] - range * perLength[0]);
    region.right = Math.min(1, right + pad * perLength[0], light[0] + range * perLength[0]);
    region.back = Math.max(-1, back - pad * perLength[2], light[2] - range * perLength[2]);
    region.front = Math.min(1, front + pad * perLength[2], light[2] + range * perLength[2]);
    return region;
  }

  private roundingIn({ left, right, back, front }: Region): number {
    const { point } = this, { pose, allowance } = this.projection.caster;
    const x = (left + right) / 2, z = (back + front) / 2;
    for (let i = 0; i < 3; i++) {
      point[i] = Math.abs(pose[i] * x - pose[3 + i] + pose[6 + i] * z + pose[9 + i]) +
        Math.abs(pose[i]) * (right - x) + Math.abs(pose[6 + i]) * (front - z);
    }
    return Math.max(allowance, ROUNDING * magnitude(point));
  }

  /** Each corner moves out along both its edges, so that the face overlaps its neighbours. */
  private addFace(out: Clipper, first: number, count: number): void {
    const { steps, margin, inPlane } = this,
      { positions: p } = this.faces,
      { perLength } = this.projection.caster;
    const xLength = 1 / perLength[0], yLength = 1 / perLength[1], zLength = 1 / perLength[2];
    const { ux, uy, uz, u0, vx, vy, vz, v0, hx, hy, hz, h0, convergence } = this.projection.local;
    for (let i = 0; i < count; i++) {
      const from = first + 3 * i, to = i + 1 < count ? from + 3 : first;
      const x = p[to] - p[from], y = p[to + 1] - p[from + 1], z = p[to + 2] - p[from + 2];
      const share = margin /
        Math.sqrt((x * xLength) ** 2 + (y * yLength) ** 2 + (z * zLength) ** 2);
      steps[3 * i] = x * share;
      steps[3 * i + 1] = y * share;
      steps[3 * i + 2] = z * share;
    }
    const corners = out.startPolygon(count);
    let highest = 0;
    for (let i = 0; i < count; i++) {
      const at = first + 3 * i, before = 3 * (i > 0 ? i - 1 : count - 1), after = 3 * i;
      const x = p[at] + steps[before] - steps[after];
      const z = p[at + 2] + steps[before + 2] - steps[after + 2];
      // Not into the ground, where it would only have to be cut off again.
      const y = Math.max(-1, p[at + 1] + steps[before + 1] - steps[after + 1]);
      const height = hx * x + hy * y + hz * z + h0;
      corners[CORNER * i] = ux * x + uy * y + uz * z + u0;
      corners[CORNER * i + 1] = vx * x + vy * y + vz * z + v0;
      corners[CORNER * i + 2] = 1 - convergence * height;
      corners[CORNER * i + 3] = height < -inPlane ? height : Math.abs(height);
      highest = Math.max(highest, height);
    }
    if (highest > inPlane + margin) out.addPolygon(out.cut(count, this.knife));
  }
}

/** For a point in the box of a level or upright face: whether it is in its plane, within `slack`. */
function isInPlane(
  p: Float64Array,
  first: number,
  point: Float64Array,
  slack: Float64Array,
): boolean {
  if (p[first + 1] === p[first + 7]) return true;
  const nx = p[first + 2] - p[first + 5], nz = p[first + 3] - p[first];
  return Math.abs(nx * (point[0] - p[first]) + nz * (point[2] - p[first + 2])) <=
    Math.abs(nx) * slack[0] + Math.abs(nz) * slack[2];
}
