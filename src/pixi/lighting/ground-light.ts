import type { Context } from "../context.ts";
import type { Draw } from "../gpu/draw.ts";
import type { Code } from "../gpu/drawing.ts";
import { type Drawable, type Pass, TRANSPARENT } from "../gpu/pass.ts";
import type { Target } from "../gpu/target.ts";
import { pieceDrawing } from "../shaders/grounds.ts";
import { transmittanceByLists, transmittanceByMask } from "../shaders/transmittance.ts";
import type { Grounds } from "../surfaces/grounds.ts";
import { MaskAtlas } from "./polygons/mask-atlas.ts";
import { ALL_LISTS, NO_LISTS, SHAPE_LISTS, type ShownLight } from "./shown-light.ts";

/** The most that one light adds to a half float, so that dozens of such do not overflow it. */
const MOST_IN_HALF_FLOATS = 1000;
/** The sum at which ten bits are full, where a GPU draws no floats. */
const MOST_IN_TEN_BITS = 4;
/** No light is as strong as this. */
const NO_LIMIT = 1e30;

export interface GroundLightStyle {
  /** Without it, each channel's sum is cut at 1. */
  brightens: boolean;
  /** For a view that lights solids in the same image as its grounds. */
  gBuffer?: Target;
  /** For a view that draws anti-aliased solids over its grounds. */
  isUnderSolids?: boolean;
  /** What else its features read. */
  alsoReads?: readonly Target[];
}

/** Adds up the light on the grounds, piece by piece, in the target `groundLight`. */
export class GroundLight {
  readonly target: Target;
  /** The shadow masks, and then the light. */
  readonly passes: readonly Pass[];
  /** Those of the second pass, to which a view may add. */
  readonly draws: Drawable[];
  private readonly atlas: MaskAtlas;
  private readonly byPolygons: Draw;
  private readonly throughGlass: Draw;
  private readonly byHardLists: Draw;
  private readonly bySoftLists: Draw;
  private readonly bySoftShapes: Draw;

  constructor(
    context: Context,
    grounds: Grounds,
    { brightens, gBuffer, alsoReads = [] }: GroundLightStyle,
  ) {
    const { device, features } = context, isWide = brightens && device.drawsFloats;
    const reads = gBuffer ? [grounds.ids, gBuffer, ...alsoReads] : [grounds.ids];
    const most = isWide ? MOST_IN_HALF_FLOATS : brightens ? MOST_IN_TEN_BITS : NO_LIMIT;
    context.constants.uMostLight = [most];
    context.constants.uLightScale = [brightens && !isWide ? 1 / most : 1];
    this.target = device.createTarget("groundLight", isWide ? "rgba16float" : "rgb10a2unorm");
    this.atlas = new MaskAtlas(context, reads, gBuffer !== undefined);
    const drawWith = (name: string, transmittance: () => Code): Draw =>
      device.createDraw(() => pieceDrawing(name, transmittance(), features, gBuffer !== undefined));
    this.draws = [
      this.byPolygons = drawWith("light by polygons", () => transmittanceByMask(features, false)),
      this.throughGlass = drawWith(
        "light through glass",
        () => transmittanceByMask(features, true),
      ),
      this.byHardLists = drawWith(
        "hard light by lists",
        () => transmittanceByLists(features, "hard"),
      ),
      this.bySoftLists = drawWith(
        "soft light by lists",
        () => transmittanceByLists(features, "soft"),
      ),
      this.bySoftShapes = drawWith(
        "soft light past shapes",
        () => transmittanceByLists(features, "soft", false),
      ),
    ];
    this.throughGlass.isPossible = () => features.hasHardLights && features.hasGlass;
    this.byHardLists.isPossible = () => features.hasHardLights;
    this.bySoftLists.isPossible = this.bySoftShapes.isPossible = () => features.hasSoftLights;
    this.passes = [this.atlas.pass, {
      name: "ground light",
      reads: [...reads, this.atlas.target],
      writes: this.target,
      clear: TRANSPARENT,
      draws: this.draws,
      isNeeded: () => grounds.all.length > 0,
    }];
  }

  /** `crowdOut` has to turn a light to its lists, since the atlas has no room for it. */
  update(lights: readonly ShownLight[], crowdOut: (light: ShownLight) => void): void {
    const { byPolygons, throughGlass, byHardLists, bySoftLists, bySoftShapes } = this;
    this.atlas.update(lights, crowdOut);
    for (const draw of [byPolygons, throughGlass, byHardLists, bySoftLists, bySoftShapes]) {
      draw.quads.restart();
    }
    for (const { pieces, source } of lights) {
      byPolygons.quads.append(pieces[NO_LISTS]);
      (source.radius > 0 ? bySoftShapes : throughGlass).quads.append(pieces[SHAPE_LISTS]);
      (source.radius > 0 ? bySoftLists : byHardLists).quads.append(pieces[ALL_LISTS]);
    }
  }
}
