import type { Mesh } from "../assets/mesh.ts";
import { SEAM } from "../constants.ts";
import { BOX } from "../geometry/box-tree.ts";
import type { Ray } from "../geometry/ray.ts";
import { definePrimitive, type Primitive, type Span } from "./shape.ts";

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
    if (step === 3 || (span.low < span.lowEnough && span.high > span.highEnough)) return;
    widen(span, mesh, 0, 1);
    widen(span, mesh, 0, -1);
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

/**
 * Takes in the vertices under a node, the furthest along `side` times the span's vector first. It
 * passes over the boxes that cannot widen the span on that side.
 */
function widen(span: Span, mesh: Mesh, node: number, side: number): void {
  const { boxes, ends, firsts, items } = mesh.tree(), { positions: p, indices } = mesh.surface;
  for (let i = firsts[node]; i < firsts[node + 1]; i++) {
    for (let corner = 0; corner < 3; corner++) {
      const at = 3 * indices[3 * items[i] + corner];
      span.takeIn(p[at], p[at + 1], p[at + 2]);
    }
  }
  if (ends[node] === node + 1) return;
  const { x, y, z } = span, left = node + 1, right = ends[left], a = BOX * left, b = BOX * right;
  const farX = side * x < 0 ? 0 : 3, farY = side * y < 0 ? 1 : 4, farZ = side * z < 0 ? 2 : 5;
  const ofLeft = side * (x * boxes[a + farX] + y * boxes[a + farY] + z * boxes[a + farZ]);
  const ofRight = side * (x * boxes[b + farX] + y * boxes[b + farY] + z * boxes[b + farZ]);
  // The boxes are padded, and a flat side would have all of its own opened.
  const padding = 2 * SEAM * (Math.abs(x) + Math.abs(y) + Math.abs(z));
  for (let turn = 0; turn < 2; turn++) {
    if (side > 0 ? span.high > span.highEnough : span.low < span.lowEnough) return;
    const isLeft = ofLeft > ofRight === (turn === 0), best = side > 0 ? span.high : -span.low;
    if ((isLeft ? ofLeft : ofRight) > best + padding) {
      widen(span, mesh, isLeft ? left : right, side);
    }
  }
}

/** Solves o + t·d = a + u·ab + v·ac by Cramer's rule. */
function intersectTriangle(ray: Ray, mesh: Mesh, triangle: number): void {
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
