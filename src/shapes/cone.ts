import { ALIKE, ROUNDING } from "../constants.ts";
import { outlineColumn } from "../geometry/column-outline.ts";
import { type Band, intersectBand, intersectCap, isRound } from "./round-parts.ts";
import { definePrimitive, type Primitive } from "./shape.ts";

const SIDE: Band = [-0.25, 1, 0, -1, 1];

/** The base is the unit disc at y = -1, and the apex is at y = 1. */
export const cone: Primitive = definePrimitive({
  name: "cone",
  component: "Cone",
  solid: true,
  convex: true,
  sizes: { fields: ["radius", "height", "radius"], factors: [1, 0.5, 1] },

  extent(span) {
    const rim = Math.sqrt(span.x * span.x + span.z * span.z);
    span.low = Math.min(span.y, -span.y - rim);
    span.high = Math.max(span.y, -span.y + rim);
  },

  intersect(ray) {
    intersectBand(ray, SIDE);
    // Along the axis the two roots meet in the apex, and rounding can lose both.
    const { dx, dy, dz } = ray, t = (1 - ray.oy) / dy, x = ray.ox + t * dx, z = ray.oz + t * dz;
    if (dx * dx + dz * dz < dy * dy / 4 && x * x + z * z < ROUNDING ** 2) ray.offer(t, 0, 1, 0);
    intersectCap(ray, -1, -1);
  },

  tessellate: (out, circle) => out.revolve(circle, [0, -1, 1, -1, 0, 1]),

  outline: (out) => outlineColumn(out, true),

  classic(out, pose, light) {
    const upright = Math.hypot(out.hx, out.hz) <= ALIKE * Math.hypot(pose[0], pose[1], pose[2]);
    if (!(upright && out.hy > 0 && isRound(pose, false))) return false;
    const radial = Math.hypot(light[0], light[2]);
    const acrossX = radial > 0 ? -light[2] / radial : 0,
      acrossZ = radial > 0 ? light[0] / radial : 1;
    out.addSpheroid(-1, 0);
    out.addPoint(0, 1, 0);
    out.addPoint(acrossX, -1, acrossZ);
    out.addPoint(-acrossX, -1, -acrossZ);
    return true;
  },
});
