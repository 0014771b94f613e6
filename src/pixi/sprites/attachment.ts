import * as PIXI from "pixi.js";
import { Billboard, type Orientation } from "../../scene/billboards.ts";
import { stampOf, stampOfTree } from "./art-tree.ts";
import { type Branch, Place } from "./branches.ts";
import { Facets } from "./facets.ts";
import type { Frame } from "./frames.ts";
import type { ArtSettings } from "./options.ts";
import type { PoseMask } from "./pose-mask.ts";
import type { Sheet } from "./sheet.ts";
import type { Snapshot } from "./snapshot.ts";

/** A part of the art that is never read back. The renderer draws it again for its outline. */
export interface Unread {
  readonly node: PIXI.Container;
  /** The facet that stands for it. */
  readonly facet: number;
  /** From its own pixels to the art's. */
  readonly toArt: PIXI.Matrix;
}

/** An entity's art, as of the last sweep. The art's pixels are its parent's, counted from its foot. */
export class Attachment extends Facets implements Sheet {
  readonly art: PIXI.Container;
  /** A sprite casts alone, without its children. */
  readonly isAlone: boolean;
  parent: PIXI.Container | null = null;
  /** That of the art's parent, or of the last that it had. */
  branch: Branch | undefined = undefined;
  /** What `readStamp` gave when it was laid out. */
  stamp = 0;
  /** Whether the next sweep has to lay it out, whatever its stamp. */
  isStale = true;
  /** Whether every sweep has to, since it holds something that changes without a sign. */
  isRestless = false;
  /** Whether it shows a render texture, which may be drawn anew without a sign. */
  isOnGpu = false;
  isShown = false;
  /** Its anchor or pivot, in its parent's pixels. */
  footX = 0;
  footY = 0;
  /** Whether its numbers make no sense. It then has no facets. */
  isFaulty = false;

  readonly entity: number;
  readonly settings: ArtSettings;
  readonly orientation: Orientation;
  readonly backlight: number;
  readonly glow: number;
  readonly billboard: Billboard;
  readonly position: Float64Array;
  readonly normal: Float64Array;
  readonly tangent: Float64Array = new Float64Array(3);
  readonly toLayer: Float64Array = new Float64Array(6);
  readonly toWorld: Float64Array = new Float64Array(9);
  alpha = 1;

  /** The textures that it shows. */
  readonly frames: Frame[] = [];
  /** The shadow of its meshes. */
  pose: PoseMask | undefined = undefined;
  snapshots: Map<PIXI.Container, Snapshot> | undefined = undefined;
  unread: Unread[] | undefined = undefined;
  /** For `Follower`: the last sweep that placed its entity. */
  followedIn = -1;
  /** For `DrawOrder`. */
  readonly place: Place = new Place();

  constructor(entity: number, art: PIXI.Container, settings: ArtSettings) {
    super();
    this.entity = entity;
    this.art = art;
    this.isAlone = art instanceof PIXI.Sprite;
    this.settings = settings;
    this.orientation = settings.orientation;
    this.backlight = settings.backlight;
    this.glow = settings.glow;
    this.billboard = new Billboard(settings.orientation, settings.faceLight);
    this.position = this.billboard.position;
    this.normal = this.billboard.normal;
  }

  /** Unread art may be a whole map, and is laid out in every sweep anyway. */
  readStamp(): number {
    const { art } = this;
    return this.isAlone || this.unread ? stampOf(art) : stampOfTree(art, this.settings.except);
  }
}
