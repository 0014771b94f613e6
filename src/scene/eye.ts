import { vector } from "../geometry/vector.ts";
import { Light } from "./light.ts";

/**
 * An eye in world space, as the last run saw it. It is hidden from a point as a carried lamp would
 * be. Its `cosAngle` is measured from `forward`, round the world's y axis alone.
 */
export class Eye extends Light {
  /** The level unit vector that it faces, or 0 if it faces straight up or down. */
  readonly forward: Float64Array = vector();

  constructor() {
    super();
    this.position[3] = 1;
    this.carried = true;
  }
}
