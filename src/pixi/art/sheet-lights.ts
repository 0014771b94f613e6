import * as PIXI from "pixi.js";
import { grow } from "../../grow.ts";
import type { Context } from "../context.ts";
import type { RecordWriter } from "../gpu/record.ts";
import type { Table } from "../gpu/table.ts";
import { LightLists } from "../lighting/light-lists.ts";
import type { Lighting } from "../lighting/lighting.ts";
import type { Sheet } from "../sprites/sheet.ts";
import { createBox, emptyBox, includeBox } from "../surfaces/boxes.ts";
import { LIGHT_TILE, SHEET } from "./records.ts";

/** Gives each sheet, or each tile of a large one, the list of the lights that reach it. */
export class SheetLights {
  /** Round all the points that take light. */
  readonly box: Float64Array = createBox();
  private readonly context: Context;
  private readonly lists: LightLists;
  private readonly table: Table;
  private readonly sheet: RecordWriter<typeof SHEET>;
  /** For each sheet or tile: its box, and the index in the table's data of its list. */
  private boxes: Float64Array = new Float64Array(0);
  private places: Int32Array = new Int32Array(0);
  private count = 0;
  private lightsVersion = -1;
  /** The lists follow all other records in the table. */
  private listsStart = 0;
  private readonly part = createBox();
  private readonly area = new PIXI.Bounds();
  private readonly toArt = new PIXI.Matrix();

  constructor(context: Context, table: Table) {
    this.context = context;
    this.table = table;
    this.sheet = SHEET.writer(table);
    this.lists = new LightLists(context.device, table);
  }

  get columns(): number {
    return Math.ceil(this.context.grid.width / LIGHT_TILE);
  }

  clear(): void {
    this.count = 0;
    this.lightsVersion = -1;
    emptyBox(this.box);
  }

  /** For a sheet whose record has this address. `reach` widens it, in the art's pixels. */
  addWhole(address: number, sheet: Sheet, toWorld: Float64Array, reach: number): void {
    const { left, top, right, bottom } = sheet.figure;
    this.area.set(left - reach, top - reach, right + reach, bottom + reach);
    this.add(4 * address + SHEET.offsets.lights, sheet, toWorld);
  }

  /** The same for a large one, which may reach far beyond the image. */
  addTiles(address: number, sheet: Sheet, toWorld: Float64Array, toLayer: Float64Array): void {
    const { area, toArt, table, columns } = this, { grid } = this.context, { figure } = sheet;
    const tiles = columns * Math.ceil(grid.height / LIGHT_TILE), first = table.extend(tiles);
    table.data.fill(0, first, first + 4 * tiles);
    this.sheet.moveTo(address);
    this.sheet.lights(-first / 4);
    toArt.set(toLayer[0], toLayer[1], toLayer[2], toLayer[3], toLayer[4], toLayer[5])
      .prepend(grid.toImage).invert();
    for (let tile = 0; tile < tiles; tile++) {
      const x = LIGHT_TILE * (tile % columns), y = LIGHT_TILE * Math.floor(tile / columns);
      area.clear().addFrame(x - 1, y - 1, x + LIGHT_TILE + 1, y + LIGHT_TILE + 1, toArt);
      const meets = area.minX < figure.right && area.maxX > figure.left &&
        area.minY < figure.bottom && area.maxY > figure.top;
      if (meets) this.add(first + 4 * tile, sheet, toWorld);
    }
  }

  update({ lights, version }: Lighting): void {
    const { lists, boxes, places, table } = this;
    if (version === this.lightsVersion) return;
    if (this.lightsVersion < 0) this.listsStart = table.length;
    this.lightsVersion = version;
    table.length = this.listsStart;
    if (this.count > 0) table.touch(0);
    for (let i = 0; i < this.count; i++) {
      // It may replace the table's data.
      const list = lists.forBox(lights, boxes, 6 * i);
      table.data[places[i]] = list;
    }
  }

  /** Bounds the points of `area`. A billboard's may move to its axis, or in front of its foot. */
  private add(place: number, { plane }: Sheet, w: Float64Array): void {
    const { part, area: { minX, minY, maxX, maxY } } = this, index = this.count++;
    const isBillboard = plane.orientation === "billboard";
    if (index === this.places.length) {
      this.places = grow(this.places, index + 1);
      this.boxes = grow(this.boxes, 6 * this.places.length);
    }
    const left = isBillboard ? Math.min(minX, 0) : minX,
      right = isBillboard ? Math.max(maxX, 0) : maxX;
    for (let i = 0; i < 3; i++) {
      const middle = w[i] * (left + right) / 2 + w[3 + i] * (minY + maxY) / 2 + w[6 + i];
      const half = Math.abs(w[i]) * (right - left) / 2 + Math.abs(w[3 + i]) * (maxY - minY) / 2;
      part[i] = middle - half;
      part[3 + i] = middle + half;
    }
    const below = isBillboard ? w[7] - part[1] : 0;
    if (below > 0) {
      part[1] = w[7];
      part[4] = Math.max(part[4], w[7]);
      for (let i = 0; i < 3; i += 2) {
        part[plane.normal[i] > 0 ? 3 + i : i] += below * plane.normal[i];
      }
    }
    for (let i = 0; i < 6; i++) this.boxes[6 * index + i] = part[i];
    this.places[index] = place;
    includeBox(this.box, part);
  }
}
