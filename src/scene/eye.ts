import { Source } from "./source.ts";

/** An eye in world space, as the last run saw it. What would hide a carried lamp hides it. */
export class Eye extends Source {
  readonly isEye = true;
  override carried = true;
}
