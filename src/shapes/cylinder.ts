import { outlineColumn } from "../geometry/column-outline.ts";
import type { Wedge } from "../geometry/wedges.ts";
import { intersectCap } from "./round-parts.ts";
import { definePrimitive, type Primitive } from "./shape.ts";
import { tube } from "./tube.ts";

export const cylinder: Primitive = definePrimitive({
  name: "cylinder",
  component: "Cylinder",
  solid: true,
  convex: true,
  sizes: {
    fields: ["radius", "height", "radius"],
    factors: [1, 0.5, 1],
    variant: { flag: "hollow", shape: tube },
  },

  extent: tube.extent,

  intersect(ray, body) {
    intersectCap(ray, 1, 1);
    intersectCap(ray, -1, -1);
    tube.intersect(ray, body);
  },

  tessellate: (out, circle) => out.revolve(circle, [0, -1, 1, -1, 1, 1, 0, 1]),

  outline: (out) => outlineColumn(out, false),

  wedgesAt([x, y, z], allowances) {
    const radial = Math.hypot(x, z),
      near = Math.hypot(x * allowances[0], z * allowances[2]),
      wedge: Wedge = [];
    if (radial > 1 + near) return [];
    if (radial >= 1 - near) wedge.push([x, 0, z]);
    if (Math.abs(y) >= 1 - allowances[1]) wedge.push([0, y, 0]);
    return [wedge];
  },
});
