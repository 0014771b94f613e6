import { Mesh } from "../assets/mesh.ts";
import { ROUNDING } from "../constants.ts";
import { ENDLESS, type PairProjection, SUNK } from "../frame/pair-projection.ts";
import type { Circle } from "../geometry/circle.ts";
import { TriangleList } from "../geometry/triangle-list.ts";
import { grow } from "../grow.ts";
import { panel } from "../shapes/panel.ts";
import type { Primitive } from "../shapes/shape.ts";
import { type Clipper, CORNER } from "./clipper.ts";

/** Joins a vertex's outcode: it lies in the plane or under it. A face of such casts nothing. */
const GROUNDED = 1 << 30;

/** Sends a caster's triangles through the projection: the matrix method, and every other's fallback. */
export class FaceProjector {
  private readonly projection: PairProjection;
  private readonly circle: Circle;
  private readonly scratch = new TriangleList();
  /** The last tessellation of each shape, which the next caster of its kind can often use. */
  private readonly tessellations = new Map<Primitive, { detail: number; surface: TriangleList }>();
  private readonly plane = new Float64Array(4);
  /** In the caster's cube. */
  private light: Float64Array = new Float64Array(4);
  private corners: Float64Array = new Float64Array(0);
  private codes: Int32Array = new Int32Array(0);
  /** By vertex: its index in the output, or -1. */
  private written: Int32Array = new Int32Array(0);

  constructor(projection: PairProjection, circle: Circle) {
    this.projection = projection;
    this.circle = circle;
  }

  /** Adds the shadow of the caster that entered the projection, with that `placement`. */
  add(out: Clipper, placement: number, trySilhouette: boolean): void {
    const { caster, light } = this.projection, { asset } = caster;
    const shape = caster.shape as Primitive, place = this.light = caster.placeOf(light);
    const plane = placement & SUNK ? this.findPlane() : undefined;
    // From outside, a closed mesh casts as a solid does.
    const shell = asset instanceof Mesh && !caster.cubeHolds(light) ? asset.shell() : undefined;
    let silhouette: TriangleList | undefined;
    if (trySilhouette) {
      silhouette = shell
        ? shell.silhouette(this.scratch.clear(), place, plane)
        : shape.silhouette?.(this.scratch.clear(), this.circle, caster, place, plane);
    }
    const surface = silhouette ?? shell?.surface ?? this.tessellate(shape);
    this.projectVertices(out, surface, silhouette !== undefined && plane !== undefined);
    const isSolid = shape.solid || shell !== undefined;
    // A panel has been moved clear of a light on it, which belongs to its front.
    const mayTouchLight = !isSolid && (placement & ENDLESS) !== 0 && shape !== panel;
    this.addFaces(out, surface, isSolid && !silhouette, mayTouchLight);
  }

  /** The receiver's plane in the cube, raised a hair so that no cut with it rounds to under it. */
  private findPlane(): Float64Array {
    const { plane } = this, { local, allowance } = this.projection;
    plane[0] = local.hx;
    plane[1] = local.hy;
    plane[2] = local.hz;
    plane[3] = local.h0 - ROUNDING * allowance;
    return plane;
  }

  private tessellate(shape: Primitive): TriangleList {
    const { caster } = this.projection;
    if (caster.asset) return shape.tessellate(this.scratch.clear(), this.circle, caster);
    let last = this.tessellations.get(shape);
    if (!last) this.tessellations.set(shape, last = { detail: NaN, surface: new TriangleList() });
    if (last.detail !== caster.detail) {
      shape.tessellate(last.surface.clear(), this.circle, caster);
      last.detail = caster.detail;
    }
    return last.surface;
  }

  private projectVertices(
    out: Clipper,
    { positions, vertexCount }: TriangleList,
    hasCut: boolean,
  ): void {
    // A cut lies in the plane, and casts all the same.
    const allowance = hasCut ? 0 : this.projection.allowance;
    const { ux, uy, uz, u0, vx, vy, vz, v0, hx, hy, hz, h0, convergence } = this.projection.local;
    const corners = this.corners = grow(this.corners, CORNER * vertexCount);
    const codes = this.codes = grow(this.codes, vertexCount);
    const written = this.written = grow(this.written, vertexCount);
    for (let i = 0, at = 0; i < vertexCount; i++, at += CORNER) {
      const x = positions[3 * i], y = positions[3 * i + 1], z = positions[3 * i + 2];
      const height = hx * x + hy * y + hz * z + h0;
      corners[at] = ux * x + uy * y + uz * z + u0;
      corners[at + 1] = vx * x + vy * y + vz * z + v0;
      corners[at + 2] = 1 - convergence * height;
      corners[at + 3] = height;
      codes[i] = out.outcode(corners, at) | (height <= allowance ? GROUNDED : 0);
      written[i] = -1;
    }
  }

  /** Every ray into a solid meets a lit face first, so with `litOnly` the others are left out. */
  private addFaces(
    out: Clipper,
    surface: TriangleList,
    litOnly: boolean,
    mayTouchLight: boolean,
  ): void {
    const { indices, triangleCount } = surface, { corners, codes, written } = this;
    for (let at = 0; at < 3 * triangleCount; at += 3) {
      const a = indices[at], b = indices[at + 1], c = indices[at + 2];
      if (codes[a] & codes[b] & codes[c]) continue;
      if ((litOnly || mayTouchLight) && !this.isSeen(surface, at, litOnly)) continue;
      if ((codes[a] | codes[b] | codes[c]) & ~GROUNDED) {
        const polygon = out.startPolygon(3);
        for (let i = 0; i < CORNER; i++) {
          polygon[i] = corners[CORNER * a + i];
          polygon[CORNER + i] = corners[CORNER * b + i];
          polygon[2 * CORNER + i] = corners[CORNER * c + i];
        }
        out.addPolygon(3);
        continue;
      }
      if (written[a] < 0) written[a] = out.addVertex(corners, CORNER * a);
      if (written[b] < 0) written[b] = out.addVertex(corners, CORNER * b);
      if (written[c] < 0) written[c] = out.addVertex(corners, CORNER * c);
      if ((written[a] | written[b] | written[c]) >= 0) {
        out.addTriangle(written[a], written[b], written[c]);
      }
    }
  }

  /** Whether the light sees a face: its front if `frontOnly`, else either side but not its edge. */
  private isSeen({ positions: p, indices }: TriangleList, at: number, frontOnly: boolean): boolean {
    const { light } = this, w = light[3];
    const a = 3 * indices[at], b = 3 * indices[at + 1], c = 3 * indices[at + 2];
    const bx = p[b] - p[a], by = p[b + 1] - p[a + 1], bz = p[b + 2] - p[a + 2];
    const cx = p[c] - p[a], cy = p[c + 1] - p[a + 1], cz = p[c + 2] - p[a + 2];
    const nx = by * cz - bz * cy, ny = bz * cx - bx * cz, nz = bx * cy - by * cx;
    const ahead = nx * (light[0] - w * p[a]) + ny * (light[1] - w * p[a + 1]) +
      nz * (light[2] - w * p[a + 2]);
    if (frontOnly) return ahead > 0;
    const { inverse: m, allowance } = this.projection.caster;
    const length = Math.sqrt(
      (m[0] * nx + m[3] * ny + m[6] * nz) ** 2 + (m[1] * nx + m[4] * ny + m[7] * nz) ** 2 +
        (m[2] * nx + m[5] * ny + m[8] * nz) ** 2,
    );
    // Swelling may have moved the face by an allowance more.
    return Math.abs(ahead) >
      (Math.max(allowance, this.projection.light.allowance) + allowance) * w * length;
  }
}
