import { Cookie } from "../scene/cookie.ts";
import type { Light } from "../scene/light.ts";
import { type Lattice, SAMPLES } from "./lattice.ts";

/** What shapes a light's emission without moving it: its falloff, its cone's edge and its cookie. */
export class EmissionCopy {
  /**
   * A sun's is moved to the nearest sixteenth of a step, which is as finely as the floor's samples
   * follow any shadow. Clouds that drift slowly then change it only every few frames.
   */
  cookie: Cookie | undefined = undefined;
  private inner = 0;
  private power = 0;
  private feather = 0;

  /** False if it is as it was. */
  follow({ cookie, inner, power, feather }: Light, lattice: Lattice): boolean {
    const isSame = inner === this.inner && power === this.power && feather === this.feather &&
      cookie?.image === this.cookie?.image;
    this.inner = inner;
    this.power = power;
    this.feather = feather;
    if (!cookie) this.cookie = undefined;
    return (cookie !== undefined && this.followCookie(cookie, lattice)) || !isSame;
  }

  private followCookie({ image, repeats, toImage: m }: Cookie, { step }: Lattice): boolean {
    const own = this.cookie ??= new Cookie(image);
    own.image = image;
    own.repeats = repeats;
    let hasMoved = false;
    for (let i = 0; i < m.length; i++) {
      const isOffset = i % 4 === 3;
      const grain = repeats && isOffset ? step / SAMPLES * Math.hypot(m[i - 3], m[i - 1]) : 0;
      const value = grain > 0 ? grain * Math.round(m[i] / grain) : m[i];
      hasMoved ||= value !== own.toImage[i];
      own.toImage[i] = value;
    }
    return hasMoved;
  }
}
