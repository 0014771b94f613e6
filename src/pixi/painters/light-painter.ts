import * as PIXI from "pixi.js";
import type { Light } from "../../scene/light.ts";
import type { Source } from "../../scene/source.ts";
import type { Context, Painter } from "../context.ts";
import type { Image } from "../gpu/device.ts";
import type { Pass } from "../gpu/pass.ts";
import { findLights } from "../lighting/find-lights.ts";
import { GroundLight } from "../lighting/ground-light.ts";
import { Lighter } from "../lighting/lighter.ts";
import { Peaks } from "../lighting/peaks.ts";
import type { PixelGrid } from "../pixel-grid.ts";
import { Rectangle } from "../rectangle.ts";
import type { Shading } from "../shaders/add-light.ts";
import { artShading } from "../shaders/art.ts";
import { paintGroundLight, paintSolidLight, showLight, UNCHANGED } from "../shaders/brightness.ts";
import { sceneryShading, spillShading } from "../shaders/scenery.ts";
import type { LitArt } from "../sprites/lit-art.ts";
import { Art } from "../surfaces/art.ts";
import { BARE_RUNS, FILLED_RUNS, Grounds, SHARED_RUNS } from "../surfaces/grounds.ts";
import { Rims } from "../surfaces/rims.ts";
import { Solids } from "../surfaces/solids.ts";

/** A `LightLayer`'s options, as they are at each draw. */
export interface LightSettings {
  readonly maxBrightness: number;
  readonly spill: number;
  readonly eyes: readonly number[];
  readonly unseen: number;
  readonly smooth: boolean;
}

const BARE: PIXI.RgbaArray = [UNCHANGED, UNCHANGED, UNCHANGED, 1];
const SOLID_SHADINGS = [sceneryShading, spillShading];
const ART_SHADINGS = [artShading];
/** A greater sum of shares needs half floats, which a software GPU adds three times as slowly. */
const MOST_IN_TEN_BITS = 4;
const MOST_IN_HALF_FLOATS = 60_000;
/** So that a flickering light does not make a new image in every frame. */
const DRAWS_KEPT_WIDE = 300;
/** A normal map can make this much of a share. */
const MOST_BUMP = 3;

/**
 * Draws a `LightLayer`. Grounds, solids and art take their light in turn, each over the last in the
 * image `picture`, which then multiplies Pixi's target.
 */
export class LightPainter implements Painter {
  private readonly context: Context;
  private readonly grid: PixelGrid;
  private readonly settings: LightSettings;
  private readonly grounds: Grounds;
  private readonly solids: Solids;
  private readonly rims: Rims;
  private readonly art: Art;
  private readonly lighter: Lighter;
  private readonly groundLight: GroundLight;
  private readonly peaks: Peaks;
  private sums: Image;
  private readonly picture: Image;
  private readonly paintFilled: Pass;
  private readonly paintShared: Pass;
  private readonly paintSolids: Pass;
  /** The first draw onto the target and the one for the rest, each sharp and smooth. */
  private readonly shows: Pass[][];
  private drawsSinceBright = DRAWS_KEPT_WIDE;
  private readonly limits = new Float32Array(4);
  private readonly lights: Light[] = [];
  private readonly eyes: Source[] = [];
  private readonly tiles = new Rectangle();
  private readonly planes = new Float64Array(4 * 6);

  constructor(
    context: Context,
    grid: PixelGrid,
    settings: LightSettings,
    art: LitArt,
    shows: (caster: number) => boolean,
  ) {
    const { device } = context;
    this.context = context;
    this.grid = grid;
    this.settings = settings;
    device.uniforms.uLimits = this.limits;
    this.peaks = new Peaks(device.uniforms.uAmbient);
    this.rims = new Rims(context);
    this.solids = new Solids(context, {
      shading: sceneryShading,
      shows,
      isShaded: false,
      noteLevel: this.rims.addLevel,
    });
    this.sums = device.createImage("sums", "rgb10a2unorm");
    this.picture = device.createImage("picture", "rgb10a2unorm");
    this.grounds = new Grounds(context, { hasEdges: true });
    this.lighter = new Lighter(context, this.peaks);
    this.groundLight = new GroundLight(context, this.grounds, this.lighter, true);
    this.art = new Art(context, grid, art);
    this.paintFilled = device.createPass(paintGroundLight(false), this.grounds.runs);
    this.paintShared = device.createPass(paintGroundLight(true), this.grounds.runs);
    this.paintSolids = device.createPass(paintSolidLight);
    this.shows = [false, true].map((rest) => {
      const sharp = device.createPass(showLight(false, rest));
      return [sharp, device.createPass(showLight(true, rest), sharp.quads)];
    });
  }

  paint(): void {
    const { grounds, solids, art, limits, settings } = this;
    limits[0] = settings.maxBrightness;
    limits[1] = settings.eyes.length > 0 ? settings.unseen : 1;
    limits[2] = settings.spill;
    this.rims.startFrame(settings.spill);
    grounds.find();
    solids.find();
    art.find();
    if (grounds.count === 0 && solids.all.isEmpty && art.regions.isEmpty) return;
    solids.hideBehind(grounds.receivers, art.regions);
    solids.all.addRuns(this.paintSolids.quads.open());
    this.prepareLight();
    this.fitSums();
    this.prepareShow();
    this.drawPicture();
    this.context.device.targets.comeBack();
    const way = +(settings.smooth && this.grid.hasCells);
    for (const passes of this.shows) passes[way].draw();
  }

  private prepareLight(): void {
    const { scene, screen } = this.context, { lights, eyes, peaks } = this;
    eyes.length = 0;
    for (const entity of this.settings.eyes) {
      const eye = scene.eyeOf(entity);
      if (eye && this.limits[1] < 1) eyes.push(eye);
    }
    peaks.clear(screen.tiles);
    peaks.startSurfaces();
    this.lighter.startFrame();
    this.groundLight.prepare(findLights(lights, scene, screen.planes), eyes);
    if (!this.solids.all.isEmpty) {
      peaks.startSurfaces();
      // A rim that spills into view may itself lie outside it.
      if (this.rims.hasAny) this.findLightsRound(this.solids.all.box, this.settings.spill);
      for (const light of lights) this.lightSolids(light);
      for (const eye of eyes) this.lightSolids(eye);
    }
    if (this.art.regions.isEmpty) return;
    peaks.startSurfaces(this.art.hasNormals ? MOST_BUMP : 1);
    // Art stands upright whatever the camera, so its points need not be in view.
    this.findLightsRound(this.art.regions.box, 0);
    for (const light of lights) this.lightArt(light);
    for (const eye of eyes) this.lightArt(eye);
  }

  private findLightsRound(box: Float64Array, margin: number): void {
    const planes = this.planes.fill(0);
    for (let side = 0; side < 6; side++) {
      const sign = side < 3 ? 1 : -1;
      planes[4 * side + side % 3] = sign;
      planes[4 * side + 3] = margin - sign * box[side];
    }
    findLights(this.lights, this.context.scene, planes);
  }

  private lightSolids(light: Source): void {
    const { lighter, solids, rims, tiles } = this;
    if (lighter.boundLight(tiles, light)) {
      for (const group of solids.groups) lighter.light(light, group, tiles, solids.kinOf);
    }
    if (!rims.hasAny || light.position[3] === 0) return;
    rims.select(light);
    lighter.light(light, rims, this.context.screen.tiles);
  }

  private lightArt(light: Source): void {
    const { regions, family } = this.art;
    this.lighter.light(light, regions, this.context.screen.tiles, family.kinOf);
  }

  private drawPicture(): void {
    const { device } = this.context, { grounds, solids, art, sums, picture } = this;
    const { runs } = grounds, isBare = runs.firstOf(BARE_RUNS) < runs.count;
    const { uJitter } = device.uniforms;
    const stands = !solids.all.isEmpty || !art.regions.isEmpty;
    uJitter[3] = solids.all.isEmpty ? 0 : uJitter[2];
    if (stands) solids.draw();
    if (grounds.count > 0) {
      this.groundLight.draw(sums);
      this.drawSight(grounds.shadings);
    }
    device.drawTo(picture, isBare ? PIXI.CLEAR.COLOR : PIXI.CLEAR.NONE, BARE);
    this.paintFilled.draw(FILLED_RUNS);
    this.paintShared.draw(SHARED_RUNS);
    if (!solids.all.isEmpty) {
      this.drawLight(SOLID_SHADINGS);
      device.drawTo(picture);
      this.paintSolids.draw();
    }
    if (art.regions.isEmpty) return;
    art.draw(solids.image);
    this.drawLight(ART_SHADINGS);
    device.drawTo(picture);
    art.paint();
  }

  private drawLight(shadings: readonly Shading[]): void {
    this.context.device.drawTo(this.sums, PIXI.CLEAR.COLOR);
    for (const shading of shadings) this.lighter.draw(shading);
    this.drawSight(shadings);
  }

  private drawSight(shadings: readonly Shading[]): void {
    if (this.limits[1] === 1) return;
    this.context.device.drawTo(this.groundLight.cover, PIXI.CLEAR.COLOR);
    for (const shading of shadings) this.lighter.drawSight(shading);
  }

  /** Scales the shares so that their sum is not cut, which would change its hue. */
  private fitSums(): void {
    const { device } = this.context;
    const highest = Math.min(this.peaks.highest, device.drawsFloats ? Infinity : MOST_IN_TEN_BITS);
    this.drawsSinceBright = highest > MOST_IN_TEN_BITS ? 0 : this.drawsSinceBright + 1;
    const isWide = this.drawsSinceBright < DRAWS_KEPT_WIDE;
    const format = isWide ? "rgba16float" : "rgb10a2unorm";
    if (this.sums.colorTexture.format !== format) {
      this.sums = device.replaceImage("sums", this.sums, format);
    }
    this.limits[3] = isWide
      ? Math.max(1, highest / MOST_IN_HALF_FLOATS)
      : 2 ** Math.ceil(Math.log2(Math.max(1, highest)));
    device.uniforms.uSumScale.fill(1 / this.limits[3], 0, 3);
  }

  private prepareShow(): void {
    const { right, bottom } = this.context.screen.whole, rest = this.shows[1][0].quads;
    this.shows[0][0].quads.open().push(0, 0, right, bottom);
    if (this.settings.maxBrightness === 1) return;
    this.peaks.addVividRuns(rest.open());
    rest.reserve();
  }
}
