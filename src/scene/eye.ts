import { ALL_GROUPS } from "../constants.ts";
import { vector } from "../geometry/vector.ts";

/** An eye in world space, as the last run saw it. */
export class Eye {
  entity = 0;
  /** Its place among the scene's eyes. */
  index = 0;
  readonly position: Float64Array = vector();
  /** The level unit vector that it faces, or 0 if it faces straight up or down. */
  readonly forward: Float64Array = vector();
  /** The cosine of half its field, round the world's y axis. Under -1 if it sees every way. */
  cosAngle = 0;
  range = 0;
  groups: number = ALL_GROUPS;
  /** How far its position may be off through rounding. */
  allowance = 0;
}
