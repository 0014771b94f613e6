import type { SceneReader } from "../scene-reader.ts";
import { AssetTable } from "./gpu/asset-table.ts";
import { Block } from "./gpu/block.ts";
import type { Device } from "./gpu/device.ts";
import type { Table } from "./gpu/table.ts";
import type { PixelGrid } from "./pixel-grid.ts";
import type { Screen } from "./screen.ts";
import { Features } from "./shaders/features.ts";
import { WHOLE_IMAGE } from "./shaders/output.ts";

/** What the steps of one view share, with one renderer. */
export class Context {
  readonly device: Device;
  readonly grid: PixelGrid;
  readonly screen: Screen;
  readonly scene: SceneReader;
  readonly assets: AssetTable;
  readonly features: Features = new Features();
  /** One quad that covers the image. */
  readonly wholeImage: Table;
  private readonly block = new Block();
  private readonly quad = WHOLE_IMAGE.writer(this.block);

  constructor(device: Device, grid: PixelGrid, scene: SceneReader) {
    this.device = device;
    this.grid = grid;
    this.screen = grid.screen;
    this.scene = scene;
    this.assets = new AssetTable(device);
    this.wholeImage = device.createTable("image");
    for (const [name, value] of Object.entries({ ...grid.uniforms, ...grid.screen.uniforms })) {
      device.createUniform(name, value);
    }
    device.createUniform("uSampleOffset");
    device.uniforms.uToOutputX = grid.toOutputX;
    device.uniforms.uToOutputY = grid.toOutputY;
  }

  /** Rises when all that is kept in the window's pixels, or names an asset's address, is out of date. */
  get epoch(): number {
    return this.screen.version + this.assets.version;
  }

  startFrame(): void {
    const { right, bottom } = this.screen.whole;
    this.assets.startFrame();
    this.block.clear();
    this.quad.add();
    this.quad.rectangle(0, 0, right, bottom);
    this.wholeImage.assign(this.block);
  }
}
