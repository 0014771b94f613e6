import type { Mask } from "../assets/mask.ts";
import { THIN } from "../constants.ts";
import { panel } from "./panel.ts";
import { defineShape, type Fit, type Shape } from "./shape.ts";

/** The cube's x runs along the mask's columns and its z down the rows. */
export const cutout: Shape = defineShape({
  name: "cutout",
  component: "Cutout",
  solid: false,
  convex: false,

  fit({ Cutout }, entity, fit) {
    const id = Cutout.id[entity], mask = fit.assets.masks.get(id);
    const width = Cutout.width[entity], height = Cutout.height[entity];
    const basis = fit.startBasis();
    basis[0] = width >= 0 && (mask || id === 0) ? width : NaN;
    basis[7] = height >= 0 ? -height : NaN;
    basis[5] = THIN * width;
    basis[9] = -Cutout.anchorX[entity] * width;
    basis[10] = Cutout.anchorY[entity] * height;
    return fitMask(fit, mask, Cutout.faceLight[entity] !== 0);
  },

  extent: panel.extent,

  intersect(ray, body) {
    const mask = body.asset as Mask, t = -ray.oy / ray.dy;
    const column = (ray.ox + t * ray.dx + 1) / 2 * mask.columns;
    const row = (ray.oz + t * ray.dz + 1) / 2 * mask.rows;
    const inside = column >= 0 && column < mask.columns && row >= 0 && row < mask.rows;
    ray.offer(inside && mask.isOpaque(column | 0, row | 0) ? t : NaN, 0, 1, 0);
  },

  tessellate: (_out, _circle, body) => (body.asset as Mask).rectangles(),
});

/** A `Cutout` with `faceLight`. */
export const facingCutout: Shape = defineShape({
  ...cutout,
  component: undefined,
  hinged: true,
});

/**
 * Finishes a fit whose basis takes the whole picture, from (0, 0, 0) at its top left to (1, 0, 1),
 * by narrowing it to the part that the mask keeps. With no mask it comes out empty.
 */
export function fitMask(fit: Fit, mask: Mask | undefined, faceLight: boolean): Shape {
  const { basis } = fit;
  for (let i = 0; i < 3; i++) {
    if (mask) basis[9 + i] += basis[i] * mask.centreX + basis[6 + i] * mask.centreY;
    basis[i] *= mask ? mask.halfWidth : 0;
    basis[6 + i] *= mask ? mask.halfHeight : 0;
  }
  fit.asset = mask;
  return faceLight ? facingCutout : cutout;
}
