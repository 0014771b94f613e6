import * as PIXI from "pixi.js";
import { grow } from "../../grow.ts";
import type { ShadowPlugin } from "../../plugin-types.ts";
import type { Attachment } from "./attachment.ts";
import { Attachments, type Layer } from "./attachments.ts";
import { Captures } from "./captures.ts";
import { DrawOrder } from "./draw-order.ts";
import { NormalMaps } from "./normal-maps.ts";
import type { SheetSource } from "./sheet.ts";

/** Local pixels. Rounding to the screen's pixels may move art over the window's edge. */
const PADDING = 1;

/** The art of a `LightLayer`, which lights it pixel by pixel. */
export class LitArt extends Attachments implements SheetSource {
  hasPlanes = false;
  hasNormalMaps = false;
  private readonly order: DrawOrder;
  private readonly captures = new Captures();
  private readonly normalMaps = new NormalMaps(() => this.changeCount++);
  /** By entity id: the left, top, right and bottom of its art in the layer, or NaN if not shown. */
  private bounds: Float64Array = new Float64Array(0);
  private readonly seen: Attachment[] = [];

  constructor(layer: Layer, shadows: ShadowPlugin) {
    super(layer, shadows, "LightLayer", ["backlight", "glow"]);
    this.order = new DrawOrder(this.branches);
  }

  get version(): number {
    // The walls that art reaches into are structure.
    const { billboards, scene } = this.model;
    return this.changeCount + billboards.version + scene.structureLog.changedAt;
  }

  setNormals(texture: PIXI.Texture, normals: PIXI.Texture | null): void {
    this.checkAlive("setNormals");
    this.normalMaps.pair(texture, normals);
    this.hasNormalMaps ||= normals !== null;
  }

  normalsOf(source: PIXI.TextureSource): PIXI.TextureSource | undefined {
    return this.normalMaps.of(source);
  }

  /** It looks at the art again, since a game may change that after its run. */
  collect(window: PIXI.Bounds): readonly Attachment[] {
    const { seen, order } = this;
    this.sweep();
    this.findSeen(window);
    if (!seen.every(order.isInPlace)) {
      order.sort(this.all);
      this.changeCount++;
      this.findSeen(window);
    }
    let count = 0, hasUnread = false;
    for (const attachment of seen) {
      if (!attachment.isPlaced) continue;
      seen[count++] = attachment;
      if (attachment.figure.isOnGpu) this.changeCount++;
      if (attachment.figure.unread) hasUnread = true;
    }
    seen.length = count;
    if (hasUnread) this.captures.draw(this.reader.renderer!, this.layer, seen);
    return seen;
  }

  writeToWorld(out: Float64Array, attachment: Attachment): void {
    attachment.plane.writeToWorld(out, attachment);
    if (attachment.plane.orientation !== "billboard") return;
    // Mirrored art takes the light on the side where it shows.
    const { a, b, c, d } = attachment.branch.toLayer, reversed = a <= d ? 0 : 3;
    for (let i = 0; a * d < b * c && i < 3; i++) out[reversed + i] *= -1;
  }

  frontOf(attachment: Attachment): number {
    return this.fronts.of(attachment);
  }

  stopsOf(attachment: Attachment, toWorld: Float64Array): readonly number[] {
    return this.overhangs.stopsOf(attachment, toWorld);
  }

  override destroy(): void {
    super.destroy();
    this.normalMaps.destroy();
    this.captures.destroy();
  }

  protected override isShown({ art, branch }: Attachment): boolean {
    return art.parent !== null && art.visible && branch.visible;
  }

  protected override hasNormals(source: PIXI.TextureSource): boolean {
    return this.normalsOf(source) !== undefined;
  }

  protected override onAttach(attachment: Attachment): void {
    this.order.add(attachment);
    this.hasPlanes ||= attachment.plane.orientation !== "billboard";
    this.bounds = grow(this.bounds, 4 * attachment.entity + 4);
  }

  protected override onUpdate(attachment: Attachment): void {
    const { bounds } = this, { branch, figure: { left, top, right, bottom } } = attachment;
    const { a, b, c, d, tx, ty } = branch.toLayer, at = 4 * attachment.entity;
    attachment.alpha = branch.alpha * attachment.art.alpha;
    if (attachment.figure.unread) this.captures.prepare(attachment);
    bounds[at] = NaN;
    if (!attachment.isShown || !(attachment.alpha > 0)) return;
    const middleX = attachment.footX + (left + right) / 2, halfWidth = (right - left) / 2;
    const middleY = attachment.footY + (top + bottom) / 2, halfHeight = (bottom - top) / 2;
    const x = a * middleX + c * middleY + tx, y = b * middleX + d * middleY + ty;
    const across = Math.abs(a) * halfWidth + Math.abs(c) * halfHeight + PADDING;
    const down = Math.abs(b) * halfWidth + Math.abs(d) * halfHeight + PADDING;
    bounds[at] = x - across;
    bounds[at + 1] = y - down;
    bounds[at + 2] = x + across;
    bounds[at + 3] = y + down;
  }

  protected override onDetach(attachment: Attachment): void {
    this.order.remove(attachment);
    this.captures.release(attachment);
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
}
