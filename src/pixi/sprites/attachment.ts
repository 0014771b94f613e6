import * as PIXI from "pixi.js";
import type { ArtPlane, Billboard } from "../../scene/billboards.ts";
import { stampOf, stampOfTree } from "./art-tree.ts";
import type { Branch, Place } from "./branches.ts";
import type { Figure } from "./figure.ts";
import type { ArtSettings } from "./options.ts";
import type { Sheet } from "./sheet.ts";
import type { Snapshot } from "./snapshot.ts";

/**
 * An entity's art, as of the last sweep. What each frame needs of it lies in this one object, or is
 * shared with other art: in a crowd, the time goes on fetching memory.
 */
export class Attachment implements Billboard, Sheet, Place {
  readonly art: PIXI.Container;
  /** A sprite casts alone, without its children. */
  readonly isAlone: boolean;
  /** What `readStamp` gave when it was laid out. */
  stamp = 0;
  /** Whether the next sweep has to lay it out, whatever its stamp. */
  isStale = true;
  /** Whether its numbers make no sense. It then has no facets. */
  isFaulty = false;
  isShown = false;
  parent: PIXI.Container | null = null;
  /** That of the art's parent, or of the last that it had. */
  branch: Branch;
  figure: Figure;
  /** Its anchor or pivot, in its parent's pixels. */
  footX = 0;
  footY = 0;
  alpha = 1;
  x: number = NaN;
  y: number = NaN;
  z: number = NaN;
  next: Billboard | undefined = undefined;

  readonly entity: number;
  readonly plane: ArtPlane;
  readonly casts: boolean;
  readonly follows: boolean;
  readonly faceLight: boolean;
  readonly backlight: number;
  readonly glow: number;
  readonly settings: ArtSettings;

  /** For `DrawOrder`. */
  siblings: PIXI.Container[] | undefined = undefined;
  index = 0;
  /** For `Follower`: the last sweep that placed its entity. */
  followedIn = -1;
  /** For `Layout`. */
  ownFigure: Figure | undefined = undefined;
  snapshots: Map<PIXI.Container, Snapshot> | undefined = undefined;

  constructor(
    entity: number,
    art: PIXI.Container,
    settings: ArtSettings,
    start: Pick<Attachment, "plane" | "branch" | "figure">,
  ) {
    this.art = art;
    this.isAlone = art instanceof PIXI.Sprite;
    this.branch = start.branch;
    this.figure = start.figure;
    this.entity = entity;
    this.plane = start.plane;
    this.casts = settings.cast;
    this.follows = settings.follow;
    this.faceLight = settings.faceLight;
    this.backlight = settings.backlight;
    this.glow = settings.glow;
    this.settings = settings;
  }

  /** Whether the last run gave it a plane that can be seen. */
  get isPlaced(): boolean {
    return !Number.isNaN(this.x) && !this.plane.isEdgeOn;
  }

  /** Unread art may be a whole map, and is laid out in every sweep anyway. */
  readStamp(): number {
    const { art } = this;
    return this.isAlone || this.figure.unread
      ? stampOf(art)
      : stampOfTree(art, this.settings.except);
  }
}
