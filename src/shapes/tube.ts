import { outlineColumn } from "../geometry/column-outline.ts";
import { HOLED } from "../geometry/outline.ts";
import { type Band, intersectBand } from "./round-parts.ts";
import { definePrimitive, type Primitive } from "./shape.ts";

const WALL: Band = [0, 0, 1, -1, 1];

/** A hollow `Cylinder`: the wall alone. */
export const tube: Primitive = definePrimitive({
  name: "tube",
  solid: false,
  convex: false,

  extent(span) {
    span.setSymmetric(Math.sqrt(span.x * span.x + span.z * span.z) + Math.abs(span.y));
  },

  intersect: (ray) => intersectBand(ray, WALL),

  tessellate: (out, circle) => out.revolve(circle, [1, -1, 1, 1]),

  outline(out) {
    outlineColumn(out, false);
    // Light passes where the two ellipses overlap.
    out.form |= HOLED;
  },
});
