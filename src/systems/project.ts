import { GENTLE_PERSPECTIVE, ROUNDING } from "../constants.ts";
import type { Frame } from "../frame/frame.ts";
import { ABSENT, CLEAR, type Stage } from "../frame/stage.ts";
import { ELLIPSE } from "../geometry/ellipse.ts";
import { LONGEST_FORM, ONE_ELLIPSE, STEEP } from "../geometry/outline.ts";
import { POSE } from "../geometry/pose.ts";
import { grow } from "../grow.ts";
import { BOUND } from "../scene/casters.ts";
import type { Light } from "../scene/light.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import { Culling, Slots } from "./culling.ts";

/** Fewer rows than this are written faster one by one. */
const WORTH_A_COPY = 200;

/** The second half of a frame: from the scene to the table of shadows. */
export class Projector {
  private readonly scene: Scene;
  private readonly frame: Frame;
  private readonly stage: Stage;
  private readonly culling: Culling;
  private readonly leftOver = new Slots();
  /** Row `presetFrom + slot` already names that slot and its entity. */
  private presetFrom = 0;

  constructor(scene: Scene, frame: Frame, stage: Stage) {
    this.scene = scene;
    this.frame = frame;
    this.stage = stage;
    this.culling = new Culling(scene);
  }

  run(): void {
    const { lights, lightCount, receivers, receiverCount, casters } = this.scene;
    this.frame.clear();
    for (let i = 0; i < lightCount && receiverCount > 0; i++) {
      const light = lights[i];
      if (light.intensity === 0) continue;
      const reached = this.culling.reachedBy(light), { list, count } = reached;
      if (count === casters.count) {
        for (let k = 0; k < receiverCount; k++) this.addPair(light, receivers[k], reached);
        continue;
      }
      for (let k = 0; k < count; k++) {
        const panel = list[k] - casters.firstPanel;
        if (panel >= 0) this.addPair(light, receivers[panel], reached);
      }
    }
  }

  private addPair(light: Light, receiver: Receiver, reached: Slots): void {
    if (!receiver.faces(light)) return;
    const { frame } = this, firstRow = frame.count, firstNumber = frame.numberCount;
    const slots = this.culling.between(light, receiver, reached);
    this.stage.set(light, receiver);
    frame.reserveRows(slots.count);
    this.presetRows(slots);
    const hasBalls = frame.method === "composite" && this.scene.casters.ballCount > 0;
    this.addShapes(hasBalls ? this.addBalls(slots) : slots);
    frame.closePair(light, receiver, firstRow, firstNumber);
  }

  /** Where all may cast, rows mostly follow slots one to one, and a block copy names them faster. */
  private presetRows(candidates: Slots): void {
    const { frame } = this, { list, count } = candidates, { entities } = this.scene.casters;
    const pays = count > WORTH_A_COPY && this.culling.isEveryone(candidates);
    this.presetFrom = pays ? frame.count : -this.scene.casters.count;
    if (!pays) return;
    frame.slots.set(list.subarray(0, count), frame.count);
    frame.caster.set(entities.subarray(0, count), frame.count);
  }

  /**
   * Adds the balls that lie clear between light and plane, and returns all other slots. A tuned
   * loop: `Outline.addEllipse` for three equal axes at right angles, where the rotation drops out.
   */
  private addBalls({ list, count }: Slots): Slots {
    const { frame } = this, { bounds, entities, ballCount } = this.scene.casters;
    const { ux, uy, uz, u0, vx, vy, vz, v0, hx, hy, hz, h0, convergence } = this.stage.world;
    const { toX, toZ, halfWidth, halfDepth } = this.stage.receiver;
    // U and V split into a part along the plane, which gives these, and a part along its normal.
    const xx = toX[0] * toX[0] + toX[1] * toX[1] + toX[2] * toX[2];
    const xz = toX[0] * toZ[0] + toX[1] * toZ[1] + toX[2] * toZ[2];
    const zz = toZ[0] * toZ[0] + toZ[1] * toZ[1] + toZ[2] * toZ[2];
    const uUp = ux * hx + uy * hy + uz * hz, vUp = vx * hx + vy * hy + vz * hz;

    const others = this.leftOver.reset(count), { caster, slots, forms } = frame;
    const hasEdges = halfWidth < Infinity || halfDepth < Infinity;
    // An import is looked up anew at each use.
    const { presetFrom } = this, resting = 1 - 2 * ROUNDING, gentle = +GENTLE_PERSPECTIVE;
    let row = frame.count, at = frame.numberCount;
    forms.fill(ONE_ELLIPSE, row, row + Math.min(count, ballCount));
    const numbers = frame.numbers = grow(frame.numbers, at + ELLIPSE * Math.min(count, ballCount));
    for (let i = 0; i < count; i++) {
      const slot = list[i], from = BOUND * slot;
      if (slot >= ballCount) {
        others.list[others.count++] = slot;
        continue;
      }
      const x = bounds[from], y = bounds[from + 1], z = bounds[from + 2], radius = bounds[from + 3];
      const height = hx * x + hy * y + hz * z + h0;
      const w = 1 - convergence * height, wRadius = convergence * radius;
      if (height < radius * resting || w - wRadius < 0.001) {
        others.list[others.count++] = slot;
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
      if (wRadius > gentle * w) forms[row] |= STEEP;
      if (row !== presetFrom + slot) slots[row] = slot, caster[row] = entities[slot];
      row++;
    }
    frame.count = row;
    frame.numberCount = at;
    return others;
  }

  /**
   * A tuned loop: `addShape` for a shape whose whole cube lies clear between light and plane, over
   * the receiver. It is `Projection.setLocal` and the test of `Stage.enter` in one piece.
   */
  private addShapes({ list, count }: Slots): void {
    const { frame, stage } = this, { local, caster, receiver } = stage;
    const { poses, bounds, shapes, details, entities, ballCount, firstPanel } = this.scene.casters;
    const { ux, uy, uz, u0, vx, vy, vz, v0, hx, hy, hz, h0, convergence } = stage.world;
    const { halfWidth, halfDepth, allowance } = receiver, { forms, slots, caster: owners } = frame;
    const hasEdges = halfWidth < Infinity || halfDepth < Infinity;
    const end = frame.method === "composite" ? firstPanel : 0;
    local.numbers = frame.numbers = grow(frame.numbers, frame.numberCount + LONGEST_FORM * count);
    local.at = frame.numberCount;
    local.convergence = convergence;
    for (let i = 0; i < count; i++) {
      const slot = list[i], posed = slot - ballCount, at = POSE * posed;
      const outline = posed >= 0 && slot < end ? shapes[posed].outline : undefined;
      if (outline === undefined) {
        this.addShape(slot);
        continue;
      }
      let x = poses[at], y = poses[at + 1], z = poses[at + 2];
      local.ux = ux * x + uy * y + uz * z, local.vx = vx * x + vy * y + vz * z;
      let half = Math.abs(local.hx = hx * x + hy * y + hz * z);
      x = poses[at + 3], y = poses[at + 4], z = poses[at + 5];
      local.uy = ux * x + uy * y + uz * z, local.vy = vx * x + vy * y + vz * z;
      half += Math.abs(local.hy = hx * x + hy * y + hz * z);
      x = poses[at + 6], y = poses[at + 7], z = poses[at + 8];
      local.uz = ux * x + uy * y + uz * z, local.vz = vx * x + vy * y + vz * z;
      half += Math.abs(local.hz = hx * x + hy * y + hz * z);
      x = poses[at + 9], y = poses[at + 10], z = poses[at + 11];
      const u = local.u0 = ux * x + uy * y + uz * z + u0,
        v = local.v0 = vx * x + vy * y + vz * z + v0;
      const height = local.h0 = hx * x + hy * y + hz * z + h0, w = 1 - convergence * height;
      if (
        (height < half && height - half < -ROUNDING * bounds[BOUND * slot + 3]) ||
        w - convergence * half < 0.001 || height <= allowance ||
        // The cube's centre is inside every outline, so a shadow of it on the receiver settles that.
        (hasEdges && !(Math.abs(u) < halfWidth * w && Math.abs(v) < halfDepth * w))
      ) {
        this.addShape(slot);
        continue;
      }
      caster.detail = details[posed];
      local.form = 0;
      outline(local, caster);
      const row = frame.count++;
      forms[row] = local.form;
      if (row !== this.presetFrom + slot) slots[row] = slot, owners[row] = entities[slot];
    }
    frame.numberCount = local.at;
  }

  private addShape(slot: number): void {
    const { frame, stage } = this, { local, caster } = stage, lie = stage.enter(slot);
    if (lie === ABSENT || stage.missesReceiver()) return;
    local.form = 0;
    if (lie === CLEAR && frame.method !== "matrix") {
      if (!(frame.method === "classic" && this.outlineClassically(slot))) {
        caster.shape.outline?.(local, caster);
      }
    }
    frame.forms[frame.count] = local.form;
    frame.slots[frame.count] = slot;
    frame.caster[frame.count++] = this.scene.casters.entities[slot];
  }

  private outlineClassically(slot: number): boolean {
    const { caster, local } = this.stage;
    if (!caster.shape.classic) return false;
    caster.load(this.scene.casters, slot);
    return caster.shape.classic(local, caster.pose);
  }
}
