import { vec3 } from "gl-matrix";
import { ROUNDING } from "../../constants.ts";
import { magnitude, vector } from "../../geometry/vector.ts";
import type { Receiver } from "../../scene/receiver.ts";
import { Rectangle } from "../rectangle.ts";
import type { Screen } from "../screen.ts";
import { Footprint } from "./footprint.ts";

/** In world lengths. It stands for the horizon, and still gives finite squares. */
const ENDLESS = 1e12;

/** A receiver that is in view. */
export class ShownReceiver extends Footprint {
  receiver!: Receiver;
  /** The index of its `Ground`. */
  ground = 0;
  /** Takes (x, z, 1) in receiver space to a homogeneous pixel, by rows. */
  readonly toScreen: Float64Array = new Float64Array(9);
  private readonly inward = vector();

  /** False if it is not in view after all. */
  show(receiver: Receiver, screen: Screen): boolean {
    const { pixels, box } = this, { origin, axisX, axisZ, halfWidth, halfDepth } = receiver;
    this.receiver = receiver;
    screen.boundReceiver(pixels, receiver, this.toScreen);
    pixels.pad(1);
    if (!pixels.snapInto(screen.whole) || !this.setPlane(receiver.normal, origin)) return false;
    if (halfWidth < Infinity) this.addSides(receiver.toX, halfWidth);
    if (halfDepth < Infinity) this.addSides(receiver.toZ, halfDepth);
    if (Math.min(halfWidth, halfDepth) === Infinity) this.addHorizon();
    for (let i = 0; i < 3; i++) {
      const half = Math.abs(axisX[i]) * Math.min(halfWidth, ENDLESS) +
        Math.abs(axisZ[i]) * Math.min(halfDepth, ENDLESS);
      box[i] = origin[i] - half;
      box[3 + i] = origin[i] + half;
    }
    return true;
  }

  /** Writes a world box round its points in the window. */
  writeBoxInView(out: Float64Array): Float64Array {
    const tiles = new Rectangle();
    tiles.setTilesOf(this.pixels);
    this.bound(out, this.box, tiles);
    return out;
  }

  /** Whether another lies in the same plane, facing either way. */
  isCoplanarWith({ normal, origin, allowance }: Receiver): boolean {
    const own = this.receiver;
    const apart = vec3.dot(own.normal, origin) - vec3.dot(own.normal, own.origin);
    return 1 - vec3.dot(own.normal, normal) ** 2 < ROUNDING ** 2 &&
      Math.abs(apart) <= Math.max(own.allowance, allowance);
  }

  private addSides(across: Float64Array, half: number): void {
    const { origin, allowance } = this.receiver, reach = half + allowance * magnitude(across) / 2;
    this.addSide(across, origin, reach);
    this.addSide(vec3.negate(this.inward, across) as Float64Array, origin, reach);
  }
}

/** In one plane a front is seen before a back, and then as `Receiver.liesOver` says. Those come last. */
export function byPrecedence(a: ShownReceiver, b: ShownReceiver): number {
  return +a.isFront - +b.isFront || (a.receiver.liesOver(b.receiver) ? 1 : -1);
}
