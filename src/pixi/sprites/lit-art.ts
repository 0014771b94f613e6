import * as PIXI from "pixi.js";
import { grow } from "../../grow.ts";
import type { ShadowPlugin } from "../../plugin-types.ts";
import type { Attachment } from "./attachment.ts";
import { Attachments, type Layer } from "./attachments.ts";
import { DrawOrder } from "./draw-order.ts";
import { Fronts } from "./fronts.ts";
import { NormalMaps } from "./normal-maps.ts";
import type { Piece } from "./piece.ts";

/** Fainter art shows more of what is behind it than of itself, so it takes that one's light. */
const LEAST_LIT_ALPHA = 0.5;
/** Local pixels. Rounding to the screen's pixels may move art over the window's edge. */
const MARGIN = 1;

/** A picture to light, as Pixi draws it in this render. */
export type LitPiece =
  & Readonly<Pick<Piece, "texture" | "quad" | "roundPixels" | "sheet" | "normals" | "normalAxes">>
  & {
    readonly owner: Pick<
      Readonly<Attachment>,
      "entity" | "position" | "origin" | "backlight" | "glow" | "casts" | "faceLight"
    >;
  };

/** The art of a `LightLayer`, which lights it pixel by pixel. */
export class LitArt extends Attachments {
  /** A pool, filled by `collect`. */
  readonly pieces: LitPiece[] = [];
  private readonly order: DrawOrder;
  private readonly fronts: Fronts;
  private readonly normalMaps = new NormalMaps();
  private readonly window = new PIXI.Bounds();
  /** By entity id: the left, top, right and bottom of its art in the layer, or NaN if not shown. */
  private bounds: Float64Array = new Float64Array(0);
  private readonly seen: Attachment[] = [];

  constructor(layer: Layer, shadows: ShadowPlugin) {
    super(layer, shadows, "LightLayer", ["backlight", "glow"]);
    this.order = new DrawOrder(this.branches);
    this.fronts = new Fronts(this.model);
  }

  setNormals(texture: PIXI.Texture, normals: PIXI.Texture | null): void {
    this.checkAlive("setNormals");
    this.normalMaps.pair(texture, normals);
  }

  /**
   * Fills `pieces` with those that are lit within a window of the layer's local pixels, in Pixi's
   * order, and returns their number. It looks at the art again: a game may change it after its run.
   */
  collect(left: number, top: number, right: number, bottom: number): number {
    const { seen, order, lens } = this;
    this.window.set(left - MARGIN, top - MARGIN, right + MARGIN, bottom + MARGIN);
    this.sweep();
    let seenCount = this.findSeen();
    for (let i = 0; i < seenCount; i++) {
      if (order.isInPlace(seen[i])) continue;
      order.sort();
      seenCount = this.findSeen();
      break;
    }

    let count = 0;
    for (let i = 0; i < seenCount; i++) {
      if (!seen[i].isAlone) this.reorder(seen[i]);
      if (this.fronts.placeOrigin(seen[i], lens.right)) count = this.addPieces(seen[i], count);
    }
    return count;
  }

  protected override isShown({ art, branch }: Attachment): boolean {
    return art.parent !== null && art.visible && branch!.visible;
  }

  protected override onAttach(attachment: Attachment): void {
    this.order.add(attachment);
    this.bounds = grow(this.bounds, 4 * attachment.entity + 4);
  }

  protected override onUpdate(attachment: Attachment): void {
    const { bounds } = this, { footX, footY, left, top, right, bottom } = attachment;
    const at = 4 * attachment.entity;
    bounds[at] = NaN;
    if (!attachment.isShown) return;
    const { a, b, c, d, tx, ty } = attachment.branch!.toLayer;
    const middleX = footX + (left + right) / 2, halfWidth = (right - left) / 2;
    const middleY = footY + (top + bottom) / 2, halfHeight = (bottom - top) / 2;
    const x = a * middleX + c * middleY + tx, y = b * middleX + d * middleY + ty;
    const across = Math.abs(a) * halfWidth + Math.abs(c) * halfHeight;
    const down = Math.abs(b) * halfWidth + Math.abs(d) * halfHeight;
    bounds[at] = x - across;
    bounds[at + 1] = y - down;
    bounds[at + 2] = x + across;
    bounds[at + 3] = y + down;
  }

  protected override onDetach(attachment: Attachment): void {
    this.order.remove(attachment);
    this.bounds[4 * attachment.entity] = NaN;
    // The pools must not keep the game's art alive.
    this.seen.length = 0;
    this.pieces.length = 0;
  }

  /** Fills `seen` with the art that touches the window, and returns its number. */
  private findSeen(): number {
    const { bounds, seen, window: { minX, minY, maxX, maxY } } = this;
    const { ids, count } = this.order.entities;
    let seenCount = 0;
    for (let i = 0; i < count; i++) {
      const at = 4 * ids[i];
      const touches = bounds[at] < maxX && bounds[at + 1] < maxY && bounds[at + 2] > minX &&
        bounds[at + 3] > minY;
      if (touches) seen[seenCount++] = this.byEntity[ids[i]]!;
    }
    return seenCount;
  }

  /** Returns the new number of pieces. */
  private addPieces(attachment: Attachment, count: number): number {
    const { pieces, pieceCount, branch, unit, footX, footY } = attachment;
    const { toLayer: { a, b, c, d, tx, ty }, alpha } = branch!;
    for (let i = 0; i < pieceCount; i++) {
      const piece = pieces[i], { outline, quad, sheet, frame } = piece;
      if (piece.alpha * alpha < LEAST_LIT_ALPHA || frame.isDestroyed) continue;
      const sx = outline[0], sy = outline[1], ux = outline[2], uy = outline[3];
      const x = outline[4], y = outline[5];
      quad[0] = a * sx + c * sy;
      quad[1] = b * sx + d * sy;
      quad[2] = a * ux + c * uy;
      quad[3] = b * ux + d * uy;
      quad[4] = a * (footX + x) + c * (footY + y) + tx;
      quad[5] = b * (footX + x) + d * (footY + y) + ty;
      sheet[0] = unit * sx;
      sheet[1] = -unit * sy;
      sheet[2] = unit * ux;
      sheet[3] = -unit * uy;
      sheet[4] = unit * x;
      sheet[5] = -unit * y;
      piece.texture = frame.texture;
      this.normalMaps.apply(piece);
      this.pieces[count++] = piece;
    }
    return count;
  }
}
