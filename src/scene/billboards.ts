import type { Mask } from "../assets/mask.ts";
import { EntitySet } from "../components/entity-set.ts";
import { vector } from "../geometry/vector.ts";

/** How art stands in the world: facing the camera, horizontal, or along its entity's local x. */
export type Orientation = "billboard" | "flat" | "upright";

/** Numbers that place a mask's whole picture in the art's pixels, as in a matrix of Pixi's. */
export const OUTLINE = 6;
/** A sine. A plane that the camera's rays meet at less than this is seen edge-on. */
const EDGE_ON_EPSILON = 1e-3;

/** An entity's art in the scene: cutouts in one plane. A view makes one in `attach`. */
export class Billboard {
  readonly orientation: Orientation;
  readonly faceLight: boolean;

  // The view writes these.
  /**
   * Three vectors: for a step in the art's x, a step in its y, and its (0, 0). For a billboard they
   * give an offset from the entity. For other art they give some point on the pixel's ray.
   */
  readonly axes: Float64Array = new Float64Array(9);
  /** The unit vector along those rays, towards the camera, or zero if they are not parallel. */
  viewer: ArrayLike<number> = [0, 0, 0];
  readonly masks: Mask[] = [];
  outlines: Float64Array = new Float64Array(OUTLINE);
  /** Is told of each run that finds it edge-on. */
  onEdgeOn: (() => void) | undefined = undefined;

  // A run writes these.
  /** The entity's position in the world, or NaN if it was left out. */
  readonly position: Float64Array = vector().fill(NaN);
  /** The plane's unit normal, on the camera's side. Only upright art's depends on the entity. */
  readonly normal: Float64Array = Float64Array.of(0, 1, 0);

  constructor(orientation: Orientation, faceLight: boolean) {
    this.orientation = orientation;
    this.faceLight = faceLight;
  }

  /** Writes three vectors like `axes` that give the point in the world. False if seen edge-on. */
  writeToWorld(out: Float64Array): boolean {
    const { axes, position, normal: n, viewer } = this;
    if (this.orientation === "billboard") {
      for (let i = 0; i < 6; i++) out[i] = axes[i];
      for (let i = 0; i < 3; i++) out[6 + i] = axes[6 + i] + position[i];
      return true;
    }
    // Each point slides along its ray until it lies in the plane.
    const climb = n[0] * viewer[0] + n[1] * viewer[1] + n[2] * viewer[2];
    const offset = n[0] * position[0] + n[1] * position[1] + n[2] * position[2];
    for (let at = 0; at < 9; at += 3) {
      const height = n[0] * axes[at] + n[1] * axes[at + 1] + n[2] * axes[at + 2];
      const slide = ((at === 6 ? offset : 0) - height) / climb;
      for (let i = 0; i < 3; i++) out[at + i] = axes[at + i] + slide * viewer[i];
    }
    return climb > EDGE_ON_EPSILON;
  }
}

const NONE: readonly Billboard[] = [];

/** They are no components, so that saves hold nothing that only a view could restore. */
export class Billboards {
  readonly members: EntitySet = new EntitySet();
  /** Entities whose billboards have come, gone or been written to. The scene empties it. */
  readonly changed: EntitySet = new EntitySet();
  /** Rises in each run that reads an entity with art again. */
  version = 0;
  private readonly byEntity: (Billboard[] | undefined)[] = [];

  of(entity: number): readonly Billboard[] {
    return this.byEntity[entity] ?? NONE;
  }

  add(entity: number, billboard: Billboard): void {
    this.byEntity[entity] = [...this.of(entity), billboard];
    this.members.add(entity);
    this.changed.add(entity);
  }

  remove(entity: number, billboard: Billboard): void {
    this.changed.add(entity);
    const rest = this.of(entity).filter((other) => other !== billboard);
    this.byEntity[entity] = rest.length > 0 ? rest : undefined;
    if (rest.length === 0) this.members.remove(entity);
  }
}
