import { addSpheroidDiscs, intersectBand, roundedProfile } from "./round-parts.ts";
import { definePrimitive, type Primitive } from "./shape.ts";

/** Pressed into the cube, its caps are half spheroids. `detail` is their height. */
export const capsule: Primitive = definePrimitive({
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
    const band = ray.scratch, wall = 1 - cap;
    // The lower cap, the wall, the upper cap.
    for (let part = -1; part <= 1; part++) {
      band[0] = part * part / (cap * cap);
      band[1] = part * wall;
      band[2] = 1;
      band[3] = part < 0 ? -1 : part > 0 ? wall : -wall;
      band[4] = part > 0 ? 1 : part < 0 ? -wall : wall;
      intersectBand(ray, band);
    }
  },

  tessellate: (out, circle, { detail: cap }) => out.revolve(circle, roundedProfile(circle, cap)),

  silhouette(out, circle, { detail: cap }, light, plane) {
    const wall = 1 - cap;
    addSpheroidDiscs(out, circle, -wall, cap, light, plane);
    addSpheroidDiscs(out, circle, wall, cap, light, plane);
    return out.revolve(circle, [1, -wall, 1, wall]);
  },

  outline(out, { detail: cap }) {
    out.addSpheroid(cap - 1, cap);
    out.addSpheroid(1 - cap, cap);
    const light = out.locateLight(), x = light[0], z = light[2], w = light[3];
    // The ends of the two lines along which the light grazes the wall, if it is outside that.
    const squared = x * x + z * z, along = w / squared;
    const across = Math.sqrt(squared - w * w) / squared;
    for (let corner = 0; corner < 4 && across > 0; corner++) {
      const aside = corner < 2 ? across : -across;
      out.addPoint(x * along - z * aside, corner % 3 ? 1 - cap : cap - 1, z * along + x * aside);
    }
  },
});
