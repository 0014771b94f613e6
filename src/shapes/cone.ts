import { ALIKE, ROUNDING, SEAM } from "../constants.ts";
import { findTangents } from "../geometry/outline.ts";
import { areEquallyLong, areSquare, intersectCap } from "./round-parts.ts";
import type { Shape } from "./shape.ts";

/** The base is the unit disc at y = -1, and the apex is at y = 1. */
export const cone: Shape = {
  component: "Cone",
  solid: true,
  convex: true,

  fit({ Cone }, entity, fit) {
    const radius = Cone.radius[entity];
    fit.setHalfSizes(radius, Cone.height[entity] / 2, radius);
    return cone;
  },

  extent(span) {
    const rim = Math.sqrt(span.x * span.x + span.z * span.z);
    span.low = Math.min(span.y, -span.y - rim);
    span.high = Math.max(span.y, -span.y + rim);
  },

  intersect(ray) {
    const { ox, oz, dx, dz, quadratic } = ray;
    // The radius at the ray's height is r + t·dr, from 0 at the apex to 1 at the base.
    const r = (1 - ray.oy) / 2, dr = -ray.dy / 2;
    quadratic.a = dx * dx + dz * dz - dr * dr;
    quadratic.b = ox * dx + oz * dz - r * dr;
    quadratic.c = ox * ox + oz * oz - r * r;
    const roots = quadratic.solve();
    for (let i = 0; i < 2; i++) {
      const t = roots[i], radius = r + t * dr;
      // SEAM gives the apex a normal.
      if (radius >= 0 && radius <= 1 + SEAM) {
        ray.offer(t, ox + t * dx, radius / 2 + SEAM, oz + t * dz);
      }
    }
    // Along the axis the two roots meet in the apex, and rounding can lose both.
    const t = -r / dr, x = ox + t * dx, z = oz + t * dz;
    if (quadratic.a < 0 && x * x + z * z < ROUNDING * ROUNDING) ray.offer(t, 0, 1, 0);
    intersectCap(ray, -1, -1);
  },

  tessellate: (out, circle) => out.revolve(circle, [0, -1, 1, -1, 0, 1]),

  outline(out) {
    out.addSpheroid(-1, 0);
    out.addPoint(0, 1, 0);
    // The grazing planes pass through the apex, so move the light along its line to the apex until
    // it is in the base's plane. Its tangents to the base are theirs.
    const tangents = out.locateLight();
    tangents[3] = (tangents[3] - tangents[1]) / 2;
    if (!findTangents(tangents)) return;
    out.addPoint(tangents[0], -1, tangents[1]);
    out.addPoint(tangents[2], -1, tangents[3]);
  },

  classic(out, pose) {
    const upright = Math.hypot(out.hx, out.hz) <= ALIKE * Math.hypot(pose[0], pose[1], pose[2]) &&
      out.hy > 0 && areSquare(pose, 0, 3) && areSquare(pose, 3, 6);
    if (!upright || !areSquare(pose, 0, 6) || !areEquallyLong(pose, 0, 6)) return false;
    const light = out.locateLight(), level = Math.hypot(light[0], light[2]);
    const acrossX = level > 0 ? -light[2] / level : 0, acrossZ = level > 0 ? light[0] / level : 1;
    out.addSpheroid(-1, 0);
    out.addPoint(0, 1, 0);
    out.addPoint(acrossX, -1, acrossZ);
    out.addPoint(-acrossX, -1, -acrossZ);
    return true;
  },

  shader: `
    float r = (1.0 - o.y) * 0.5;
    float dr = -0.5 * d.y;
    vec2 t = roots(dot(d.xz, d.xz) - dr * dr, dot(o.xz, d.xz) - r * dr, dot(o.xz, o.xz) - r * r);
    for (int i = 0; i < 2; i++) {
      float radius = r + t[i] * dr;
      vec3 p = o + t[i] * d;
      if (radius >= 0.0 && radius <= 1.0 + SEAM) { offer(t[i], vec3(p.x, radius * 0.5 + SEAM, p.z)); }
    }
    offerCap(o, d, -1.0, -1.0);`,
};
