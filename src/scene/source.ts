import { ALL_GROUPS } from "../constants.ts";
import { vector } from "../geometry/vector.ts";

/** The `cosAngle` of a source that has no cone or field. It is under any cosine. */
export const ALL_ROUND = -2;

/** What lights and eyes share: a place in the world that casters can hide from a point. */
export abstract class Source {
  abstract readonly isEye: boolean;
  entity = 0;
  /** Its place among the scene's lights, or among its eyes. */
  index = 0;
  /** Homogeneous: (x, y, z, 1), or for a directional light the unit vector towards it and 0. */
  readonly position: Float64Array = new Float64Array(4);
  /** The unit axis of a spot's cone. An eye's is horizontal, or 0 if it faces straight up or down. */
  readonly axis: Float64Array = vector();
  /** The cosine of the half-angle round `axis`, or `ALL_ROUND`. An eye's ignores height. */
  cosAngle = 0;
  range = 0;
  /** The radius of its disc; for a directional light, at distance 1. An eye's is 0. */
  radius = 0;
  groups: number = ALL_GROUPS;
  /** Whether its entity, its descendants and its ancestors' own shapes leave it unhidden. */
  carried = false;
  /** How far its position may be off through rounding. */
  allowance = 0;
  /** The scene's version in which any of the above last changed. */
  movedAt = 0;
}
