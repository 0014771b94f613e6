import type * as PIXI from "pixi.js";
import type { Model } from "../../model.ts";
import { Detour } from "../gpu/detour.ts";
import type { Device } from "../gpu/device.ts";
import { Pass, type PassOptions } from "../gpu/pass.ts";
import type { Drawing } from "../gpu/program.ts";
import type { Table } from "../gpu/table.ts";
import { HardShadows } from "../tables/hard-shadows.ts";
import type { Screen } from "../screen.ts";
import { coverCutouts, coverEllipses, coverPolygons } from "../shaders/hard-shadows.ts";
import { addHardLights, addSoftLights } from "../shaders/lights.ts";
import { darkenGround, findGround } from "../shaders/receivers.ts";
import type { Look, Painter } from "../surface.ts";
import { AssetTable } from "../tables/asset-table.ts";
import { CasterTable } from "../tables/caster-table.ts";
import { LightTable } from "../tables/light-table.ts";
import { ReceiverTable } from "../tables/receiver-table.ts";

/**
 * Draws the receivers, in four steps: which one each pixel shows; the hard shadows, four lights to a
 * round; the lights' shares, added up; and the receiver formula, onto Pixi's target.
 */
export class GroundPainter implements Painter {
  protected readonly device: Device;
  protected readonly detour: Detour;
  protected readonly screen: Screen;
  private readonly look: Look;
  protected readonly assets: AssetTable = new AssetTable();
  protected readonly casters: CasterTable = new CasterTable(this.assets);
  protected readonly lights: LightTable = new LightTable();
  protected readonly tables: Table[];
  private readonly receivers = new ReceiverTable();
  private readonly hard = new HardShadows(this.assets);
  private readonly images: Record<"grounds" | "cover" | "shares", PIXI.TextureSource>;
  private readonly steps: Record<Step, Pass>;
  private readonly passes: Pass[] = [];

  /** `show` is the last step, and `blend` how it meets what lies beneath. */
  constructor(
    device: Device,
    screen: Screen,
    look: Look,
    show: Drawing = darkenGround,
    blend: PIXI.BLEND_MODES = "multiply",
  ) {
    this.device = device;
    this.detour = new Detour(device.renderer);
    this.screen = screen;
    this.look = look;
    const { grounds, cover, shares } = this.images = {
      grounds: device.createImage(),
      cover: device.createImage({ antialias: true }),
      shares: device.createImage({ fine: true }),
    };
    const receivers = this.receivers.table,
      casters = this.casters.table,
      lights = this.lights.table;
    const asset = this.assets.table, { ellipses, cutouts } = this.hard.stamps;
    this.tables = [receivers, casters, lights, asset, ellipses, cutouts];
    this.steps = {
      ground: this.addPass(findGround, { blend: "add", tables: { receivers } }),
      ellipses: this.addPass(coverEllipses, {
        blend: "max",
        tables: { stamps: ellipses },
        images: { grounds },
      }),
      cutouts: this.addPass(coverCutouts, {
        blend: "max",
        tables: { stamps: cutouts, asset },
        images: { grounds },
      }),
      polygons: this.addPass(coverPolygons, { blend: "max", images: { grounds } }),
      hardLights: this.addPass(addHardLights, {
        blend: "add",
        tables: { receivers, lights },
        images: { grounds, cover },
      }),
      softLights: this.addPass(addSoftLights, {
        blend: "add",
        tables: { receivers, lights, casters, asset },
        images: { grounds },
      }),
      show: this.addPass(show, {
        blend,
        tables: { receivers },
        images: { grounds, shares },
        uniforms: { uToClip: look.uToClip },
      }),
    };
  }

  paint(model: Model): void {
    const { device, screen } = this;
    this.fillTables(model);
    for (const table of this.tables) table.upload(device.largestTexture);
    this.hard.triangles.upload(device.largestBuffer);
    device.fitImages(screen.whole.right, screen.whole.bottom);
    try {
      this.drawImages();
    } finally {
      this.detour.comeBack();
    }
    this.drawOnTarget();
  }

  destroy(): void {
    for (const pass of this.passes) pass.destroy();
    for (const table of this.tables) table.destroy();
    this.hard.triangles.destroy();
    this.device.destroy();
  }

  /** A pass into an image, unless its uniforms say otherwise. */
  protected addPass(
    drawing: Drawing,
    options: Omit<PassOptions, "uniforms"> & Partial<PassOptions>,
  ): Pass {
    const uniforms = {
      ...this.screen.uniforms,
      ...this.look,
      uToClip: this.device.toClip,
      uReceivers: this.receivers.counts,
      uCasters: this.casters.counts,
      ...options.uniforms,
    };
    const pass = new Pass(drawing, { ...options, uniforms });
    this.passes.push(pass);
    return pass;
  }

  /** Only rays need the casters themselves. Hard shadows come from the frame. */
  protected castsRays(): boolean {
    return this.lights.shown.length > this.lights.hardCount;
  }

  protected fillTables(model: Model): void {
    const { screen, receivers, casters, lights } = this, { centre } = screen;
    this.assets.startFrame();
    receivers.fill(model, centre);
    lights.choose(model, screen);
    const castsRays = this.castsRays();
    if (castsRays) casters.fill(model, centre);
    lights.fill(model, centre, castsRays ? casters : undefined);
    this.hard.fill(model, screen, lights, receivers.places);
  }

  protected drawImages(): void {
    const { device, detour, images, steps, lights, hard: { rounds, roundCount, triangles } } = this;
    const { renderer } = device;
    detour.drawTo(images.grounds, true);
    steps.ground.drawQuads(renderer, 0, 1);
    for (let i = 1; i <= roundCount; i++) {
      const last = rounds[i - 1], round = rounds[i];
      detour.drawTo(images.cover, true);
      steps.ellipses.drawQuads(renderer, last.ellipses, round.ellipses, i);
      steps.cutouts.drawQuads(renderer, last.cutouts, round.cutouts, i);
      steps.polygons.drawTriangles(renderer, triangles.geometry, last.indices, round.indices);
      detour.drawTo(images.shares, i === 1);
      steps.hardLights.drawQuads(renderer, last.lights, round.lights, i);
    }
    if (roundCount === 0) detour.drawTo(images.shares, true);
    steps.softLights.drawQuads(renderer, lights.hardCount, lights.shown.length);
  }

  protected drawOnTarget(): void {
    this.steps.show.drawQuads(this.device.renderer, 0, 1);
  }
}

type Step = "ground" | "ellipses" | "cutouts" | "polygons" | "hardLights" | "softLights" | "show";
