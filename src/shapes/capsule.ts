import { SEAM } from "../constants.ts";
import { addSpheroidDiscs, roundedProfile } from "./round-parts.ts";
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
    const { ox, oy, oz, dx, dy, dz } = ray, wall = 1 - cap;
    // Seen from above it is the unit circle, which most rays miss.
    const squared = dx * dx + dz * dz, aside = ox * dz - oz * dx;
    if (aside * aside > squared) return;
    const middle = -(ox * dx + oz * dz) / squared;
    const half = Math.sqrt(squared - aside * aside) / squared;
    for (let side = -1; side <= 1; side += 2) {
      const t = middle + side * half, isOnWall = Math.abs(oy + t * dy) <= wall + SEAM;
      ray.offer(isOnWall ? t : NaN, ox + t * dx, 0, oz + t * dz);
    }
    for (let end = -1; end <= 1; end += 2) {
      if (end * (oy + middle * dy) + half * Math.abs(dy) < wall) continue;
      // Stretch the cap back into a unit sphere, and start where the ray passes nearest its centre.
      const climb = dy / cap, height = (oy - end * wall) / cap, speed = squared + climb * climb;
      const shift = -(ox * dx + height * climb + oz * dz) / speed;
      const x = ox + shift * dx, y = height + shift * climb, z = oz + shift * dz;
      const root = Math.sqrt((1 - x * x - y * y - z * z) / speed);
      for (let side = -1; side <= 1; side += 2) {
        const t = side * root, rise = y + t * climb;
        ray.offer(rise * end >= -SEAM ? shift + t : NaN, x + t * dx, rise / cap, z + t * dz);
      }
    }
  },

  tessellate: (out, circle, { detail: cap }) => out.revolve(circle, roundedProfile(circle, cap)),

  silhouette(out, circle, body, light, plane) {
    const cap = body.detail, wall = 1 - cap;
    addSpheroidDiscs(out, circle, -wall, cap, light, plane);
    addSpheroidDiscs(out, circle, wall, cap, light, plane);
    if (plane) return out.revolve(circle, [1, -wall, 1, wall]);
    const { scratch: lines } = body;
    if (!findTangents(light, lines)) return out;
    for (let corner = 0; corner < 4; corner++) {
      out.addVertex(lines[corner & 2], corner % 3 ? wall : -wall, lines[corner | 1]);
    }
    return out.closePolygon(4);
  },

  outline(out, { detail: cap }) {
    const wall = 1 - cap;
    out.addSpheroid(-wall, cap);
    out.addSpheroid(wall, cap);
    const lines = out.locateLight();
    if (!findTangents(lines, lines)) return;
    // One call in a loop: four would not all be inlined, and would box their numbers.
    for (let corner = 0; corner < 4; corner++) {
      out.addPoint(lines[corner & 2], corner % 3 ? wall : -wall, lines[corner | 1]);
    }
  },
});

/**
 * Writes x and z of the two lines along which a homogeneous light grazes the wall. False if it is
 * inside that.
 */
function findTangents(light: Float64Array, out: Float64Array): boolean {
  const x = light[0], z = light[2], w = light[3], squared = x * x + z * z;
  if (!(squared > w * w)) return false;
  const along = w / squared, across = Math.sqrt(squared - w * w) / squared;
  out[0] = x * along - z * across;
  out[1] = z * along + x * across;
  out[2] = x * along + z * across;
  out[3] = z * along - x * across;
  return true;
}
