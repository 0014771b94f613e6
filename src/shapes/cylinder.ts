import { intersectCap, outlineWall } from "./round-parts.ts";
import type { Shape } from "./shape.ts";
import { tube } from "./tube.ts";

export const cylinder: Shape = {
  component: "Cylinder",
  solid: true,
  convex: true,

  fit({ Cylinder }, entity, fit) {
    const radius = Cylinder.radius[entity];
    fit.setHalfSizes(radius, Cylinder.height[entity] / 2, radius);
    return Cylinder.hollow[entity] ? tube : cylinder;
  },

  extent: (span, body) => tube.extent(span, body),

  intersect(ray, body) {
    intersectCap(ray, 1, 1);
    intersectCap(ray, -1, -1);
    tube.intersect(ray, body);
  },

  tessellate: (out, circle) => out.revolve(circle, [0, -1, 1, -1, 1, 1, 0, 1]),

  outline(out) {
    out.addSpheroid(-1, 0);
    out.addSpheroid(1, 0);
    outlineWall(out, 1);
  },

  shader: `
    offerCap(o, d, 1.0, 1.0);
    offerCap(o, d, -1.0, -1.0);
    offerWall(o, d, 1.0);`,
};
