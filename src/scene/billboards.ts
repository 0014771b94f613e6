import type { Mask } from "../assets/mask.ts";
import { EntitySet } from "../components/entity-set.ts";
import { vector } from "../geometry/vector.ts";

/** How art stands in the world: facing the camera, horizontal, or along its entity's local x. */
export type Orientation = "billboard" | "flat" | "upright";

/** Numbers that place a mask's whole picture in the art's pixels, as in a matrix of Pixi's. */
export const OUTLINE = 6;
/** A sine. A plane that the camera's rays meet at less than this is seen edge-on. */
const EDGE_ON_EPSILON = 1e-3;

/** How the pixels of some art lie in the world. Billboards of one size share theirs. */
export class ArtPlane {
  readonly orientation: Orientation;
  /**
   * Three vectors: for a step in the art's x, a step in its y, and its (0, 0). For a billboard they
   * give an offset from the entity. For other art they give some point on the pixel's ray.
   */
  readonly axes: Float64Array = new Float64Array(9);
  /** The unit vector along those rays, towards the camera, or zero if they are not parallel. */
  readonly viewer: Float64Array = vector();
  /** Its unit normal, on the camera's side. A run writes upright art's, which turns with the entity. */
  readonly normal: Float64Array = Float64Array.of(0, 1, 0);
  /** Is told of each run that finds it edge-on. */
  onEdgeOn: (() => void) | undefined = undefined;

  constructor(orientation: Orientation) {
    this.orientation = orientation;
  }

  get isEdgeOn(): boolean {
    return this.orientation !== "billboard" && !(this.climb > EDGE_ON_EPSILON);
  }

  /** Writes three vectors like `axes` that give the point in the world, for an entity's position. */
  writeToWorld(out: Float64Array, { x, y, z }: Position): void {
    const { axes, normal: n, viewer } = this;
    if (this.orientation === "billboard") {
      for (let i = 0; i < 6; i++) out[i] = axes[i];
      out[6] = x;
      out[7] = y;
      out[8] = z;
      return;
    }
    // Each point slides along its ray until it lies in the plane.
    const offset = n[0] * x + n[1] * y + n[2] * z;
    for (let at = 0; at < 9; at += 3) {
      const height = n[0] * axes[at] + n[1] * axes[at + 1] + n[2] * axes[at + 2];
      const slide = ((at === 6 ? offset : 0) - height) / this.climb;
      for (let i = 0; i < 3; i++) out[at + i] = axes[at + i] + slide * viewer[i];
    }
  }

  private get climb(): number {
    const { normal, viewer } = this;
    return normal[0] * viewer[0] + normal[1] * viewer[1] + normal[2] * viewer[2];
  }
}

/** An entity's position in the last run, which writes it. It is NaN if the entity was left out. */
export interface Position {
  x: number;
  y: number;
  z: number;
}

/** An entity's art in the scene: cutouts in one plane. A view makes one in `attach`. */
export interface Billboard extends Position {
  readonly plane: ArtPlane;
  readonly faceLight: boolean;
  readonly figure: {
    readonly masks: readonly Mask[];
    /** `OUTLINE` numbers for each mask. */
    readonly outlines: Float64Array;
    /** The bounds of all of the art, in its pixels, whether it casts or not. */
    readonly left: number;
    readonly top: number;
    readonly right: number;
    readonly bottom: number;
  };
  /** The same entity's art on another layer. */
  next: Billboard | undefined;
}

/** They are no components, so that saves hold nothing that only a view could restore. */
export class Billboards {
  readonly members: EntitySet = new EntitySet();
  /** Entities whose billboards have come, gone or been written to. The scene empties it. */
  readonly changed: EntitySet = new EntitySet();
  /** Rises in each run that reads an entity with art again. */
  version = 0;
  private readonly firsts: (Billboard | undefined)[] = [];

  /** One of the entity's, whose `next` leads to the others. */
  firstOf(entity: number): Billboard | undefined {
    return this.firsts[entity];
  }

  add(entity: number, billboard: Billboard): void {
    billboard.next = this.firsts[entity];
    this.firsts[entity] = billboard;
    this.members.add(entity);
    this.changed.add(entity);
  }

  remove(entity: number, billboard: Billboard): void {
    const { firsts } = this;
    this.changed.add(entity);
    if (firsts[entity] === billboard) firsts[entity] = billboard.next;
    for (let other = firsts[entity]; other; other = other.next) {
      if (other.next === billboard) other.next = billboard.next;
    }
    if (!firsts[entity]) this.members.remove(entity);
  }
}
