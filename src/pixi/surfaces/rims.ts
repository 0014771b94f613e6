import { vec3 } from "gl-matrix";
import { vector } from "../../geometry/vector.ts";
import { Caster } from "../../scene/caster.ts";
import type { Context } from "../context.ts";
import { Block } from "../gpu/block.ts";
import type { Table } from "../gpu/table.ts";
import { MadeFrom } from "../made-from.ts";
import { Rectangle } from "../rectangle.ts";
import { RIM } from "../shaders/spill.ts";
import { clampBox, createBox, padBox } from "./boxes.ts";
import { type Face, FaceReader } from "./faces.ts";
import { Footprint, NO_TILE } from "./footprint.ts";
import { cutToView } from "./on-screen.ts";
import { OpenRims, Rim } from "./open-rims.ts";
import type { Solids } from "./solids.ts";
import { NO_ENTRY, TileLists } from "./tile-lists.ts";
import { Tiles } from "./tiles.ts";

/** For `spill`: lists for each tile the rims whose light the tops there may take. */
export class Rims {
  /** Rises when any of this changes. */
  version = 0;
  /** Their points are those on the rims, and their normals those of the sides. */
  readonly tiles: Tiles = new Tiles();
  /** The layer's option. */
  spill = 0;
  private readonly context: Context;
  private readonly table: Table;
  private readonly block = new Block();
  private readonly record = RIM.writer(this.block);
  private readonly uSpill: Float32Array;
  private readonly columns: Float32Array;
  private readonly rims: Rim[] = [];
  private readonly lists = new TileLists();
  private readonly openRims: OpenRims;
  private readonly faces = new FaceReader();
  private readonly caster = new Caster();
  private readonly band: Footprint;
  private readonly area = new Rectangle();
  private readonly tile = new Rectangle();
  private readonly part = createBox();
  private readonly backwards = vector();
  private readonly madeFrom = new MadeFrom();

  constructor(context: Context, suffix: string) {
    const { device } = context;
    this.context = context;
    this.table = device.createTable("rims in view", `rims${suffix}`);
    this.uSpill = device.createUniform(`uSpill${suffix}`);
    this.columns = device.createUniform(`uTileColumns${suffix}`);
    this.band = new Footprint(context.screen);
    this.openRims = new OpenRims(context.scene);
  }

  update({ levels, version }: Solids, spill: number): void {
    const { scene: { casters }, screen } = this.context, { caster } = this;
    if (!this.madeFrom.takeChange(spill, spill > 0 ? version : 0)) return;
    this.spill = this.uSpill[0] = spill;
    this.columns[0] = screen.tiles.right;
    this.version++;
    this.tiles.clear(screen.tiles);
    this.lists.clear(screen.tiles.size);
    this.rims.length = 0;
    for (let i = 0; i < levels.count && spill > 0; i++) {
      const id = levels.ids[i], within = createBox();
      caster.load(casters, id);
      if (!caster.shape.solid) continue;
      casters.writeBox(id, within, 0);
      this.openRims.startLevel(id, padBox(cutToView(within, screen), spill));
      this.faces.forEach(caster, within, this.addSide);
    }
    this.write();
  }

  private readonly addSide = (face: Face): void => {
    if (face.rise !== 0) return;
    for (const rim of this.openRims.partsOf(Rim.ofSide(face, this.caster))) this.addBand(rim);
  };

  /** Lists a rim in the tiles of the band of top beside it. */
  private addBand(rim: Rim): void {
    const { band, backwards, area, tile, part } = this, { screen } = this.context;
    const { start, along, outward, up, box } = rim, { spill } = this;
    for (let i = 0; i < 6; i++) {
      band.box[i] = box[i] + (i < 3 ? -spill : spill) * Math.sqrt(Math.abs(1 - up[i % 3] ** 2));
    }
    screen.boundBox(band.pixels, band.box);
    band.pixels.pad(1);
    if (!band.pixels.snapInto(screen.whole) || !band.setPlane(up, start) || !band.isFront) return;
    band.addSide(outward, start, spill);
    band.addSide(vec3.negate(backwards, outward) as Float64Array, start, 0);
    band.addSide(along, start, spill);
    band.addSide(vec3.negate(backwards, along) as Float64Array, start, rim.length + spill);
    area.setTilesOf(band.pixels);
    for (let row = area.top; row < area.bottom; row++) {
      for (let column = area.left; column < area.right; column++) {
        if (band.classify(column, row, column + 1, row + 1) === NO_TILE) continue;
        tile.set(column, row, column + 1, row + 1);
        band.bound(part, band.box, tile);
        clampBox(padBox(part, spill), box);
        this.tiles.add(tile, band.pixels, part, outward);
        this.lists.add(row * screen.tiles.right + column, this.rims.length);
      }
    }
    this.rims.push(rim);
  }

  private write(): void {
    const { block, record } = this, { centre, tiles } = this.context.screen;
    const { firsts, nexts, values } = this.lists;
    block.clear().extend(this.rims.length > 0 ? tiles.size : 0);
    for (let tile = 0; tile < tiles.size && this.rims.length > 0; tile++) {
      block.data[4 * tile] = block.length;
      for (let entry = firsts[tile]; entry !== NO_ENTRY; entry = nexts[entry]) {
        const { start, along, outward, length, isCovered } = this.rims[values[entry]];
        record.add();
        record.start(start[0] - centre[0], start[1] - centre[1], start[2] - centre[2]).size(length)
          .along(along[0], along[1], along[2]).outward(outward[0], outward[1], outward[2])
          .isCovered(isCovered);
      }
      block.data[4 * tile + 1] = block.length;
    }
    this.table.restart().append(block);
    if (this.table.isOverfull) this.tiles.clear(tiles);
  }
}
