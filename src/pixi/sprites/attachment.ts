import type * as PIXI from "pixi.js";
import { vector } from "../../geometry/vector.ts";
import { ArtTree } from "./art-tree.ts";
import type { Branch } from "./branches.ts";
import type { ArtSettings } from "./options.ts";
import type { Piece } from "./piece.ts";
import { Place } from "./place.ts";
import type { Snapshot } from "./snapshot.ts";

/** An entity's art, as it was at the last sweep. */
export class Attachment {
  readonly entity: number;
  readonly art: PIXI.Container;
  readonly tree: ArtTree;
  readonly casts: boolean;
  readonly follows: boolean;
  readonly faceLight: boolean;
  readonly backlight: number;
  readonly glow: number;
  readonly settings: ArtSettings;
  /** The entity's set of components, which tells it from the next holder of its id. */
  readonly identity: unknown;
  /** Its `Transform`'s claim when `identity` was last found to hold. */
  claim = 0;
  isAttached = false;

  /** The entity in the world at the last run, or NaN if it took no part. */
  readonly position: Float64Array = vector().fill(NaN);
  /** Where the sheet's foot is for taking light: there, or on the front of the entity's shapes. */
  readonly origin: Float64Array = vector();

  /** The art's parent, or the last that it had. */
  branch: Branch | undefined = undefined;
  isShown = false;
  /** Set when it has to be laid out again for a reason that the tree does not show. */
  isStale = true;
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

  /** The last sweep that placed its entity. */
  followedIn = -1;
  /** The last sweep that found it on the screen. */
  seenIn = -1;
  /** For `DrawOrder`. */
  readonly place: Place = new Place();
  sortedIn = -1;

  constructor(entity: number, art: PIXI.Container, settings: ArtSettings, identity: unknown) {
    this.entity = entity;
    this.art = art;
    this.tree = new ArtTree(art, settings.except);
    this.casts = settings.cast;
    this.follows = settings.follow;
    this.faceLight = settings.faceLight;
    this.backlight = settings.backlight;
    this.glow = settings.glow;
    this.settings = settings;
    this.identity = identity;
  }

  /** Whether a texture that it shows has changed in place. */
  hasStaleFrame(sweep: number): boolean {
    for (let i = 0; i < this.pieceCount; i++) {
      const { frame, frameVersion } = this.pieces[i];
      frame.update(sweep);
      if (frame.version !== frameVersion) return true;
    }
    return false;
  }

  /** Frees the snapshots of what is no longer part of it, or all of them. */
  dropSnapshots(all: boolean): void {
    for (const [node, snapshot] of this.snapshots ?? []) {
      if (!all && this.tree.holds(node)) continue;
      snapshot.destroy();
      this.snapshots!.delete(node);
    }
  }
}
