import { vector } from "../geometry/vector.ts";
import type { Receiver } from "./receiver.ts";

/** A `Bounce` in world space, as the last run saw it. */
export class BounceFloor {
  entity = 0;
  /** Its place among the scene's bounce floors. */
  index = 0;
  /** The height of its plane. */
  y = 0;
  /** How much of each channel it throws back. */
  readonly colour: Float64Array = vector();
  spread = 0;
  height = 0;
  /** Its entity's receiver, if that has an edge. The floor then ends there. */
  receiver: Receiver | undefined = undefined;
  /** The scene's version in which anything but its colour last changed. */
  changedAt = 0;
}
