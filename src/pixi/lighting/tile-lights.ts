import { grow } from "../../grow.ts";
import type { Context } from "../context.ts";
import type { RecordWriter } from "../gpu/record.ts";
import type { Table } from "../gpu/table.ts";
import { MadeFrom } from "../made-from.ts";
import { Rectangle, TILE } from "../rectangle.ts";
import type { Screen } from "../screen.ts";
import { SOLID_RUN } from "../shaders/scenery.ts";
import { createBox, padBox } from "../surfaces/boxes.ts";
import type { Rims } from "../surfaces/rims.ts";
import type { Solids } from "../surfaces/solids.ts";
import { TILE_BOUNDS, type Tiles } from "../surfaces/tiles.ts";
import { LightLists, NO_LIGHTS } from "./light-lists.ts";
import type { Lighting } from "./lighting.ts";
import { reachOf } from "./shadows.ts";
import type { ShownLight } from "./shown-light.ts";

/** Gives each tile that shows solids the list of the lights that may reach it, and covers it with a quad. */
export class TileLights {
  /** The tables of a draw over those tiles. */
  readonly tables: { quads: Table; lightLists: Table };
  /** The address of the first quad that has any light. Those with none come before. */
  firstLit = 0;
  private readonly screen: Screen;
  private readonly skipsUmbras: boolean;
  private readonly lists: LightLists;
  private readonly run: RecordWriter<typeof SOLID_RUN>;
  private byTile: Int32Array = new Int32Array(0);
  private readonly area = new Rectangle();
  private readonly pixels = new Rectangle();
  private readonly box = createBox();
  private readonly madeFrom = new MadeFrom();

  /** A view in which a hidden light still shows a little must not skip the tiles in umbras. */
  constructor({ device, screen }: Context, skipsUmbras: boolean) {
    this.skipsUmbras = skipsUmbras;
    this.screen = screen;
    const lightLists = device.createTable("lists of lights");
    this.lists = new LightLists(lightLists);
    this.tables = { quads: device.createTable("solids in view"), lightLists };
    this.run = SOLID_RUN.writer(this.tables.quads);
  }

  /** The lamps that reach `rims`, and with `sunsSpill` the suns, also light the tops beside those. */
  update({ lights, version }: Lighting, solids: Solids, rims?: Rims, sunsSpill = false): void {
    if (!this.madeFrom.takeChange(version, solids.version, rims?.version, +sunsSpill)) return;
    this.byTile = grow(this.byTile, this.screen.tiles.size).fill(NO_LIGHTS);
    this.lists.clear(NO_LIGHTS + 1);
    for (const light of lights) {
      this.add(light, solids.tiles, 0);
      if (rims?.spill && (sunsSpill || light.position[3] > 0)) {
        this.add(light, rims.tiles, rims.spill);
      }
    }
    this.tables.quads.clear();
    this.addRuns(solids.tiles, false);
    this.firstLit = this.tables.quads.length;
    this.addRuns(solids.tiles, true);
  }

  private add(light: ShownLight, tiles: Tiles, spill: number): void {
    const { area, screen, byTile, lists } = this, { position, source } = light;
    if (source.range < Infinity) screen.boundBox(area, padBox(reachOf(source, this.box), spill));
    else area.setEndless();
    if (!area.snapInto(screen.whole)) return;
    area.setTilesOf(area);
    if (!area.snapInto(tiles.area)) return;
    lists.start(light, spill > 0);
    const radius = source.radius + light.allowance, pixel = screen.pixelSizeAt(position) / 2;
    const hasUmbras = this.skipsUmbras && position[3] > 0;
    // A rectangle holds doubles, which would make slow indices.
    const left = area.left | 0, right = area.right | 0, { columns } = tiles, { range } = source;
    for (let row = area.top | 0; row < area.bottom; row++) {
      for (let tile = row * columns + left; tile < row * columns + right; tile++) {
        if (!tiles.mayBeLit(tile, position, range, radius)) continue;
        if (hasUmbras && light.umbras.holds(tiles.bounds, TILE_BOUNDS * tile, pixel)) continue;
        byTile[tile] = lists.extend(byTile[tile]);
      }
    }
  }

  private addRuns(tiles: Tiles, areLit: boolean): void {
    const { byTile, run, area, pixels } = this, { top, bottom } = tiles.area;
    const left = tiles.area.left | 0, right = tiles.area.right | 0;
    for (let row = top | 0; row < bottom; row++) {
      for (let end = left, at = row * tiles.columns; end < right;) {
        const first = end++, list = byTile[at + first];
        if (!tiles.isUsed(at + first) || areLit !== (list !== NO_LIGHTS)) continue;
        while (end < right && tiles.isUsed(at + end) && byTile[at + end] === list) end++;
        pixels.setEmpty();
        for (let column = first; column < end; column++) tiles.includePixels(at + column, pixels);
        area.set(TILE * first, TILE * row, TILE * end, TILE * (row + 1));
        area.snapInto(pixels);
        run.add();
        run.rectangle(area.left, area.top, area.right, area.bottom).lights(list);
      }
    }
  }
}
