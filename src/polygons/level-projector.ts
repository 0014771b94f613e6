import { vec3 } from "gl-matrix";
import { cornersOf, type Region, WHOLE_CUBE } from "../assets/level-faces.ts";
import { ROUNDING } from "../constants.ts";
import type { Stage } from "../frame/stage.ts";
import { Surface } from "../geometry/surface.ts";
import { magnitude, vector } from "../geometry/vector.ts";
import { swellOf } from "../geometry/way.ts";
import type { LevelRules } from "../shapes/shape.ts";
import { type Clipper, CORNER } from "./clipper.ts";

/** Projects the part of a level that lies between a light and a receiver, within the light's range. */
export class LevelProjector {
  private readonly stage: Stage;
  private readonly faces = new Surface();
  private readonly region: Region = { ...WHOLE_CUBE };
  private readonly point = vector();
  /** For each edge of a face, the cube vector along it that is one margin long. */
  private readonly steps = new Float64Array(3 * 4);

  constructor(stage: Stage) {
    this.stage = stage;
  }

  /** Leaves out the faces that the light lies on. */
  add(out: Clipper, level: LevelRules): void {
    const { caster, light, receiver } = this.stage;
    const place = caster.placeOf(light), slack = caster.slackOf(light);
    const region = this.findRegion(place);
    const faces = level.faces(this.faces.clear(), caster, region, place), { positions } = faces;
    const rounding = this.roundingIn(region), margin = swellOf(rounding, rounding, caster.grain);
    const inPlane = Math.max(rounding, receiver.allowance);
    for (let i = 0, count; i < faces.triangleCount; i += count - 2) {
      const first = faces.indices[3 * i];
      count = cornersOf(faces, i);
      if (place[3] === 0 || !touches(positions, 3 * first, count, place, slack)) {
        this.addFace(out, 3 * first, count, margin, inPlane);
      }
    }
  }

  private findRegion(light: Float64Array): Region {
    const { region, point, stage } = this, { caster, receiver } = stage, w = light[3];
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
    const { range } = stage.light, pad = Math.max(caster.allowance, receiver.allowance);
    region.left = Math.max(-1, left - pad * perLength[0], light[0] - range * perLength[0]);
    region.right = Math.min(1, right + pad * perLength[0], light[0] + range * perLength[0]);
    region.back = Math.max(-1, back - pad * perLength[2], light[2] - range * perLength[2]);
    region.front = Math.min(1, front + pad * perLength[2], light[2] + range * perLength[2]);
    return region;
  }

  private roundingIn({ left, right, back, front }: Region): number {
    const { point } = this, { pose, allowance } = this.stage.caster;
    const x = (left + right) / 2, z = (back + front) / 2;
    for (let i = 0; i < 3; i++) {
      point[i] = Math.abs(pose[i] * x - pose[3 + i] + pose[6 + i] * z + pose[9 + i]) +
        Math.abs(pose[i]) * (right - x) + Math.abs(pose[6 + i]) * (front - z);
    }
    return Math.max(allowance, ROUNDING * magnitude(point));
  }

  /** Each corner moves out along both its edges, so that the face overlaps its neighbours. */
  private addFace(
    out: Clipper,
    first: number,
    count: number,
    margin: number,
    inPlane: number,
  ): void {
    const { steps } = this, { positions: p } = this.faces, { perLength } = this.stage.caster;
    const { ux, uy, uz, u0, vx, vy, vz, v0, hx, hy, hz, h0, convergence } = this.stage.local;
    for (let i = 0; i < count; i++) {
      const from = first + 3 * i, to = i + 1 < count ? from + 3 : first;
      const x = p[to] - p[from], y = p[to + 1] - p[from + 1], z = p[to + 2] - p[from + 2];
      const share = margin /
        Math.sqrt((x / perLength[0]) ** 2 + (y / perLength[1]) ** 2 + (z / perLength[2]) ** 2);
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
    if (highest > inPlane + margin) out.addPolygon(count);
  }
}

/** Whether a point lies on a level or upright face, give or take `slack`. */
function touches(
  p: Float64Array,
  first: number,
  count: number,
  point: Float64Array,
  slack: Float64Array,
): boolean {
  for (let axis = 0; axis < 3; axis++) {
    let below = 0, above = 0;
    for (let at = first + axis; at < first + 3 * count; at += 3) {
      below += +(p[at] < point[axis] - slack[axis]);
      above += +(p[at] > point[axis] + slack[axis]);
    }
    if (below === count || above === count) return false;
  }
  if (p[first + 1] === p[first + 7]) return true;
  const nx = p[first + 2] - p[first + 5], nz = p[first + 3] - p[first];
  return Math.abs(nx * (point[0] - p[first]) + nz * (point[2] - p[first + 2])) <=
    Math.abs(nx) * slack[0] + Math.abs(nz) * slack[2];
}
