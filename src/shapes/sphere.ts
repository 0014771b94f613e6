import { addSpheroidDiscs, isRound, roundedProfile } from "./round-parts.ts";
import { definePrimitive, type Primitive } from "./shape.ts";

export const sphere: Primitive = definePrimitive({
  name: "sphere",
  component: "Sphere",
  solid: true,
  convex: true,
  sizes: { fields: ["radius", "radius", "radius"], factors: [1, 1, 1] },

  extent(span) {
    span.setSymmetric(Math.sqrt(span.x * span.x + span.y * span.y + span.z * span.z));
  },

  intersect(ray) {
    // The origin is the point nearest the centre, so the crossings lie evenly about it.
    const { ox, oy, oz, dx, dy, dz } = ray;
    const t = Math.sqrt((1 - ox * ox - oy * oy - oz * oz) / (dx * dx + dy * dy + dz * dz));
    ray.offer(-t, ox - t * dx, oy - t * dy, oz - t * dz);
    ray.offer(t, ox + t * dx, oy + t * dy, oz + t * dz);
  },

  tessellate: (out, circle) => out.revolve(circle, roundedProfile(circle, 1)),

  silhouette(out, circle, _body, light, plane) {
    addSpheroidDiscs(out, circle, 0, 1, light, plane);
    return out;
  },

  outline(out) {
    out.addSpheroid(0, 1);
  },

  classic(out, pose) {
    if (!isRound(pose, true)) return false;
    // Press the sphere into the horizontal disc through its centre: take "up" out of all three rows.
    const { hx, hy, hz } = out, squared = hx * hx + hy * hy + hz * hz;
    const uUp = (out.ux * hx + out.uy * hy + out.uz * hz) / squared;
    const vUp = (out.vx * hx + out.vy * hy + out.vz * hz) / squared;
    out.ux -= uUp * hx;
    out.uy -= uUp * hy;
    out.uz -= uUp * hz;
    out.vx -= vUp * hx;
    out.vy -= vUp * hy;
    out.vz -= vUp * hz;
    out.hx = out.hy = out.hz = 0;
    out.addSpheroid(0, 1);
    return true;
  },
});
