import { SEAM } from "../constants.ts";
import { findTangents } from "../geometry/outline.ts";
import { addSpheroidDiscs, intersectWall, roundedProfile } from "./round-parts.ts";
import { defineShape, type Shape } from "./shape.ts";

/** Pressed into the cube, its caps are half spheroids. `detail` is their height. */
export const capsule: Shape = defineShape({
  name: "capsule",
  component: "Capsule",
  solid: true,
  convex: true,

  fit({ Capsule }, entity, fit) {
    const radius = Capsule.radius[entity], height = Capsule.height[entity];
    fit.setHalfSizes(radius, radius + height / 2, radius);
    if (radius < 0 || height < 0) fit.refuse();
    fit.detail = radius / fit.halfSizes[1];
    return capsule;
  },

  extent(span, { detail: cap }) {
    const { x, y, z } = span;
    span.setSymmetric(Math.sqrt(x * x + cap * cap * y * y + z * z) + (1 - cap) * Math.abs(y));
  },

  intersect(ray, { detail: cap }) {
    const { ox, oz, dx, dz, quadratic } = ray;
    ray.scratch[0] = 1 - cap;
    intersectWall(ray);
    for (let end = -1; end <= 1; end += 2) {
      // Stretch the cap back into a unit sphere, and start where the ray passes nearest its centre.
      const dy = ray.dy / cap, oy = (ray.oy - end * (1 - cap)) / cap;
      quadratic.a = dx * dx + dy * dy + dz * dz;
      const shift = -(ox * dx + oy * dy + oz * dz) / quadratic.a;
      const x = ox + shift * dx, y = oy + shift * dy, z = oz + shift * dz;
      quadratic.b = 0;
      quadratic.c = x * x + y * y + z * z - 1;
      const roots = quadratic.solve();
      for (let i = 0; i < 2; i++) {
        const t = roots[i], rise = y + t * dy;
        if (rise * end >= -SEAM) ray.offer(shift + t, x + t * dx, rise / cap, z + t * dz);
      }
    }
  },

  tessellate: (out, circle, { detail: cap }) => out.revolve(circle, roundedProfile(circle, cap)),

  silhouette(out, circle, { detail: cap }, light, plane) {
    const wall = 1 - cap;
    addSpheroidDiscs(out, circle, -wall, cap, light, plane);
    addSpheroidDiscs(out, circle, wall, cap, light, plane);
    if (plane) return out.revolve(circle, [1, -wall, 1, wall]);
    if (!findTangents(light)) return out;
    out.addVertex(light[0], -wall, light[1]);
    out.addVertex(light[0], wall, light[1]);
    out.addVertex(light[2], wall, light[3]);
    out.addVertex(light[2], -wall, light[3]);
    return out.closePolygon(4);
  },

  outline(out, { detail: cap }) {
    out.addSpheroid(cap - 1, cap);
    out.addSpheroid(1 - cap, cap);
    // The ends of the two lines along which the light grazes the wall, if it is outside it.
    const tangents = out.locateLight();
    if (!findTangents(tangents)) return;
    for (let corner = 0; corner < 4; corner++) {
      const line = corner & 2, end = ((corner + 1) & 2) - 1;
      out.addPoint(tangents[line], end * (1 - cap), tangents[line + 1]);
    }
  },
});
