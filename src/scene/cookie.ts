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
    const x = u * columns - 0.5, y = v * rows - 0.5, left = Math.floor(x), top = Math.floor(y);
    let red = 0, green = 0, blue = 0;
    for (let corner = 0; corner < 4; corner++) {
      const column = left + (corner & 1), row = top + (corner >> 1);
      const at = 4 * (texelAt(row, rows, repeats) * columns + texelAt(column, columns, repeats));
      const weight = (1 - Math.abs(x - column)) * (1 - Math.abs(y - row)) * bytes[at + 3];
      red += weight * bytes[at];
      green += weight * bytes[at + 1];
      blue += weight * bytes[at + 2];
    }
    light[0] *= red / 255 ** 2;
    light[1] *= green / 255 ** 2;
    light[2] *= blue / 255 ** 2;
  }
}

/** `index` is at most one past either end. */
function texelAt(index: number, count: number, repeats: boolean): number {
  if (index < 0) return repeats ? count - 1 : 0;
  return index < count ? index : repeats ? 0 : count - 1;
}
