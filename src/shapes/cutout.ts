import type { Mask } from "../assets/mask.ts";
import { THIN } from "../constants.ts";
import { panel } from "./panel.ts";
import { definePrimitive, type Primitive } from "./shape.ts";

/** The cube's x runs along the mask's columns and its z down the rows. */
export const cutout: Primitive = definePrimitive({
  name: "cutout",
  component: "Cutout",
  solid: false,
  convex: false,

  fit({ Cutout }, entity, fit) {
    const id = Cutout.id[entity], mask = fit.assets.masks.get(id);
    const width = Cutout.width[entity], height = Cutout.height[entity];
    const basis = fit.startBasis(),
      { centreX = 0, centreY = 0, halfWidth = 0, halfHeight = 0 } = mask ?? {};
    // The cube holds only the part of the picture that the mask keeps.
    basis[0] = width * halfWidth;
    basis[7] = -height * halfHeight;
    basis[5] = THIN * width;
    basis[9] = (centreX - Cutout.anchorX[entity]) * width;
    basis[10] = (Cutout.anchorY[entity] - centreY) * height;
    if (!(width >= 0 && height >= 0) || (!mask && id !== 0)) fit.refuse();
    fit.asset = mask;
    return Cutout.faceLight[entity] === 0 ? cutout : facingCutout;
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
export const facingCutout: Primitive = definePrimitive({
  ...cutout,
  component: undefined,
  hinged: true,
});
