import * as PIXI from "pixi.js";
import { vector } from "../../geometry/vector.ts";
import { grow } from "../../grow.ts";
import { IdList } from "../../id-list.ts";
import type { ShadowPlugin } from "../../plugin-types.ts";
import type { Attachment } from "./attachment.ts";
import { Attachments, type Layer } from "./attachments.ts";
import { DrawOrder } from "./draw-order.ts";
import { Fronts } from "./fronts.ts";
import { LitPiece } from "./lit-piece.ts";
import { NormalMaps } from "./normal-maps.ts";
import type { Piece } from "./piece.ts";

/** Fainter art shows more of what is behind it than of itself, so it takes that one's light. */
const LEAST_LIT_ALPHA = 0.5;
/** Local pixels. Rounding to the screen's pixels may move art over the window's edge. */
const MARGIN = 1;

/** The art of a `LightLayer`, which lights it pixel by pixel. */
export class LitArt extends Attachments {
  /** For each piece that was collected: its entity, and how far forward on the ground that stands. */
  readonly owners: IdList = new IdList();
  forwards: Float64Array = new Float64Array(0);
  private readonly pieces: Piece[] = [];
  private litPiece = new LitPiece();
  private readonly right = vector();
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
   * Lists the pieces that are lit within a window of the layer's local pixels, in Pixi's
   * order, and returns their number. It looks at the art again: a game may change it after its run.
   */
  collect(left: number, top: number, right: number, bottom: number): number {
    const { seen } = this;
    this.window.set(left - MARGIN, top - MARGIN, right + MARGIN, bottom + MARGIN);
    this.sweep();
    let seenCount = this.findSeen();
    if (!this.areInOrder(seenCount)) {
      this.order.sort();
      seenCount = this.findSeen();
    }

    this.right.set(this.lens.right);
    this.owners.clear();
    for (let i = 0; i < seenCount; i++) {
      if (!seen[i].isAlone) this.reorder(seen[i]);
      this.addPieces(seen[i]);
    }
    return this.owners.count;
  }

  /** One of the pieces that were collected. It is valid until the next call. */
  read(index: number): Readonly<LitPiece> {
    const { litPiece } = this, piece = this.pieces[index];
    litPiece.load(piece);
    this.fronts.findOrigin(litPiece.origin, piece.owner, this.right);
    this.normalMaps.apply(litPiece);
    return litPiece;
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
    if (this.litPiece.owner === attachment) this.litPiece = new LitPiece();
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

  private areInOrder(seenCount: number): boolean {
    for (let i = 0; i < seenCount; i++) if (!this.order.isInPlace(this.seen[i])) return false;
    return true;
  }

  private addPieces(attachment: Attachment): void {
    const { entity, position, pieces, pieceCount } = attachment, { right } = this;
    if (Number.isNaN(position[0])) return;
    for (let i = 0; i < pieceCount; i++) {
      const piece = pieces[i];
      if (piece.alpha * attachment.branch!.alpha < LEAST_LIT_ALPHA || piece.frame.isDestroyed) {
        continue;
      }
      const index = this.owners.count;
      if (index === this.forwards.length) this.forwards = grow(this.forwards, index + 1);
      this.forwards[index] = right[0] * position[2] - right[2] * position[0];
      this.pieces[index] = piece;
      this.owners.push(entity);
    }
  }
}
