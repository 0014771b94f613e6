import { THIN } from "../constants.ts";
import { intersectCap } from "./round-parts.ts";
import { definePrimitive, type Primitive } from "./shape.ts";

export const disc: Primitive = definePrimitive({
  name: "disc",
  component: "Disc",
  solid: false,
  convex: true,
  sizes: { fields: ["radius", "radius", "radius"], factors: [1, THIN, 1] },

  extent(span) {
    span.setSymmetric(Math.sqrt(span.x * span.x + span.z * span.z));
  },

  intersect: (ray) => intersectCap(ray, 0, 1),

  tessellate(out, { segments, cos, sin }) {
    for (let i = 0; i < segments; i++) out.addVertex(cos[i], 0, sin[i]);
    return out.closePolygon(segments);
  },

  outline(out) {
    out.addSpheroid(0, 0);
  },
});
