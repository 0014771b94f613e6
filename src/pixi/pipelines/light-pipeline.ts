import type * as PIXI from "pixi.js";
import type { Eye } from "../../scene/eye.ts";
import { Art } from "../art/art.ts";
import type { Context } from "../context.ts";
import { type Pass, TRANSPARENT } from "../gpu/pass.ts";
import { Lighting } from "../lighting/lighting.ts";
import { TileLights } from "../lighting/tile-lights.ts";
import { groundBrightness, lightOutput, UNCHANGED } from "../shaders/brightness.ts";
import { ONE_ROUND } from "../shaders/g-buffer.ts";
import { sceneryDrawing } from "../shaders/scenery.ts";
import type { SheetSource } from "../sprites/sheet.ts";
import { createBox, includeBox, isEmptyBox } from "../surfaces/boxes.ts";
import { Grounds } from "../surfaces/grounds.ts";
import { Rims } from "../surfaces/rims.ts";
import { Solids } from "../surfaces/solids.ts";
import type { Pipeline } from "./pipeline.ts";

/** A `LightLayer`'s options, as they are at each draw. */
export interface LightSettings {
  readonly maxBrightness: number;
  readonly spill: number;
  readonly eyes: readonly number[];
  readonly unseen: number;
  readonly smooth: boolean;
  readonly bands: number;
}

/** What else a `LightLayer` hands to its pipeline. */
export interface LightSources {
  art: SheetSource;
  shows(caster: number): boolean;
  /** Those of its eyes that the last run had. */
  findEyes(): readonly Eye[];
}

const BARE: PIXI.RgbaArray = [UNCHANGED, UNCHANGED, UNCHANGED, 1];

/**
 * Draws a `LightLayer`. Grounds, solids and art put their brightness into the target `picture`, each
 * over the last, and that then multiplies Pixi's target.
 */
export class LightPipeline implements Pipeline {
  readonly passes: readonly Pass[];
  private readonly context: Context;
  private readonly settings: LightSettings;
  private readonly sources: LightSources;
  private readonly grounds: Grounds;
  private readonly solids: Solids;
  private readonly rims: Rims;
  private readonly art: Art;
  private readonly lighting: Lighting;
  private readonly tileLights: TileLights;
  /** Round the solids, their rims and the art in view. */
  private readonly standing = createBox();
  private readonly nothing = createBox();

  constructor(context: Context, settings: LightSettings, sources: LightSources) {
    const { device, features, grid, wholeImage } = context;
    this.context = context;
    this.settings = settings;
    this.sources = sources;
    for (const name of ["uMaxBrightness", "uUnseen", "uBands"]) device.createUniform(name);
    const grounds = this.grounds = new Grounds(context, false);
    const { gBuffer } = this.solids = new Solids(context, ONE_ROUND, sources.shows);
    this.rims = new Rims(context);
    this.art = new Art(context, sources.art);
    this.lighting = new Lighting(context, grounds, { brightens: true, gBuffer }, this.art.family);
    this.tileLights = new TileLights(context);

    const { onGrounds } = this.lighting, picture = device.createTarget("picture", "rgb10a2unorm");
    const showsAny = (): boolean => grounds.all.length > 0 || !isEmptyBox(this.standing);
    const output = (isSmooth: boolean): Pass => ({
      name: isSmooth ? "smooth output" : "output",
      reads: [picture],
      draws: [device.createDraw(lightOutput("picture", isSmooth), { quads: wholeImage })],
      isNeeded: () => showsAny() && isSmooth === (settings.smooth && grid.hasCells),
    });
    this.passes = [
      grounds.pass,
      {
        name: "G-buffer",
        reads: [],
        writes: gBuffer,
        clear: TRANSPARENT,
        draws: this.solids.draws,
      },
      ...onGrounds.passes,
      {
        name: "brightness",
        reads: [grounds.ids, onGrounds.target, gBuffer],
        writes: picture,
        clear: BARE,
        draws: [
          device.createDraw(groundBrightness, { quads: grounds.tiles.groundRuns }),
          device.createDraw(() => sceneryDrawing(features), this.tileLights.tables),
          this.art.draw,
        ],
        isNeeded: showsAny,
      },
      output(false),
      output(true),
    ];
  }

  findFeatures(): void {
    const { features, scene } = this.context, { eyes, spill } = this.settings;
    features.follow(scene, eyes.length > 0);
    features.hasSpill ||= spill > 0;
  }

  update(): void {
    const { grounds, solids, rims, art, lighting, standing, settings } = this;
    const { uMaxBrightness, uUnseen, uBands } = this.context.device.uniforms;
    uMaxBrightness[0] = settings.maxBrightness;
    uUnseen[0] = settings.eyes.length > 0 ? settings.unseen : 1;
    uBands[0] = settings.bands;

    grounds.update();
    solids.update();
    rims.update(solids, settings.spill);
    art.find();
    standing.set(solids.tiles.box);
    includeBox(standing, rims.tiles.box);
    includeBox(standing, art.box);

    lighting.update(standing, uUnseen[0] < 1 ? this.sources.findEyes() : []);
    const stands = !isEmptyBox(standing);
    solids.hideBehind(
      grounds,
      stands ? lighting.region : this.nothing,
      2 * lighting.regionVersion + +stands,
    );
    const version = lighting.version + solids.version + rims.version;
    this.tileLights.update(lighting.lights, solids.tiles, version, rims.tiles, settings.spill);
    art.light(lighting);
  }

  prepareForScene(): void {
    this.solids.prepareForScene();
  }
}
