import type { SceneReader } from "../scene-reader.ts";
import { AssetTable } from "./gpu/asset-table.ts";
import { Block } from "./gpu/block.ts";
import type { Device } from "./gpu/device.ts";
import type { Constants } from "./gpu/program.ts";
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
  /** Those that the view's steps have chosen once and for all. */
  readonly constants: Constants = {};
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
    device.uniforms.uToOutputX = grid.toOutputX;
    device.uniforms.uToOutputY = grid.toOutputY;
  }

  /** Rises when all that is kept in the window's pixels, or names an asset's address, is out of date. */
  get epoch(): number {
    return this.screen.version + this.assets.version;
  }

  /** The uniforms that no frame changes as long as the features stay. Missing numbers are 0. */
  findConstants(): Constants {
    const { features } = this, [uSampleX, uSampleY] = this.grid.pattern;
    const zeros = [
      ...features.isParallel ? ["uHeadingPerX", "uHeadingPerY"] : ["uStartPerX", "uStartPerY"],
      ...features.isParallel ? [] : ["uRounding", "uRayStart"],
      ...features.mayHaveCells ? [] : ["uHasSharpCells", "uFromCell"],
      ...features.hasBands ? [] : ["uBands"],
      ...features.hasArtPlanes ? [] : ["uHasRanks"],
      "uSampleOffset",
    ];
    const pixels = { uSampleX, uSampleY, uSpread: [1], uToCellX: [1], uToCellY: [0, 1] };
    return {
      ...Object.fromEntries(zeros.map((name) => [name, []])),
      ...features.mayHaveCells ? {} : pixels,
      ...this.constants,
    };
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
