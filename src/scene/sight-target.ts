import { vector } from "../geometry/vector.ts";

/** A `SightTarget` in world space, as the last run saw it. */
export class SightTarget {
  entity = 0;
  /** Its place among the scene's targets. */
  index = 0;
  /** Where eyes look: its entity's position, raised by `SightTarget.y`. */
  readonly position: Float64Array = vector();
}
