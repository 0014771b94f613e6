import * as PIXI from "pixi.js";
import { vector } from "../../geometry/vector.ts";
import type { Branch } from "./branches.ts";
import type { ArtSettings } from "./options.ts";
import type { Piece } from "./piece.ts";
import { Place } from "./place.ts";
import type { Snapshot } from "./snapshot.ts";

/** An entity's art, as it was at the last sweep. */
export class Attachment {
  readonly entity: number;
  readonly art: PIXI.Container;
  /** A sprite casts alone, without its children. */
  readonly isAlone: boolean;
  readonly settings: ArtSettings;
  isAttached = false;
  /** Whether the next sweep looks at it, and whether that has to lay it out again. */
  isAwake = false;
  isStale = true;

  /** The entity in the world at the last run, or NaN if it took no part. */
  readonly position: Float64Array = vector().fill(NaN);

  /** The art's parent, or the last that it had. */
  branch: Branch | undefined = undefined;
  isShown = false;
  /** The version of the camera's facing and scale that it was laid out for. */
  facing = -1;
  /** World lengths to one of its pixels. */
  unit = 1;
  /** Its anchor or pivot, in its parent's space. */
  footX = 0;
  footY = 0;
  /** The bounds of its pieces, in pixels from the foot. */
  left = 0;
  top = 0;
  right = 0;
  bottom = 0;
  /** A pool: only the first `pieceCount` are in use. */
  readonly pieces: Piece[] = [];
  pieceCount = 0;
  snapshots: Map<PIXI.Container, Snapshot> | undefined = undefined;

  /** For `Watch`: its run of slots, and the number of changes to which containers it has. */
  firstSlot = 0;
  slotCount = 0;
  treeVersion = 0;
  /** For `Follower`: the last sweep that placed its entity. */
  followedIn = -1;
  /** For `DrawOrder`. */
  readonly place: Place = new Place();

  constructor(entity: number, art: PIXI.Container, settings: ArtSettings) {
    this.entity = entity;
    this.art = art;
    this.isAlone = art instanceof PIXI.Sprite;
    this.settings = settings;
  }

  /** Whether a texture that it shows has changed in place. */
  hasStaleFrame(): boolean {
    for (let i = 0; i < this.pieceCount; i++) {
      const { frame, frameVersion } = this.pieces[i];
      if (frame.version !== frameVersion) return true;
    }
    return false;
  }
}
