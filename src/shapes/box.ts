import { SEAM } from "../constants.ts";
import { CUBE, CUBE_FACES } from "../geometry/cube.ts";
import { ONE_POINT, type Outline } from "../geometry/outline.ts";
import type { Wedge } from "../geometry/wedges.ts";
import { definePrimitive, type Primitive } from "./shape.ts";

// A corner's bits 1, 2 and 4 say that its x, y and z are +1.

/**
 * The silhouette's corners in order, by the axes along which the light is outside it. Each is
 * given as the bits to flip in the corner nearest the light.
 */
const SILHOUETTES = [
  [],
  [0, 2, 6, 4],
  [0, 1, 5, 4],
  [0, 1, 5, 4, 6, 2],
  [0, 1, 3, 2],
  [0, 1, 3, 2, 6, 4],
  [0, 2, 3, 1, 5, 4],
];

const side = (corner: number, axis: number): number => 2 * ((corner >> axis) & 1) - 1;

export const box: Primitive = definePrimitive({
  name: "box",
  component: "Box",
  solid: true,
  convex: true,
  sizes: { fields: ["width", "height", "depth"], factors: [0.5, 0.5, 0.5] },

  extent(span) {
    span.setSymmetric(Math.abs(span.x) + Math.abs(span.y) + Math.abs(span.z));
  },

  intersect(ray) {
    const { ox, oy, oz, dx, dy, dz } = ray, half = 1 + SEAM;
    // Where the ray enters and leaves each pair of faces. Along a pair both are infinite, with the
    // signs that say whether it runs between them.
    const x = 1 / dx < 0 ? -half : half, x0 = (-x - ox) / dx, x1 = (x - ox) / dx;
    const y = 1 / dy < 0 ? -half : half, y0 = (-y - oy) / dy, y1 = (y - oy) / dy;
    const z = 1 / dz < 0 ? -half : half, z0 = (-z - oz) / dz, z1 = (z - oz) / dz;
    const enter = Math.max(x0, y0, z0), leave = Math.min(x1, y1, z1);
    if (!(enter <= leave)) return;
    const entering = enter > ray.tMin, t = entering ? enter : leave, outwards = entering ? -1 : 1;
    const onX = t === (entering ? x0 : x1), onY = !onX && t === (entering ? y0 : y1);
    ray.offer(t, onX ? outwards * x : 0, onY ? outwards * y : 0, onX || onY ? 0 : outwards * z);
  },

  tessellate(out) {
    for (let corner = 0; corner < 8; corner++) {
      out.addVertex(side(corner, 0), side(corner, 1), side(corner, 2));
    }
    for (const [a, b, c, d] of CUBE_FACES) {
      out.addTriangle(a, b, c);
      out.addTriangle(a, c, d);
    }
    return out;
  },

  outline(out) {
    const light = out.locateLight(), x = light[0], y = light[1], z = light[2], w = light[3];
    const outside = +(Math.abs(x) > w) | +(Math.abs(y) > w) << 1 | +(Math.abs(z) > w) << 2;
    const nearest = +(x > 0) | +(y > 0) << 1 | +(z > 0) << 2;
    if (outside === 7) return outlineHexagon(out, nearest);
    const flips = SILHOUETTES[outside];
    for (let i = 0; i < flips.length; i++) {
      const corner = nearest ^ flips[i];
      out.addPoint(side(corner, 0), side(corner, 1), side(corner, 2));
    }
  },

  wedgesAt(place, allowances) {
    const wedge: Wedge = [];
    for (let face = 0; face < 6; face++) {
      const axis = face >> 1, outwards = side(face, 0), normal = [0, 0, 0];
      normal[axis] = outwards;
      if (outwards * place[axis] >= 1 - allowances[axis]) wedge.push(normal);
    }
    return [wedge];
  },

  cover(beam, _body, out) {
    beam.coverBox(CUBE, out);
    return true;
  },
});

/** The usual silhouette: three corners that run round the nearest one, then their opposites. */
function outlineHexagon(out: Outline, nearest: number): void {
  const { numbers, at, u0, v0, convergence } = out, w0 = 1 - convergence * out.h0;
  const x = side(nearest, 0), y = side(nearest, 1), z = side(nearest, 2);
  const ux = x * out.ux, vx = x * out.vx, wx = x * out.hx * convergence;
  const uy = y * out.uy, vy = y * out.vy, wy = y * out.hy * convergence;
  const uz = z * out.uz, vz = z * out.vz, wz = z * out.hz * convergence;
  for (let corner = 0; corner < 3; corner++) {
    const alongX = corner < 2 ? -1 : 1, alongY = corner < 1 ? 1 : -1, to = at + 2 * corner;
    const u = uz + alongY * uy + alongX * ux, v = vz + alongY * vy + alongX * vx;
    const w = wz + alongY * wy + alongX * wx, scale = 1 / (w0 - w), opposite = 1 / (w0 + w);
    numbers[to] = (u0 + u) * scale;
    numbers[to + 1] = (v0 + v) * scale;
    numbers[to + 6] = (u0 - u) * opposite;
    numbers[to + 7] = (v0 - v) * opposite;
  }
  out.at = at + 12;
  out.form = 6 * ONE_POINT;
}
