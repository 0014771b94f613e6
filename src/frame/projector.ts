import { ALL_GROUPS, GENTLE_PERSPECTIVE, HORIZON_EPSILON, ROUNDING } from "../constants.ts";
import { ELLIPSE } from "../geometry/ellipse.ts";
import { LONGEST_FORM, ONE_ELLIPSE, STEEP } from "../geometry/outline.ts";
import { POSE } from "../geometry/pose.ts";
import { grow } from "../grow.ts";
import { IdList } from "../id-list.ts";
import { BALL, BOUND, PANEL } from "../scene/casters.ts";
import type { Source } from "../scene/source.ts";
import type { Scene } from "../scene/scene.ts";
import type { ShadowMethod } from "./method.ts";
import type { Pair } from "./pair.ts";
import { ABSENT, CLEAR, PairProjection } from "./pair-projection.ts";

/** Works out shadows. `addShadow` does any one; two tuned loops do the usual ones faster. */
export class Projector {
  private readonly scene: Scene;
  private readonly projection: PairProjection;
  private readonly occluders = new IdList();
  private readonly leftOver = new IdList();

  constructor(scene: Scene, reach: number) {
    this.scene = scene;
    this.projection = new PairProjection(scene, reach);
  }

  /** Adds a row for each candidate that has a shadow on the pair's receiver. */
  addRows(pair: Pair, candidates: IdList, method: ShadowMethod): void {
    const { local } = this.projection;
    let list = this.keepOccluders(pair.light, candidates);
    if (list.count === 0) return;
    this.projection.set(pair.light, pair.receiver);
    pair.reserve(list.count);
    if (method === "composite") list = this.addBalls(pair, list);
    const room = method === "matrix" ? 0 : LONGEST_FORM * list.count;
    local.numbers = pair.numbers = grow(pair.numbers, pair.numberCount + room);
    local.at = pair.numberCount;
    if (method === "composite") this.addClearShapes(pair, list);
    else for (let i = 0; i < list.count; i++) this.addShadow(pair, list.ids[i], method);
    pair.numberCount = local.at;
  }

  /** Those that are opaque, and that the light's groups and its `Carried` tag let hide it. */
  private keepOccluders(light: Source, candidates: IdList): IdList {
    const { scene } = this, { casters } = scene, { ids, count } = candidates;
    const allOcclude = light.groups === ALL_GROUPS && !light.carried &&
      casters.unseenCount === 0 && casters.translucentCount === 0;
    if (allOcclude) return candidates;
    const out = this.occluders.clear();
    for (let i = 0; i < count; i++) {
      if (!casters.isTranslucent(ids[i]) && scene.mayHide(ids[i], light)) out.push(ids[i]);
    }
    return out;
  }

  private addShadow(pair: Pair, id: number, method: ShadowMethod): void {
    const { projection } = this, { local, caster } = projection, placement = projection.enter(id);
    if (placement === ABSENT || projection.missesReceiver()) return;
    local.form = 0;
    if (placement === CLEAR && method !== "matrix") {
      if (!(method === "classic" && this.outlineClassically(id))) {
        caster.shape.outline?.(local, caster);
      }
    }
    pair.forms[pair.count] = local.form;
    pair.casters[pair.count++] = id;
  }

  private outlineClassically(id: number): boolean {
    const { caster, local, light } = this.projection;
    if (!caster.shape.classic) return false;
    caster.load(this.scene.casters, id);
    return caster.shape.classic(local, caster.pose, caster.placeOf(light));
  }

  /**
   * Adds the balls that lie clear between light and plane, and returns all other casters. A tuned
   * loop: `Outline.addEllipse` for three equal axes at right angles, where the rotation drops out.
   */
  private addBalls(pair: Pair, { ids, count }: IdList): IdList {
    const { bounds, traits } = this.scene.casters;
    const { ux, uy, uz, u0, vx, vy, vz, v0, hx, hy, hz, h0, convergence } = this.projection.world;
    const { toX, toZ, halfWidth, halfDepth } = pair.receiver;
    // U and V split into a part along the plane, which gives these, and a part along its normal.
    const xx = toX[0] * toX[0] + toX[1] * toX[1] + toX[2] * toX[2];
    const xz = toX[0] * toZ[0] + toX[1] * toZ[1] + toX[2] * toZ[2];
    const zz = toZ[0] * toZ[0] + toZ[1] * toZ[1] + toZ[2] * toZ[2];
    const uUp = ux * hx + uy * hy + uz * hz, vUp = vx * hx + vy * hy + vz * hz;

    const others = this.leftOver.clear(count), { casters, forms } = pair;
    const hasEdges = halfWidth < Infinity || halfDepth < Infinity;
    // A ball whose centre is this many radii high rests on the plane, give or take rounding.
    const resting = 1 - 2 * ROUNDING;
    const rest = others.ids;
    let row = pair.count, at = pair.numberCount, restCount = 0;
    const numbers = pair.numbers = grow(pair.numbers, at + ELLIPSE * count);
    for (let i = 0; i < count; i++) {
      const id = ids[i], from = BOUND * id;
      if (!(traits[id] & BALL)) {
        rest[restCount++] = id;
        continue;
      }
      const x = bounds[from], y = bounds[from + 1], z = bounds[from + 2], radius = bounds[from + 3];
      const height = hx * x + hy * y + hz * z + h0;
      const w = 1 - convergence * height, wRadius = convergence * radius;
      if (height < radius * resting || w - wRadius < HORIZON_EPSILON) {
        rest[restCount++] = id;
        continue;
      }
      const u = ux * x + uy * y + uz * z + u0, v = vx * x + vy * y + vz * z + v0;
      const p = uUp * w + u * convergence, q = vUp * w + v * convergence;
      const scale = 1 / (w * w - wRadius * wRadius), gain = radius * radius * scale;
      const centreX = (u * w + wRadius * radius * uUp) * scale;
      const centreZ = (v * w + wRadius * radius * vUp) * scale;
      const spreadX = (xx + p * p * scale) * gain, spreadZ = (zz + q * q * scale) * gain;
      if (hasEdges) {
        const pastX = Math.abs(centreX) - halfWidth, pastZ = Math.abs(centreZ) - halfDepth;
        if ((pastX > 0 && pastX * pastX >= spreadX) || (pastZ > 0 && pastZ * pastZ >= spreadZ)) {
          continue;
        }
      }
      numbers[at++] = centreX;
      numbers[at++] = centreZ;
      numbers[at++] = spreadX;
      numbers[at++] = (xz + p * q * scale) * gain;
      numbers[at++] = spreadZ;
      forms[row] = wRadius > GENTLE_PERSPECTIVE * w ? ONE_ELLIPSE | STEEP : ONE_ELLIPSE;
      casters[row++] = id;
    }
    others.count = restCount;
    pair.count = row;
    pair.numberCount = at;
    return others;
  }

  /**
   * A tuned loop: `addShadow` for a shape whose whole cube lies clear between light and plane, over
   * the receiver. It is `Projection.setLocal` and the test of `PairProjection.enter` in one piece.
   */
  private addClearShapes(pair: Pair, { ids, count }: IdList): void {
    const { local, caster, world } = this.projection;
    const { poses, bounds, shapes, details, traits } = this.scene.casters;
    const { ux, uy, uz, u0, vx, vy, vz, v0, hx, hy, hz, h0, convergence } = world;
    local.convergence = convergence;
    const { halfWidth, halfDepth, allowance } = pair.receiver, { forms, casters } = pair;
    const hasEdges = halfWidth < Infinity || halfDepth < Infinity;
    for (let i = 0; i < count; i++) {
      const id = ids[i];
      const outline = traits[id] & (BALL | PANEL) ? undefined : shapes[id]!.outline;
      if (outline === undefined) {
        this.addShadow(pair, id, "composite");
        continue;
      }
      const at = POSE * id;
      const ax = poses[at], ay = poses[at + 1], az = poses[at + 2];
      local.ux = ux * ax + uy * ay + uz * az;
      local.vx = vx * ax + vy * ay + vz * az;
      local.hx = hx * ax + hy * ay + hz * az;
      const bx = poses[at + 3], by = poses[at + 4], bz = poses[at + 5];
      local.uy = ux * bx + uy * by + uz * bz;
      local.vy = vx * bx + vy * by + vz * bz;
      local.hy = hx * bx + hy * by + hz * bz;
      const cx = poses[at + 6], cy = poses[at + 7], cz = poses[at + 8];
      local.uz = ux * cx + uy * cy + uz * cz;
      local.vz = vx * cx + vy * cy + vz * cz;
      local.hz = hx * cx + hy * cy + hz * cz;
      const x = poses[at + 9], y = poses[at + 10], z = poses[at + 11];
      const u = local.u0 = ux * x + uy * y + uz * z + u0;
      const v = local.v0 = vx * x + vy * y + vz * z + v0;
      const height = local.h0 = hx * x + hy * y + hz * z + h0, w = 1 - convergence * height;
      const half = local.rise();
      if (
        (height < half && height - half < -ROUNDING * bounds[BOUND * id + 3]) ||
        w - convergence * half < HORIZON_EPSILON || height <= allowance ||
        // The cube's centre is inside every outline, so a shadow of it on the receiver settles that.
        (hasEdges && !(Math.abs(u) < halfWidth * w && Math.abs(v) < halfDepth * w))
      ) {
        this.addShadow(pair, id, "composite");
        continue;
      }
      caster.detail = details[id];
      local.form = 0;
      outline(local, caster);
      forms[pair.count] = local.form;
      casters[pair.count++] = id;
    }
  }
}
