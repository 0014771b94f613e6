import { ALL_GROUPS } from "../constants.ts";
import { vector } from "../geometry/vector.ts";

/** A light in world space, as the last run saw it. */
export class Light {
  entity = 0;
  /** Its place among the scene's lights. */
  index = 0;
  /** Homogeneous: (x, y, z, 1), or for a directional light the unit vector towards it and 0. */
  readonly position: Float64Array = new Float64Array(4);
  /** The unit axis of a spot's cone. */
  readonly axis: Float64Array = vector();
  /** The cosine of a spot's half-angle. Under -1 for a light that shines every way. */
  cosAngle = 0;
  /** A spot's half-angle, and the outer share of it over which the spot fades. Else both are 0. */
  angle = 0;
  feather = 0;
  range = 0;
  /** The source's radius; for a directional light, that of its disc at distance 1. */
  radius = 0;
  intensity = 0;
  readonly colour: Float64Array = vector();
  groups: number = ALL_GROUPS;
  carried = false;
  /** How far its position may be off through rounding. */
  allowance = 0;

  // The scene's versions in which it last changed.
  /** In anything but colour and intensity. */
  movedAt = 0;
  /** That, or a caster within its reach did. While this stays, so do its shadows. */
  touchedAt = 0;
  /** In colour or intensity. */
  paintedAt = 0;
}
