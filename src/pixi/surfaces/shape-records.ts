import { Grid } from "../../assets/grid.ts";
import { Mask } from "../../assets/mask.ts";
import { Mesh } from "../../assets/mesh.ts";
import type { Caster } from "../../scene/caster.ts";
import { BOUND } from "../../scene/casters.ts";
import type { Shape } from "../../shapes/shape.ts";
import type { Context } from "../context.ts";
import type { RecordWriter } from "../gpu/record.ts";
import { QUADRICS } from "../shaders/ray-tests.ts";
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

/** Writes the records of casters that shaders meet with rays. */
export class ShapeRecords {
  private readonly context: Context;
  // What is looked up by the name of the last shape.
  private shape: Shape | undefined = undefined;
  private kind = 0;
  private quadric: typeof QUADRICS[string] = undefined;

  constructor(context: Context) {
    this.context = context;
  }

  /** Adds that of a loaded caster, and returns its address. A soft light needs masks summed. */
  add(
    out: RecordWriter<typeof SHAPE>,
    id: number,
    caster: Caster,
    isForSoftLight: boolean,
  ): number {
    const { scene: { casters }, screen: { centre }, assets } = this.context, { bounds } = casters;
    const { inverse: m, pose, asset, shape } = caster, at = BOUND * id, isArt = casters.isArt(id);
    if (shape !== this.shape) this.lookUp(shape);
    const x = centre[0] - pose[9], y = centre[1] - pose[10], z = centre[2] - pose[11];
    const address = out.add();
    out.toX(m[0], m[1], m[2], m[0] * x + m[1] * y + m[2] * z)
      .toY(m[3], m[4], m[5], m[3] * x + m[4] * y + m[5] * z)
      .toZ(m[6], m[7], m[8], m[6] * x + m[7] * y + m[8] * z)
      .ball(
        bounds[at] - centre[0],
        bounds[at + 1] - centre[1],
        bounds[at + 2] - centre[2],
        bounds[at + 3],
      )
      .allowance(caster.allowance).caster(id).kind(this.kind).isFlat(isFlat(shape.name))
      .isConvex(shape.convex).isArt(isArt).facesLight(isArt && shape.hinged === true);
    if (asset instanceof Mask || asset instanceof Mesh || asset instanceof Grid) {
      const isSummed = isForSoftLight && asset instanceof Mask;
      const stored = isSummed ? assets.findSummed(asset) : assets.find(asset);
      out.detail(
        asset instanceof Grid ? asset.top : 0,
        stored.address,
        stored.columns,
        stored.rows,
      );
    } else if (this.quadric) out.detail(...this.quadric);
    else out.detail(caster.detail, 0, 0, 0);
    return address;
  }

  private lookUp(shape: Shape): void {
    this.shape = shape;
    this.kind = kindOf(shape.name);
    this.quadric = QUADRICS[shape.name];
  }
}
