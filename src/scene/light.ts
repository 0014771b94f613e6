import { vector } from "../geometry/vector.ts";
import type { Cookie } from "./cookie.ts";
import { Source } from "./source.ts";

/** A light in world space, as the last run saw it. */
export class Light extends Source {
  readonly isEye = false;
  /** A spot's half-angle, and the outer fraction of it over which the spot fades. Else both are 0. */
  angle = 0;
  feather = 0;
  /** Its falloff is (1 - t²) to the `power`, where t runs from 0 at `inner` to 1 at its range. */
  inner = 0;
  power = 2;
  cookie: Cookie | undefined = undefined;
  intensity = 0;
  readonly colour: Float64Array = vector();

  /** The scene's version in which it last moved, or a caster within its reach changed. */
  touchedAt = 0;
  /** The version in which its emission last changed, which alone redoes no shadow. */
  paintedAt = 0;
}
