import { SEAM } from "../constants.ts";
import { CUBE_FACES } from "../geometry/cube.ts";
import { defineShape, type Shape, type Wedge } from "./shape.ts";

// A corner's bits 1, 2 and 4 say that its x, y and z are +1.

const side = (corner: number, axis: number): number => 2 * ((corner >> axis) & 1) - 1;

export const box: Shape = defineShape({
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

  outline: (out) => out.addCube(),

  wedgesAt(place, slack) {
    const wedge: Wedge = [];
    for (let face = 0; face < 6; face++) {
      const axis = face >> 1, outwards = side(face, 0), normal = [0, 0, 0];
      normal[axis] = outwards;
      if (outwards * place[axis] >= 1 - slack[axis]) wedge.push(normal);
    }
    return [wedge];
  },
});
