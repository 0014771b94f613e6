import { GENTLE_PERSPECTIVE, ROUNDING } from "../constants.ts";
import type { Frame } from "../frame/frame.ts";
import { ABSENT, CLEAR, type Stage } from "../frame/stage.ts";
import { ELLIPSE } from "../geometry/ellipse.ts";
import { LONGEST_FORM, ONE_ELLIPSE, STEEP } from "../geometry/outline.ts";
import { grow } from "../grow.ts";
import { BOUND } from "../scene/casters.ts";
import type { Light } from "../scene/light.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import { Culling, Slots } from "./culling.ts";

/** The second half of a frame: from the scene to the table of shadows. */
export class Projector {
  private readonly scene: Scene;
  private readonly frame: Frame;
  private readonly stage: Stage;
  private readonly culling: Culling;
  private readonly leftOver = new Slots();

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
    const hasBalls = frame.method === "composite" && this.scene.casters.ballCount > 0;
    this.addShapes(hasBalls ? this.addBalls(slots) : slots);
    frame.closePair(light, receiver, firstRow, firstNumber);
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
    let row = frame.count, at = frame.numberCount;
    const numbers = frame.numbers = grow(frame.numbers, at + ELLIPSE * Math.min(count, ballCount));
    for (let i = 0; i < count; i++) {
      const slot = list[i], from = BOUND * slot;
      const x = bounds[from], y = bounds[from + 1], z = bounds[from + 2], radius = bounds[from + 3];
      const height = hx * x + hy * y + hz * z + h0;
      const w = 1 - convergence * height, wRadius = convergence * radius;
      if (slot >= ballCount || height < radius * (1 - 2 * ROUNDING) || w - wRadius < 0.001) {
        others.list[others.count++] = slot;
        continue;
      }
      const scale = 1 / w, gain = radius * radius / (w * w - wRadius * wRadius);
      const u = (ux * x + uy * y + uz * z + u0) * scale,
        v = (vx * x + vy * y + vz * z + v0) * scale;
      const p = uUp + u * convergence, q = vUp + v * convergence;
      const du = convergence * gain * p, dv = convergence * gain * q;
      const spreadX = gain * (xx + p * p) + du * du, spreadZ = gain * (zz + q * q) + dv * dv;
      const pastX = Math.abs(u + du) - halfWidth, pastZ = Math.abs(v + dv) - halfDepth;
      if ((pastX > 0 && pastX * pastX >= spreadX) || (pastZ > 0 && pastZ * pastZ >= spreadZ)) {
        continue;
      }
      numbers[at] = u + du;
      numbers[at + 1] = v + dv;
      numbers[at + 2] = spreadX;
      numbers[at + 3] = gain * (xz + p * q) + du * dv;
      numbers[at + 4] = spreadZ;
      at += ELLIPSE;
      forms[row] = wRadius > GENTLE_PERSPECTIVE * w ? ONE_ELLIPSE | STEEP : ONE_ELLIPSE;
      slots[row] = slot;
      caster[row++] = entities[slot];
    }
    frame.count = row;
    frame.numberCount = at;
    return others;
  }

  private addShapes({ list, count }: Slots): void {
    const { frame, stage } = this, { local, caster, receiver } = stage, { casters } = this.scene;
    const hasEdges = receiver.halfWidth < Infinity || receiver.halfDepth < Infinity;
    const outlined = frame.method !== "matrix", classic = frame.method === "classic";
    local.numbers = frame.numbers;
    local.at = frame.numberCount;
    for (let i = 0; i < count; i++) {
      const slot = list[i], lie = stage.enter(slot);
      if (lie === ABSENT || (hasEdges && stage.missesReceiver())) continue;
      local.form = 0;
      if (lie === CLEAR && outlined) {
        local.numbers = grow(local.numbers, local.at + LONGEST_FORM);
        if (!(classic && this.outlineClassically(slot))) caster.shape.outline?.(local, caster);
      }
      frame.forms[frame.count] = local.form;
      frame.slots[frame.count] = slot;
      frame.caster[frame.count++] = casters.entities[slot];
    }
    frame.numbers = local.numbers;
    frame.numberCount = local.at;
  }

  private outlineClassically(slot: number): boolean {
    const { caster, local } = this.stage;
    if (!caster.shape.classic) return false;
    caster.load(this.scene.casters, slot);
    return caster.shape.classic(local, caster.pose);
  }
}
