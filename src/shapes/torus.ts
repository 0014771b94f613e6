import { DOUBLE_EPSILON } from "../constants.ts";
import { definePrimitive, type Primitive } from "./shape.ts";

const ROOT_STEPS = 60;

/**
 * Its outer radius is 1, and `detail` is the tube's fraction of that. In the cube y is stretched by
 * 1 / `detail`, which `extent` and `intersect` undo.
 */
export const torus: Primitive = definePrimitive({
  name: "torus",
  component: "Torus",
  solid: true,
  convex: false,

  fit({ Torus }, entity, fit) {
    const ring = Torus.radius[entity], tube = Torus.tube[entity];
    fit.setHalfSizes(ring + tube, tube, ring + tube);
    if (ring < 0 || tube < 0) fit.refuse();
    fit.detail = tube / (ring + tube);
    return torus;
  },

  extent(span, { detail: tube }) {
    const radial = Math.sqrt(span.x * span.x + span.z * span.z);
    span.setSymmetric(
      (1 - tube) * radial + Math.sqrt(tube * tube * radial * radial + span.y * span.y),
    );
  },

  intersect(ray, { detail: tube, scratch: turns }) {
    const ring = 1 - tube, speed = Math.sqrt(ray.dx ** 2 + (ray.dy * tube) ** 2 + ray.dz ** 2);
    const dx = ray.dx / speed, dy = ray.dy * tube / speed, dz = ray.dz / speed;
    const shift = -(ray.ox * dx + ray.oy * tube * dy + ray.oz * dz);
    const ox = ray.ox + shift * dx, oy = ray.oy * tube + shift * dy, oz = ray.oz + shift * dz;
    const nearest = ox * ox + oy * oy + oz * oz;
    if (!(nearest < 1)) return;

    // The surface is a quartic s⁴ + p·s² + q·s + r along the ray. Its closed form loses thin tubes
    // to rounding, so it only tells where the quartic turns: between turns lies one root at most.
    turns[0] = 2 * (nearest + ring * ring * (2 * dy * dy - 1) - tube * tube);
    turns[1] = 8 * ring * ring * oy * dy;
    findTurns(turns);

    let inside = false;
    for (let piece = 1; piece < 5; piece++) {
      let low = turns[piece - 1], high = turns[piece], s = high;
      // Newton's method on the squared distance from the ring, kept between `low` and `high`.
      for (let step = 0; step < ROOT_STEPS; step++) {
        const x = ox + s * dx, y = oy + s * dy, z = oz + s * dz, radial = Math.sqrt(x * x + z * z);
        const gap = (radial - ring) ** 2 + y * y - tube * tube;
        const outward = radial > 0 ? 1 - ring / radial : 0;
        if (gap < 0 === inside) {
          if (step === 0) break;
          low = s;
        } else high = s;
        const newton = gap / (2 * (outward * (x * dx + z * dz) + y * dy));
        if (Math.abs(newton) < DOUBLE_EPSILON || step === ROOT_STEPS - 1) {
          // This is `ray.offer`. So rare a call would not be inlined, and would box its arguments.
          const t = (s + shift) / speed;
          if (t > ray.tMin && t < ray.tMax) {
            ray.tMax = t;
            ray.nx = outward * x;
            ray.ny = y * tube;
            ray.nz = outward * z;
            ray.found = true;
          }
          inside = !inside;
          break;
        }
        s = s - newton > low && s - newton < high ? s - newton : (low + high) / 2;
      }
    }
  },

  tessellate(out, circle, { detail: tube }) {
    const profile: number[] = [];
    for (let step = 0; step <= circle.segments; step++) {
      const i = step % circle.segments;
      // A tube thicker than the ring meets itself on the axis, inside the solid.
      profile.push(Math.max(0, 1 - tube + tube * circle.cos[i]), circle.sin[i]);
    }
    return out.revolve(circle, profile);
  },
});

/**
 * Replaces p and q by five ascending values of s: one outside the torus at each end, and between them
 * the roots of the quartic's slope, 4·s³ + 2·p·s + q, by Cardano's formula or Viète's.
 */
function findTurns(turns: Float64Array): void {
  const third = turns[0] / 6, half = turns[1] / 8, excess = half * half + third ** 3;
  if (excess >= 0) {
    const root = Math.sqrt(excess);
    turns[1] = turns[2] = turns[3] = Math.cbrt(root - half) - Math.cbrt(root + half);
  } else {
    const size = Math.sqrt(-third);
    const angle = Math.acos(Math.max(-1, Math.min(1, half / (third * size)))) / 3;
    for (let i = 1; i <= 3; i++) turns[i] = 2 * size * Math.cos(angle + i * 2 * Math.PI / 3);
  }
  turns[0] = -2;
  turns[4] = 2;
}
