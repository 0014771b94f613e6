import type { SceneReader } from "../scene-reader.ts";
import { AssetTable } from "./gpu/asset-table.ts";
import type { Device } from "./gpu/device.ts";
import type { Table } from "./gpu/table.ts";
import type { Screen } from "./screen.ts";

/** Draws one kind of view with one renderer. */
export interface Painter {
  paint(): void;
}

/** What the steps of one painter share. */
export class Context {
  readonly device: Device;
  readonly screen: Screen;
  readonly scene: SceneReader;
  /** This frame's lights, surfaces and lists, which quads name by their addresses. */
  readonly records: Table;
  readonly assets: AssetTable;

  constructor(device: Device, screen: Screen, scene: SceneReader) {
    this.device = device;
    this.screen = screen;
    this.scene = scene;
    this.records = device.createTable("records", "lights and their lists of casters");
    this.assets = new AssetTable(device);
  }

  startFrame(): void {
    const { device, records, screen: { whole } } = this;
    device.startFrame(whole.right, whole.bottom);
    this.assets.startFrame();
    records.clear();
    // The address 0 stands for nothing, and may be read as the longest record of a surface.
    for (let i = 0; i < 3; i++) records.push(0, 0, 0, 0);
  }
}
