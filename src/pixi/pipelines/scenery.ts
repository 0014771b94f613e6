import type { Context } from "../context.ts";
import type { Draw } from "../gpu/draw.ts";
import { type Pass, TRANSPARENT } from "../gpu/pass.ts";
import type { Table } from "../gpu/table.ts";
import type { Lighting } from "../lighting/lighting.ts";
import { TileLights } from "../lighting/tile-lights.ts";
import { ONE_ROUND } from "../shaders/g-buffer.ts";
import { sceneryDrawing } from "../shaders/scenery.ts";
import { includeBox } from "../surfaces/boxes.ts";
import { Rims } from "../surfaces/rims.ts";
import { Solids } from "../surfaces/solids.ts";

/** Some of a `LightLayer`'s levels and `Scenery`, from their G-buffer to their brightness. */
export class Scenery {
  readonly solids: Solids;
  /** It fills the G-buffer. */
  readonly pass: Pass;
  /** They give their brightness times their alpha: in the tiles that no light reaches, and in the others. */
  readonly draws: readonly [Draw, Draw];
  /** These cover them. */
  readonly quads: Table;
  private readonly rims: Rims;
  private readonly tileLights: TileLights;

  /** A second one needs a `suffix` for its names. Its passes then read those in place of the first's. */
  constructor(context: Context, shows: (caster: number) => boolean, suffix = "") {
    const { device, features } = context;
    const { gBuffer, draws } = this.solids = new Solids(context, ONE_ROUND, shows, suffix);
    this.rims = new Rims(context, suffix);
    this.tileLights = new TileLights(context, true);
    this.quads = this.tileLights.tables.quads;
    const drawFor = (isLit: boolean): Draw =>
      device.createDraw(() => sceneryDrawing(features, isLit), this.tileLights.tables);
    this.draws = [drawFor(false), drawFor(true)];
    this.pass = {
      name: gBuffer.name,
      reads: [],
      writes: gBuffer,
      clear: TRANSPARENT,
      draws,
      suffix,
      isKept: true,
    };
  }

  /** Finds those in view, and widens a box to hold their points and their rims. */
  find(spill: number, standing: Float64Array): void {
    const { solids, rims } = this;
    solids.update();
    rims.update(solids, spill);
    includeBox(standing, solids.tiles.box);
    includeBox(standing, rims.tiles.box);
  }

  /** With `sunsSpill`, suns reach the tops by way of their rims, as lamps do. */
  light(lighting: Lighting, sunsSpill: boolean): void {
    this.tileLights.update(lighting, this.solids, this.rims, sunsSpill);
    this.draws[0].end = this.draws[1].first = this.tileLights.firstLit;
  }
}
