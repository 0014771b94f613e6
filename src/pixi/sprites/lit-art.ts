import * as PIXI from "pixi.js";
import { grow } from "../../grow.ts";
import type { ShadowPlugin } from "../../plugin-types.ts";
import type { Attachment } from "./attachment.ts";
import { Attachments, type Layer } from "./attachments.ts";
import { DrawOrder } from "./draw-order.ts";
import { Fronts } from "./fronts.ts";
import { mirrorOf, NormalMaps, writeNormalAxes } from "./normal-maps.ts";
import type { Sheet, SheetSource } from "./sheet.ts";

/** Local pixels. Rounding to the screen's pixels may move art over the window's edge. */
const PADDING = 1;

/** The art of a `LightLayer`, which lights it pixel by pixel. */
export class LitArt extends Attachments implements SheetSource {
  readonly writeNormalAxes: SheetSource["writeNormalAxes"] = writeNormalAxes;
  private readonly order: DrawOrder;
  private readonly fronts: Fronts;
  private readonly normalMaps = new NormalMaps(() => this.changeCount++);
  /** By entity id: the left, top, right and bottom of its art in the layer, or NaN if not shown. */
  private bounds: Float64Array = new Float64Array(0);
  private readonly seen: Attachment[] = [];

  constructor(layer: Layer, shadows: ShadowPlugin) {
    super(layer, shadows, "LightLayer", ["backlight", "glow"]);
    this.order = new DrawOrder(this.branches);
    this.fronts = new Fronts(this.model);
  }

  get version(): number {
    return this.changeCount + this.model.billboards.version;
  }

  setNormals(texture: PIXI.Texture, normals: PIXI.Texture | null): void {
    this.checkAlive("setNormals");
    this.normalMaps.pair(texture, normals);
  }

  normalsOf(source: PIXI.TextureSource): PIXI.TextureSource | undefined {
    return this.normalMaps.of(source);
  }

  /** It looks at the art again, since a game may change that after its run. */
  collect(window: PIXI.Bounds): readonly Sheet[] {
    const { seen, order } = this, { right } = this.lens;
    this.sweep();
    this.findSeen(window);
    if (!seen.every(order.isInPlace)) {
      order.sort(this.all);
      this.changeCount++;
      this.findSeen(window);
    }
    let count = 0;
    for (const attachment of seen) {
      if (!this.place(attachment, right)) continue;
      seen[count++] = attachment;
      if (attachment.isOnGpu) this.changeCount++;
    }
    seen.length = count;
    return seen;
  }

  override destroy(): void {
    super.destroy();
    this.normalMaps.destroy();
  }

  protected override isShown({ art, branch }: Attachment): boolean {
    return art.parent !== null && art.visible && branch!.visible;
  }

  protected override hasNormals(source: PIXI.TextureSource): boolean {
    return this.normalsOf(source) !== undefined;
  }

  protected override onAttach(attachment: Attachment): void {
    this.order.add(attachment);
    this.bounds = grow(this.bounds, 4 * attachment.entity + 4);
  }

  protected override onUpdate(attachment: Attachment): void {
    const { bounds } = this, { toLayer: m, footX, footY, left, top, right, bottom } = attachment;
    const { toLayer: { a, b, c, d, tx, ty }, alpha } = attachment.branch!;
    const at = 4 * attachment.entity;
    bounds[at] = NaN;
    if (!attachment.isShown || !(alpha > 0)) return;
    attachment.alpha = alpha;
    m[0] = a;
    m[1] = b;
    m[2] = c;
    m[3] = d;
    m[4] = a * footX + c * footY + tx;
    m[5] = b * footX + d * footY + ty;
    const middleX = (left + right) / 2, halfWidth = (right - left) / 2;
    const middleY = (top + bottom) / 2, halfHeight = (bottom - top) / 2;
    const x = a * middleX + c * middleY + m[4], y = b * middleX + d * middleY + m[5];
    const across = Math.abs(a) * halfWidth + Math.abs(c) * halfHeight + PADDING;
    const down = Math.abs(b) * halfWidth + Math.abs(d) * halfHeight + PADDING;
    bounds[at] = x - across;
    bounds[at + 1] = y - down;
    bounds[at + 2] = x + across;
    bounds[at + 3] = y + down;
  }

  protected override onDetach(attachment: Attachment): void {
    this.order.remove(attachment);
    this.bounds[4 * attachment.entity] = NaN;
    // The list must not keep the game's art alive.
    this.seen.length = 0;
  }

  private findSeen({ minX, minY, maxX, maxY }: PIXI.Bounds): void {
    const { bounds, seen } = this, { ids, count } = this.order.entities;
    let seenCount = 0;
    for (let i = 0; i < count; i++) {
      const at = 4 * ids[i];
      const touches = bounds[at] < maxX && bounds[at + 1] < maxY && bounds[at + 2] > minX &&
        bounds[at + 3] > minY;
      if (touches) seen[seenCount++] = this.byEntity[ids[i]]!;
    }
    seen.length = seenCount;
  }

  /** Sets `toWorld` and `tangent`. False if the last run gave the art no plane that can be seen. */
  private place(attachment: Attachment, right: Float64Array): boolean {
    const { toWorld, normal, tangent } = attachment;
    if (!this.fronts.writeToWorld(toWorld, attachment)) return false;
    if (attachment.orientation === "billboard") {
      // Mirrored art takes the light on the side where it shows.
      const axis = mirrorOf(attachment);
      for (let i = 0; axis >= 0 && i < 3; i++) toWorld[3 * axis + i] *= -1;
      return true;
    }
    const along = right[0] * normal[0] + right[2] * normal[2],
      length = Math.sqrt(1 - along * along);
    for (let i = 0; i < 3; i++) tangent[i] = (right[i] - along * normal[i]) / length;
    return true;
  }
}
