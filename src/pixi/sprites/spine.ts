// What is read of a `Spine` from @esotericsoftware/spine-pixi-v8, 4.2 or 4.3, which is never imported.
import type * as PIXI from "pixi.js";
import type { Triangles } from "./figure.ts";

interface Attached {
  readonly name: string;
  /** A mesh has them, and a region has not. */
  readonly triangles?: unknown;
}

export interface Slot {
  readonly data: { readonly index: number; readonly name: string };
  readonly bone: { readonly active: boolean };
  /** In 4.2 the slot itself holds its attachment. */
  readonly appliedPose?: { readonly attachment: Attached | null };
  readonly attachment?: Attached | null;
}

interface Posed {
  readonly vertices: Float32Array;
  readonly uvs: Float32Array;
  readonly indices: ArrayLike<number>;
}

/** What the runtime has worked out for an attachment, and hands to Pixi. */
interface Cached extends Posed {
  readonly texture: PIXI.Texture | undefined;
  readonly color: { readonly a: number };
  readonly skipRender: boolean;
  readonly clipped: boolean;
  readonly clippedData: Posed & { readonly indicesCount: number };
}

export interface Spine extends PIXI.ViewContainer {
  readonly skeleton: { readonly drawOrder: Slot[] | { readonly appliedPose: Slot[] } };
  readonly hasNeverUpdated?: boolean;
  readonly attachmentCacheData: Record<string, Cached | undefined>[];
  readonly _slotsObject: Record<string, { readonly container: PIXI.Container } | null | undefined>;
  update(seconds: number): void;
  _validateAndTransformAttachments(): void;
}

/** The picture in a slot. */
export interface SlotImage extends Triangles {
  readonly texture: PIXI.Texture;
  readonly indexCount: number;
  readonly alpha: number;
  /** Whether its two triangles are one parallelogram, whose fourth corner is the last index. */
  readonly isRegion: boolean;
}

/** A runtime that is laid out otherwise is not taken for one, and is read back like a `Graphics`. */
export function isSpine(node: PIXI.Container): node is Spine {
  return node.renderPipeId === "spine" && "_validateAndTransformAttachments" in node &&
    "attachmentCacheData" in node && "_slotsObject" in node;
}

/** The slots from back to front. Their vertices are worked out now, which Pixi then need not do. */
export function posedSlotsOf(spine: Spine): readonly Slot[] {
  if (spine.hasNeverUpdated) spine.update(0);
  spine._validateAndTransformAttachments();
  const { drawOrder } = spine.skeleton;
  return Array.isArray(drawOrder) ? drawOrder : drawOrder.appliedPose;
}

export function imageIn(spine: Spine, slot: Slot): SlotImage | undefined {
  const { attachment } = slot.appliedPose ?? slot;
  const cached = attachment && spine.attachmentCacheData[slot.data.index][attachment.name];
  if (!cached?.texture || cached.skipRender || !slot.bone.active) return undefined;
  const { texture, clipped, clippedData } = cached;
  const { vertices, uvs, indices } = clipped ? clippedData : cached;
  return {
    texture,
    positions: vertices,
    uvs,
    indices,
    indexCount: clipped ? clippedData.indicesCount : indices.length,
    alpha: cached.color.a,
    isRegion: !clipped && !attachment!.triangles,
  };
}

export function objectIn(spine: Spine, slot: Slot): PIXI.Container | undefined {
  return slot.bone.active ? spine._slotsObject[slot.data.name]?.container : undefined;
}
