import * as PIXI from "pixi.js";
import { BOX } from "../../geometry/box-tree.ts";
import { grow } from "../../grow.ts";
import type { Context } from "../context.ts";
import type { RecordWriter } from "../gpu/record.ts";
import type { Table } from "../gpu/table.ts";
import { LightLists, NO_LIGHTS } from "../lighting/light-lists.ts";
import type { Lighting } from "../lighting/lighting.ts";
import type { Sheet } from "../sprites/sheet.ts";
import { createBox, emptyBox, includeBox, isWithinReach } from "../surfaces/boxes.ts";
import { LIGHT_TILE, SHEET } from "./records.ts";
import type { SheetRecords } from "./sheet-records.ts";

/** In the target's pixels. */
const LARGE = 384;

/** Whether the last sheet is wide or tall enough to list its lights by tiles, and to cull its facets. */
export function isLarge({ figure }: Sheet, { scale }: SheetRecords): boolean {
  return Math.max(figure.right - figure.left, figure.bottom - figure.top) * scale > LARGE;
}

/** Gives each sheet, or each tile of a large one, the list of the lights that reach it. */
export class SheetLights {
  /** Round all the points that take light. */
  readonly box: Float64Array = createBox();
  private readonly context: Context;
  private readonly columns: Float32Array;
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
  /** In the target's pixels. A point that takes light lies within this of its pixel. */
  private cellSide = 1;
  private readonly area = new PIXI.Bounds();
  private readonly toArt = new PIXI.Matrix();

  constructor(context: Context, table: Table) {
    this.context = context;
    this.table = table;
    this.sheet = SHEET.writer(table);
    this.columns = context.device.createUniform("uLightTileColumns");
    this.lists = new LightLists(table);
  }

  clear(): void {
    const { hasCells, cellSize, toTarget: { a, b, c, d } } = this.context.grid;
    this.cellSide = hasCells ? cellSize * Math.sqrt(Math.abs(a * d - b * c)) : 1;
    this.columns[0] = Math.ceil(this.context.grid.width / LIGHT_TILE);
    this.count = 0;
    this.lightsVersion = -1;
    emptyBox(this.box);
  }

  /** For the last sheet of `records`, which has this address. */
  addWhole(address: number, sheet: Sheet, records: SheetRecords): void {
    const { left, top, right, bottom } = sheet.figure, reach = this.cellSide / records.scale;
    this.area.set(left - reach, top - reach, right + reach, bottom + reach);
    this.add(4 * address + SHEET.offsets.lights, sheet, records.toWorld);
  }

  /** The same for a large one, which may reach far beyond the image. */
  addTiles(address: number, sheet: Sheet, { toWorld }: SheetRecords): void {
    const { area, toArt, table, columns: [columns] } = this,
      { grid } = this.context,
      { figure } = sheet;
    const tiles = columns * Math.ceil(grid.height / LIGHT_TILE), first = table.extend(tiles);
    this.sheet.moveTo(address);
    this.sheet.lights(-first / 4);
    toArt.appendFrom(sheet.branch.toLayer, grid.toImage).invert()
      .translate(-sheet.footX, -sheet.footY);
    for (let tile = 0; tile < tiles; tile++) {
      const x = LIGHT_TILE * (tile % columns), y = LIGHT_TILE * Math.floor(tile / columns);
      area.clear().addFrame(x - 1, y - 1, x + LIGHT_TILE + 1, y + LIGHT_TILE + 1, toArt);
      const meets = area.minX < figure.right && area.maxX > figure.left &&
        area.minY < figure.bottom && area.maxY > figure.top;
      if (meets) this.add(first + 4 * tile, sheet, toWorld);
    }
  }

  update({ lights, version }: Lighting): void {
    const { lists, boxes, places, table, count } = this;
    if (version === this.lightsVersion) return;
    if (this.lightsVersion < 0) this.listsStart = table.length;
    this.lightsVersion = version;
    lists.clear(this.listsStart);
    if (count > 0) table.touch(0);
    for (let i = 0; i < count; i++) table.data[places[i]] = NO_LIGHTS;
    for (const light of lights) {
      const { position, source: { range } } = light;
      lists.start(light);
      for (let i = 0; i < count; i++) {
        if (range < Infinity && !isWithinReach(boxes, BOX * i, position, range)) continue;
        // It may replace the table's data.
        const list = lists.extend(table.data[places[i]] | 0);
        table.data[places[i]] = list;
      }
    }
  }

  /** Bounds the points of `area`. A billboard's may move to its axis, or in front of its foot. */
  private add(place: number, { plane }: Sheet, w: Float64Array): void {
    const { minX, minY, maxX, maxY } = this.area, index = this.count++, at = BOX * index;
    const isBillboard = plane.orientation === "billboard", { normal } = plane;
    if (index === this.places.length) {
      this.places = grow(this.places, index + 1);
      this.boxes = grow(this.boxes, BOX * this.places.length);
    }
    const left = isBillboard && minX > 0 ? 0 : minX, right = isBillboard && maxX < 0 ? 0 : maxX;
    const x = (left + right) / 2, y = (minY + maxY) / 2, { boxes } = this;
    const below = isBillboard ? Math.abs(w[4]) * (maxY - y) - w[4] * y : 0;
    for (let i = 0; i < 3; i++) {
      const middle = w[i] * x + w[3 + i] * y + w[6 + i], ahead = below > 0 ? below * normal[i] : 0;
      const half = Math.abs(w[i]) * (right - x) + Math.abs(w[3 + i]) * (maxY - y);
      boxes[at + i] = middle - half + (ahead < 0 ? ahead : 0);
      boxes[at + 3 + i] = middle + half + (ahead > 0 ? ahead : 0);
    }
    if (below > 0) {
      boxes[at + 1] = w[7];
      if (boxes[at + 4] < w[7]) boxes[at + 4] = w[7];
    }
    this.places[index] = place;
    includeBox(this.box, boxes, at);
  }
}
