import { outlineColumn } from "../geometry/column-outline.ts";
import { intersectCap } from "./round-parts.ts";
import { defineShape, type Shape } from "./shape.ts";
import { tube } from "./tube.ts";

export const cylinder: Shape = defineShape({
  name: "cylinder",
  component: "Cylinder",
  solid: true,
  convex: true,
  sizes: {
    fields: ["radius", "height", "radius"],
    factors: [1, 0.5, 1],
    variant: { flag: "hollow", shape: tube },
  },

  extent: (span, body) => tube.extent(span, body),

  intersect(ray, body) {
    intersectCap(ray, 1, 1);
    intersectCap(ray, -1, -1);
    tube.intersect(ray, body);
  },

  tessellate: (out, circle) => out.revolve(circle, [0, -1, 1, -1, 1, 1, 0, 1]),

  outline: (out) => outlineColumn(out, false),
});
