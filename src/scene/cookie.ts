import type { CookieImage } from "../assets/image.ts";
import type { Ray } from "../geometry/ray.ts";

/** A light's picture, laid out in the world. */
export class Cookie {
  image: CookieImage;
  /** A sun's image tiles its plane. A lamp's is dark beyond its border. */
  repeats = false;
  /**
   * Two rows of four, whose dot products with (x, y, z, 1) give u and v. Both run from 0 to 1 across
   * the image, from its top left.
   */
  readonly toImage: Float64Array = new Float64Array(8);

  constructor(image: CookieImage) {
    this.image = image;
  }

  /** Multiplies `light` by the image's colour at the ray's origin, read between texel centres. */
  filter({ ox, oy, oz }: Ray, light: Float64Array): void {
    const { toImage: m, repeats } = this, { columns, rows, bytes } = this.image;
    let u = m[0] * ox + m[1] * oy + m[2] * oz + m[3], v = m[4] * ox + m[5] * oy + m[6] * oz + m[7];
    if (repeats) {
      u -= Math.floor(u);
      v -= Math.floor(v);
    }
    if (!(u >= 0 && u <= 1 && v >= 0 && v <= 1)) return void light.fill(0);
    const x = u * columns - 0.5,
      y = v * rows - 0.5,
      left = Math.floor(x) | 0,
      top = Math.floor(y) | 0;
    const first = texelAt(left, columns, repeats), second = texelAt(left + 1, columns, repeats);
    const upper = columns * texelAt(top, rows, repeats);
    const lower = columns * texelAt(top + 1, rows, repeats);
    const a = 4 * (upper + first), b = 4 * (upper + second);
    const c = 4 * (lower + first), d = 4 * (lower + second);
    const across = x - left, down = y - top;
    const alphaA = bytes[a + 3],
      alphaB = bytes[b + 3],
      alphaC = bytes[c + 3],
      alphaD = bytes[d + 3];
    // Mixing whole numbers by their differences leaves an even image exact.
    for (let i = 0; i < 3; i++) {
      const atA = bytes[a + i] * alphaA, atC = bytes[c + i] * alphaC;
      const above = atA + (bytes[b + i] * alphaB - atA) * across;
      const below = atC + (bytes[d + i] * alphaD - atC) * across;
      light[i] *= (above + (below - above) * down) / 255 ** 2;
    }
  }
}

/** `index` is at most one past either end. */
function texelAt(index: number, count: number, repeats: boolean): number {
  if (index < 0) return repeats ? count - 1 : 0;
  return index < count ? index : repeats ? 0 : count - 1;
}
