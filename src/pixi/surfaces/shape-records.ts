import { Grid } from "../../assets/grid.ts";
import { Mask } from "../../assets/mask.ts";
import { Mesh } from "../../assets/mesh.ts";
import type { Caster } from "../../scene/caster.ts";
import { BOUND } from "../../scene/casters.ts";
import type { Context } from "../context.ts";
import type { RecordWriter } from "../gpu/record.ts";
import { kindOf, type SHAPE } from "../shaders/shapes.ts";

/** The CPU goes through this many triangles in a few milliseconds. */
const MOST_TRIANGLES = 8192;

/** Whether a shape lies in its cube's plane y = 0. */
export function isFlat(name: string): boolean {
  return name === "cutout" || name === "disc" || name === "triangle";
}

/** Whether it is a mesh whose triangles take at least `pixelsEach`, so that faces cost less than rays. */
export function isCoarseMesh({ screen, scene }: Context, id: number, pixelsEach: number): boolean {
  const { assets, bounds } = scene.casters, mesh = assets[id];
  if (!(mesh instanceof Mesh) || mesh.surface.triangleCount > MOST_TRIANGLES) return false;
  const ball = bounds.subarray(BOUND * id), side = 2 * ball[3] / screen.pixelSizeAt(ball);
  return side * side >= pixelsEach * mesh.surface.triangleCount;
}

/** Adds the record of a loaded caster, and returns its address. A soft light needs masks summed. */
export function addShape(
  shape: RecordWriter<typeof SHAPE>,
  { scene: { casters }, screen: { centre }, assets }: Context,
  id: number,
  caster: Caster,
  isForSoftLight: boolean,
): number {
  const { inverse: m, pose, asset, shape: { name, convex } } = caster, at = BOUND * id;
  const { bounds } = casters, isArt = casters.isArt(id);
  const x = centre[0] - pose[9], y = centre[1] - pose[10], z = centre[2] - pose[11];
  const stored = asset instanceof Mask
    ? isForSoftLight ? assets.findSummed(asset) : assets.find(asset)
    : asset instanceof Mesh || asset instanceof Grid
    ? assets.find(asset)
    : undefined;
  const address = shape.add(), detail = asset instanceof Grid ? asset.top : caster.detail;
  shape
    .ball(
      bounds[at] - centre[0],
      bounds[at + 1] - centre[1],
      bounds[at + 2] - centre[2],
      bounds[at + 3],
    )
    .toX(m[0], m[1], m[2], m[0] * x + m[1] * y + m[2] * z)
    .toY(m[3], m[4], m[5], m[3] * x + m[4] * y + m[5] * z)
    .toZ(m[6], m[7], m[8], m[6] * x + m[7] * y + m[8] * z)
    .detail(detail, stored?.address ?? 0, stored?.columns ?? 0, stored?.rows ?? 0)
    .isArt(isArt).facesLight(isArt && caster.shape.hinged === true)
    .caster(id).kind(kindOf(name)).allowance(caster.allowance).isFlat(isFlat(name)).isConvex(
      convex,
    );
  return address;
}
