import * as PIXI from "pixi.js";
import { show } from "../../checks.ts";
import type { Lens } from "../../render/camera.ts";
import type { Billboards } from "../../scene/billboards.ts";
import { isDrawn, isMask, isWithin } from "./art-tree.ts";
import type { Attachment } from "./attachment.ts";
import { type Frame, Frames } from "./frames.ts";
import type { GpuReader } from "./gpu-reader.ts";
import { Piece } from "./piece.ts";
import { Snapshot } from "./snapshot.ts";

/** Something of an entity's art that cannot be read. */
export interface Trouble {
  entity: number;
  /** The texture or the container. */
  subject: object;
  text: string;
  cause: Error;
}

/** Turns attached art into pieces, and tells the scene when their shadows have to be redone. */
export class Layout {
  readonly frames: Frames;
  /** Gathered here for whoever reports them. */
  readonly troubles: Trouble[] = [];
  private readonly billboards: Billboards;
  private readonly reader: GpuReader;
  private readonly redo: (attachment: Attachment) => void;
  /** By depth in the art: from a container's pixels to those from the foot, and its alpha. */
  private readonly levels: { toFoot: PIXI.Matrix; alpha: number }[] = [];
  private readonly area = new PIXI.Rectangle();
  private readonly right = new Float64Array(3);
  private scale = NaN;
  /** Counts the changes to `right` and `scale`. A camera that only scrolls keeps both. */
  private facing = 0;
  private isRestanding = false;
  private shadowChanged = false;

  /** `redo` is told when a snapshot of the art has arrived. */
  constructor(billboards: Billboards, reader: GpuReader, redo: (attachment: Attachment) => void) {
    this.redo = redo;
    this.billboards = billboards;
    this.reader = reader;
    this.frames = new Frames(reader);
  }

  /** True if all art has to be laid out again for this camera. */
  face({ right, scale }: Lens): boolean {
    if (scale === this.scale && right[0] === this.right[0] && right[2] === this.right[2]) {
      return false;
    }
    this.scale = scale;
    this.right.set(right);
    this.facing++;
    return true;
  }

  /** Lets go of all that an attachment shows. */
  release(attachment: Attachment): void {
    for (const { frame } of attachment.pieces) frame.users--;
    for (const snapshot of attachment.snapshots?.values() ?? []) snapshot.destroy();
  }

  /** Has all that only a renderer can read of the art read again. */
  refresh(attachment: Attachment): void {
    for (const { frame } of attachment.pieces) this.frames.refresh(frame.texture);
    dropStraySnapshots(attachment);
    for (const snapshot of attachment.snapshots?.values() ?? []) snapshot.refresh();
  }

  layOut(attachment: Attachment): void {
    const { art, pieces, pieceCount: countBefore } = attachment;
    this.isRestanding = attachment.facing !== this.facing;
    this.shadowChanged = false;
    attachment.facing = this.facing;
    attachment.isStale = false;
    attachment.unit = 1 / (attachment.settings.pixelsPerUnit ?? this.scale);
    attachment.pieceCount = 0;
    this.startAtFoot(attachment);
    if (attachment.isAlone) this.addSprite(attachment, art as PIXI.Sprite, 0);
    else if (art.visible) this.addTree(attachment, art, 0);
    for (let i = attachment.pieceCount; i < countBefore; i++) {
      pieces[i].castBy(undefined);
      // It misses the camera's turns while it is unused, so its next use has to count as a move.
      pieces[i].outline[0] = NaN;
      this.shadowChanged = true;
    }
    measure(attachment);
    if (this.shadowChanged && attachment.isAttached) this.billboards.changed.add(attachment.entity);
  }

  /** A sprite stands on its anchor, and any other container on its pivot. */
  private startAtFoot(attachment: Attachment): void {
    const { art } = attachment, level = this.levelAt(0), { toFoot } = level;
    art.updateLocalTransform();
    const { a, b, c, d, tx, ty } = art.localTransform, { isAlone } = attachment;
    const pivotX = isAlone ? 0 : art.pivot.x, pivotY = isAlone ? 0 : art.pivot.y;
    toFoot.copyFrom(art.localTransform);
    toFoot.tx = -(a * pivotX + c * pivotY);
    toFoot.ty = -(b * pivotX + d * pivotY);
    level.alpha = art.alpha;
    attachment.footX = tx - toFoot.tx;
    attachment.footY = ty - toFoot.ty;
  }

  private addTree(attachment: Attachment, node: PIXI.Container, depth: number): void {
    if (node instanceof PIXI.Sprite) this.addSprite(attachment, node, depth);
    else if (isDrawn(node)) this.addSnapshot(attachment, node, depth);
    const { children } = node, outer = this.levels[depth];
    for (let i = 0; i < children.length; i++) {
      const child = children[i];
      if (!child.visible || isMask(child) || attachment.settings.except.includes(child)) continue;
      const inner = this.levelAt(depth + 1);
      child.updateLocalTransform();
      inner.toFoot.appendFrom(child.localTransform, outer.toFoot);
      inner.alpha = child.alpha * outer.alpha;
      this.addTree(attachment, child, depth + 1);
    }
  }

  private addSprite(attachment: Attachment, sprite: PIXI.Sprite, depth: number): void {
    const frame = this.frameFor(attachment, sprite.texture), { area } = this, { anchor } = sprite;
    area.x = frame.left - anchor.x * frame.fullWidth;
    area.y = frame.top - anchor.y * frame.fullHeight;
    area.width = frame.width;
    area.height = frame.height;
    this.addPiece(attachment, frame, area, depth).roundPixels = sprite.roundPixels;
  }

  private addSnapshot(attachment: Attachment, node: PIXI.ViewContainer, depth: number): void {
    const { texture, area, problem } = attachment.snapshots?.get(node) ??
      this.takeSnapshot(attachment, node, depth);
    if (problem) this.complain(attachment, node, problem);
    if (!texture) return;
    this.addPiece(attachment, this.frameFor(attachment, texture), area, depth).roundPixels =
      node.roundPixels;
  }

  private takeSnapshot(attachment: Attachment, node: PIXI.ViewContainer, depth: number): Snapshot {
    const { a, b, c, d } = this.levels[depth].toFoot;
    const scale = Math.max(Math.hypot(a, b), Math.hypot(c, d));
    const snapshot = new Snapshot(node, scale, this.reader, () => this.redo(attachment));
    dropStraySnapshots(attachment);
    (attachment.snapshots ??= new Map()).set(node, snapshot);
    return snapshot;
  }

  /** The frame for the attachment's next piece. */
  private frameFor({ pieces, pieceCount }: Attachment, texture: PIXI.Texture): Frame {
    const isSame = pieceCount < pieces.length && pieces[pieceCount].frame.texture === texture;
    return isSame ? pieces[pieceCount].frame : this.frames.of(texture);
  }

  private addPiece(
    attachment: Attachment,
    frame: Frame,
    area: PIXI.Rectangle,
    depth: number,
  ): Piece {
    const { pieces } = attachment, { toFoot, alpha } = this.levels[depth];
    if (attachment.pieceCount === pieces.length) {
      pieces.push(new Piece(attachment, frame));
      if (attachment.isAttached) this.billboards.add(attachment.entity, pieces.at(-1)!);
    }
    const piece = pieces[attachment.pieceCount++];
    // Hidden art is read as well, so that `attach` can refuse it.
    const casts = attachment.settings.cast && (attachment.isShown || !attachment.isAttached);
    if (casts) frame.readMask();
    if (casts && frame.problem) this.complain(attachment, frame.texture, frame.problem);
    piece.show(frame);
    piece.alpha = alpha;
    if (piece.layOn(area, toFoot) || this.isRestanding) {
      piece.standUp(this.right);
      this.shadowChanged ||= piece.mask !== undefined;
    }
    if (piece.castBy(casts ? frame.mask : undefined)) this.shadowChanged = true;
    return piece;
  }

  private complain(
    { entity }: Attachment,
    subject: PIXI.Texture | PIXI.Container,
    cause: Error,
  ): void {
    const noun = subject instanceof PIXI.Texture ? "sprite's texture" : "art's part";
    const name = subject.label ? `${noun} ${show(subject.label)}` : noun;
    const text = `the ${name} cannot be read: ${cause.message}`;
    const isKnown = this.troubles.some((trouble) => trouble.subject === subject);
    if (!isKnown) this.troubles.push({ entity, subject, text, cause });
  }

  private levelAt(depth: number): { toFoot: PIXI.Matrix; alpha: number } {
    if (depth === this.levels.length) this.levels.push({ toFoot: new PIXI.Matrix(), alpha: 1 });
    return this.levels[depth];
  }
}

function dropStraySnapshots({ art, snapshots }: Attachment): void {
  snapshots?.forEach((snapshot, node) => {
    if (isWithin(node, art)) return;
    snapshot.destroy();
    snapshots.delete(node);
  });
}

function measure(attachment: Attachment): void {
  let left = Infinity, top = Infinity, right = -Infinity, bottom = -Infinity;
  for (let i = 0; i < attachment.pieceCount; i++) {
    const { outline: m } = attachment.pieces[i];
    const x = m[4] + (m[0] + m[2]) / 2, halfWidth = (Math.abs(m[0]) + Math.abs(m[2])) / 2;
    const y = m[5] + (m[1] + m[3]) / 2, halfHeight = (Math.abs(m[1]) + Math.abs(m[3])) / 2;
    if (x - halfWidth < left) left = x - halfWidth;
    if (x + halfWidth > right) right = x + halfWidth;
    if (y - halfHeight < top) top = y - halfHeight;
    if (y + halfHeight > bottom) bottom = y + halfHeight;
  }
  attachment.left = left;
  attachment.top = top;
  attachment.right = right;
  attachment.bottom = bottom;
}
