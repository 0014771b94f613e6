import { SEAM } from "../constants.ts";
import { box } from "./box.ts";
import { definePrimitive, type Primitive } from "./shape.ts";

/** A flat rectangle: what a `ShadowReceiver` is to the receivers behind it. */
export const panel: Primitive = definePrimitive({
  name: "panel",
  solid: false,
  convex: true,

  extent(span) {
    span.setSymmetric(Math.abs(span.x) + Math.abs(span.z));
  },

  intersect(ray) {
    const t = -ray.oy / ray.dy, x = ray.ox + t * ray.dx, z = ray.oz + t * ray.dz;
    if (Math.abs(x) <= 1 + SEAM && Math.abs(z) <= 1 + SEAM) ray.offer(t, 0, 1, 0);
  },

  tessellate: (out) => out.addRectangle(-1, -1, 1, 1),

  outline(out) {
    out.addPoint(-1, 0, -1);
    out.addPoint(1, 0, -1);
    out.addPoint(1, 0, 1);
    out.addPoint(-1, 0, 1);
  },

  // A light in its plane belongs to its front, as if it were the top of a box.
  wedgesAt: ([x, y, z], allowances, body) =>
    Math.abs(y) > allowances[1] ? [] : box.wedgesAt!(
      Float64Array.of(x, 1, z),
      Float64Array.of(allowances[0], 0, allowances[2]),
      body,
    ),
});
