import type { Mesh } from "../assets/mesh.ts";
import { SEAM } from "../constants.ts";
import { BOX } from "../geometry/box-tree.ts";
import { definePrimitive, type Primitive, type ShapeRay, type Span } from "./shape.ts";

const FEW_VERTICES = 64;

export const triangleMesh: Primitive = definePrimitive({
  name: "triangleMesh",
  component: "TriangleMesh",
  solid: false,
  convex: false,

  fit({ TriangleMesh }, entity, fit) {
    const id = TriangleMesh.id[entity], mesh = fit.assets.meshes.get(id), basis = fit.startBasis();
    if (mesh) basis.set(mesh.basis);
    else if (id !== 0) basis[0] = NaN;
    fit.asset = mesh;
    return triangleMesh;
  },

  extent(span, body) {
    const mesh = body.asset as Mesh, { positions: p, vertexCount } = mesh.surface;
    // A few vertices mostly show that it is sunk, and then no tree has to be built.
    const step = 3 * Math.ceil(vertexCount / FEW_VERTICES);
    span.clear();
    for (let at = 0; at < 3 * vertexCount; at += step) span.takeIn(p[at], p[at + 1], p[at + 2]);
    if (step > 3 && (span.low >= span.lowEnough || span.high <= span.highEnough)) widen(span, mesh);
  },

  intersect(ray, body) {
    const mesh = body.asset as Mesh, tree = mesh.tree(), { firsts, items } = tree;
    tree.startWalk();
    for (let leaf = tree.nextLeaf(ray); leaf >= 0; leaf = tree.nextLeaf(ray)) {
      for (let i = firsts[leaf]; i < firsts[leaf + 1]; i++) intersectTriangle(ray, mesh, items[i]);
      if (ray.found && ray.anyWillDo) return;
    }
  },

  tessellate: (_out, _circle, body) => (body.asset as Mesh).surface,
});

/** Takes in the vertices of each box that could widen the span on a side that is not yet enough. */
function widen(span: Span, mesh: Mesh): void {
  const { boxes, ends, firsts, items, nodeCount } = mesh.tree();
  const { positions: p, indices } = mesh.surface;
  for (let node = 0; node < nodeCount;) {
    let middle = 0, half = 0;
    for (let axis = 0, at = BOX * node; axis < 3; axis++, at++) {
      const along = axis === 0 ? span.x : axis === 1 ? span.y : span.z;
      middle += along * (boxes[at + 3] + boxes[at]) / 2;
      // The boxes are padded, and a flat side would have all of its own opened.
      half += Math.abs(along) * ((boxes[at + 3] - boxes[at]) / 2 - 2 * SEAM);
    }
    const mayWiden = (span.high <= span.highEnough && middle + half > span.high) ||
      (span.low >= span.lowEnough && middle - half < span.low);
    for (let i = 3 * firsts[node]; mayWiden && i < 3 * firsts[node + 1]; i++) {
      const at = 3 * indices[3 * items[i / 3 | 0] + i % 3];
      span.takeIn(p[at], p[at + 1], p[at + 2]);
    }
    node = mayWiden ? node + 1 : ends[node];
  }
}

/** Solves o + t·d = a + u·ab + v·ac by Cramer's rule. */
function intersectTriangle(ray: ShapeRay, mesh: Mesh, triangle: number): void {
  const { positions, indices } = mesh.surface, { dx, dy, dz } = ray;
  const a = 3 * indices[3 * triangle], b = 3 * indices[3 * triangle + 1];
  const c = 3 * indices[3 * triangle + 2];
  const ax = positions[a], ay = positions[a + 1], az = positions[a + 2];
  const bx = positions[b] - ax, by = positions[b + 1] - ay, bz = positions[b + 2] - az;
  const cx = positions[c] - ax, cy = positions[c + 1] - ay, cz = positions[c + 2] - az;
  const ox = ray.ox - ax, oy = ray.oy - ay, oz = ray.oz - az;
  const nx = by * cz - bz * cy, ny = bz * cx - bx * cz, nz = bx * cy - by * cx;
  const qx = oy * dz - oz * dy, qy = oz * dx - ox * dz, qz = ox * dy - oy * dx;
  const scale = 1 / (nx * dx + ny * dy + nz * dz);
  const u = -(qx * cx + qy * cy + qz * cz) * scale, v = (qx * bx + qy * by + qz * bz) * scale;
  const inside = +(u >= -SEAM) & +(v >= -SEAM) & +(u + v <= 1 + SEAM);
  ray.offer(inside ? -(nx * ox + ny * oy + nz * oz) * scale : NaN, nx, ny, nz);
}
