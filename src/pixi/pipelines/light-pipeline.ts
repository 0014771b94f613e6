import type * as PIXI from "pixi.js";
import type { Eye } from "../../scene/eye.ts";
import { Art } from "../art/art.ts";
import { FinePicture } from "../art/fine-picture.ts";
import type { Context } from "../context.ts";
import type { Pass } from "../gpu/pass.ts";
import { Lighting } from "../lighting/lighting.ts";
import { groundBrightness, lightOutput, UNCHANGED } from "../shaders/brightness.ts";
import type { SheetSource } from "../sprites/sheet.ts";
import { createBox, emptyBox, includeBox, isEmptyBox } from "../surfaces/boxes.ts";
import { Grounds } from "../surfaces/grounds.ts";
import { Fading } from "./fading.ts";
import type { Pipeline } from "./pipeline.ts";
import { Scenery } from "./scenery.ts";
import { SurfaceNormals } from "./surface-normals.ts";

/** A `LightLayer`'s options, as they are at each draw. */
export interface LightSettings {
  readonly maxBrightness: number;
  readonly spill: number;
  readonly eyes: readonly number[];
  readonly unseen: number;
  readonly smooth: boolean;
  readonly bands: number;
  readonly surfaceNormals: PIXI.Container | null;
  readonly cutaway: boolean;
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
 * Draws a `LightLayer`. Grounds, solids, what is fading and art put their brightness into the target
 * `picture`, each over the last, and that then multiplies Pixi's target.
 */
export class LightPipeline implements Pipeline {
  readonly passes: readonly Pass[];
  private readonly context: Context;
  private readonly settings: LightSettings;
  private readonly sources: LightSources;
  private readonly grounds: Grounds;
  private readonly normals: SurfaceNormals;
  private readonly scenery: Scenery;
  private readonly fading: Scenery;
  private readonly art: Art;
  private readonly finePicture: FinePicture;
  private readonly lighting: Lighting;
  /** Round the solids, their rims and the art in view. */
  private readonly standing = createBox();
  private readonly nothing = createBox();

  constructor(context: Context, settings: LightSettings, sources: LightSources) {
    const { device, scene, features, wholeImage } = context;
    this.context = context;
    this.settings = settings;
    this.sources = sources;
    for (const name of ["uMaxBrightness", "uUnseen", "uBands", "uCutaway"]) {
      device.createUniform(name);
    }
    const grounds = this.grounds = new Grounds(context, false);
    const { target: normals } = this.normals = new SurfaceNormals(context);
    const isWhole = (id: number): boolean =>
      sources.shows(id) && scene.casters.alphas[id] === 1 && !scene.casters.receiverOf(id);
    const { solids: { gBuffer } } = this.scenery = new Scenery(context, isWhole);
    const fading = new Fading(context, sources.shows, [normals]);
    this.fading = fading.scenery;
    const art = this.art = new Art(context, sources.art);
    const fine = this.finePicture = new FinePicture(context);
    this.lighting = new Lighting(
      context,
      grounds,
      { brightens: true, gBuffer, alsoReads: [normals, ...fading.targets] },
      this.art.family,
    );

    const { onGrounds } = this.lighting, picture = device.createTarget("picture", "rgb10a2unorm");
    const showsAny = (): boolean => grounds.all.length > 0 || !isEmptyBox(this.standing);
    const artReads = [gBuffer, art.ranks, ...fading.targets];
    this.passes = [
      grounds.pass,
      this.normals.pass,
      this.scenery.pass,
      ...fading.passes,
      ...onGrounds.passes,
      art.rankPass,
      {
        name: "brightness",
        reads: [grounds.ids, onGrounds.target, normals, ...artReads],
        writes: picture,
        clear: BARE,
        draws: [
          device.createDraw(() => groundBrightness(features), {
            quads: grounds.tiles.groundRuns,
          }),
          ...this.scenery.draws,
          fading.overlay,
          fine.unlessUsed(art.draw),
        ],
        isNeeded: showsAny,
      },
      {
        name: "output",
        reads: [picture],
        draws: [
          device.createDraw(() => lightOutput("picture", features.isSmooth), { quads: wholeImage }),
        ],
        isNeeded: () => showsAny() && !fine.isUsed,
      },
      ...fine.createPasses(picture, art.draw, artReads),
    ];
  }

  findFeatures(): void {
    const { features, scene } = this.context, { eyes, spill, surfaceNormals } = this.settings;
    features.follow(scene, eyes.length > 0);
    features.isSmooth = this.settings.smooth && this.context.grid.cellSize > 0;
    features.hasArtPlanes ||= this.sources.art.hasPlanes;
    features.hasNormalMaps ||= this.sources.art.hasNormalMaps;
    features.hasBands ||= this.settings.bands > 0;
    features.hasSpill ||= spill > 0;
    features.hasFade ||= scene.hasFade;
    features.hasSurfaceNormals ||= surfaceNormals !== null;
  }

  update(): void {
    const { grounds, scenery, fading, art, lighting, standing, settings } = this;
    const { device, features: { hasFade } } = this.context, { spill, cutaway } = settings;
    const { uMaxBrightness, uUnseen, uBands, uCutaway } = device.uniforms;
    uMaxBrightness[0] = settings.maxBrightness;
    uUnseen[0] = settings.eyes.length > 0 ? settings.unseen : 1;
    uBands[0] = settings.bands;
    uCutaway[0] = +cutaway;

    this.normals.update(settings.surfaceNormals);
    if (hasFade) grounds.leaveOutFading();
    grounds.update();
    emptyBox(standing);
    scenery.find(spill, standing);
    if (hasFade) fading.find(spill, standing);
    art.find();
    this.finePicture.update(!art.draw.isEmpty, settings.smooth);
    includeBox(standing, art.lights.box);

    lighting.update(standing, uUnseen[0] < 1 ? this.sources.findEyes() : []);
    const mayBeHidden = isEmptyBox(standing) ? this.nothing : lighting.region;
    scenery.solids.hideBehind(grounds, mayBeHidden, lighting.regionVersion);
    scenery.light(lighting, cutaway);
    if (hasFade) {
      fading.solids.hideBehind(grounds, this.nothing, 0);
      fading.light(lighting, cutaway);
    }
    art.lights.update(lighting);
  }

  prepareForScene(): void {
    this.scenery.solids.prepareForScene(this.sources.shows);
  }
}
