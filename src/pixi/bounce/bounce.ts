import type { Context } from "../context.ts";
import { Block } from "../gpu/block.ts";
import type { Draw } from "../gpu/draw.ts";
import { BOUNCED_GROUND, groundBounceDrawing } from "../shaders/bounce.ts";
import type { Grounds } from "../surfaces/grounds.ts";
import { BounceTables } from "./bounce-tables.ts";

/** A view's bounced light: the tables that every surface reads, and the draw that adds it to grounds. */
export class Bounce {
  readonly onGrounds: Draw;
  private readonly context: Context;
  private readonly grounds: Grounds;
  private readonly tables: BounceTables;
  private readonly quads = new Block();
  private readonly quad = BOUNCED_GROUND.writer(this.quads);

  /** With `isUnderSolids`, the view draws anti-aliased solids over its grounds. */
  constructor(context: Context, grounds: Grounds, isUnderSolids: boolean) {
    this.context = context;
    this.grounds = grounds;
    this.tables = new BounceTables(context);
    this.onGrounds = context.device.createDraw(() =>
      groundBounceDrawing(context.features, isUnderSolids)
    );
    this.onGrounds.isPossible = () => context.features.hasBounce;
  }

  /** `region` is a box round all points in view. Its version also rises with the window's. */
  update(region: Float64Array, regionVersion: number): void {
    const { tables, quads, quad } = this;
    if (!this.context.features.hasBounce) return;
    tables.update(region, regionVersion);
    quads.clear();
    for (const { pixels, address } of tables.isEmpty ? [] : this.grounds.all) {
      quad.add();
      quad.rectangle(pixels.left, pixels.top, pixels.right, pixels.bottom).ground(address);
    }
    this.onGrounds.quads.assign(quads);
  }
}
