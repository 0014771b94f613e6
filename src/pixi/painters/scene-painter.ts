import type * as PIXI from "pixi.js";
import type { Model } from "../../model.ts";
import type { Device } from "../gpu/device.ts";
import type { Pass } from "../gpu/pass.ts";
import type { Screen } from "../screen.ts";
import { paintGround } from "../shaders/receivers.ts";
import { traceSolids } from "../shaders/solids.ts";
import { Tiles } from "../tables/tiles.ts";
import type { Look } from "../surface.ts";
import { GroundPainter } from "./ground-painter.ts";

/** Draws the receivers in their colours, and ray-casts the casters over them. */
export class ScenePainter extends GroundPainter {
  private readonly tiles = new Tiles();
  private readonly draft: PIXI.TextureSource;
  private readonly drafting: Pass;
  private readonly refining: Pass;

  constructor(device: Device, screen: Screen, look: Look) {
    super(device, screen, look, paintGround, "normal");
    const draft = this.draft = device.createImage(), tiles = this.tiles.table;
    const tables = {
      tiles,
      lights: this.lights.table,
      casters: this.casters.table,
      asset: this.assets.table,
    };
    this.tables.push(tiles);
    this.drafting = this.addPass(traceSolids, {
      blend: "normal",
      tables,
      // It reads no draft, and may not even be given the one that it draws.
      images: { draft: tiles.source },
      uniforms: { uRefine: new Float32Array(4) },
    });
    this.refining = this.addPass(traceSolids, {
      blend: "normal",
      tables,
      images: { draft },
      uniforms: { uRefine: Float32Array.of(1, 0, 0, 0), uToClip: look.uToClip },
    });
  }

  protected override castsRays(): boolean {
    return true;
  }

  protected override fillTables(model: Model): void {
    super.fillTables(model);
    this.tiles.fill(model.scene, this.screen);
  }

  protected override drawImages(): void {
    super.drawImages();
    this.detour.drawTo(this.draft, true);
    this.drafting.drawQuads(this.device.renderer, 0, this.tiles.table.length);
  }

  protected override drawOnTarget(): void {
    super.drawOnTarget();
    this.refining.drawQuads(this.device.renderer, 0, this.tiles.table.length);
  }
}
