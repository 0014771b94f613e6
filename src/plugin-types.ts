import type { Relation } from "bitecs";
import type { BlocksCopy, Cells } from "./assets/grid.ts";
import type { PathPoints } from "./assets/path.ts";
import type { Attribute, Triples } from "./assets/triples.ts";
import type { ShadowComponents, SpawnSpec } from "./components/types.ts";
import type { ShadowFrame } from "./frame/frame-table.ts";
import type { ShadowMethod } from "./frame/method.ts";
import type { Shadow } from "./frame/shadow-of.ts";
import type { Vector } from "./geometry/vector.ts";
import type { ShadowTriangles } from "./polygons/triangles.ts";
import type { QueryFilter, RaycastHit, WritableNumbers } from "./queries/queries.ts";

/**
 * One world's shadows. All that reads them answers for the last `ShadowSystem` run. Points are in
 * world space unless said otherwise; "receiver space" is a receiver's local x and z.
 */
export interface ShadowPlugin {
  /** This world's components, for `addComponent`, `query` and direct writes. */
  readonly components: ShadowComponents;
  /** The parent relation in use: `addComponent(world, child, shadows.ChildOf(parent))`. */
  readonly ChildOf: Relation<unknown>;
  /** One row for each shadow of the last frame. */
  readonly frame: ShadowFrame;
  /** How hard shadows on receivers are worked out, from the next frame on. Queries are always exact. */
  method: ShadowMethod;

  /** Adds an entity with a `Transform` and the components in `spec`, and returns its id. */
  spawn(spec: SpawnSpec, parent?: number): number;

  /**
   * Copies a mesh, in its entities' local space, and returns the id for `TriangleMesh`. Without
   * `indices`, every three vertices are a triangle. Choose `id` if saves must not depend on load order.
   */
  addMesh(
    positions: Triples | Attribute,
    indices?: Triples | Attribute | null,
    id?: number,
  ): number;
  /** Frees a mesh. An entity that still holds its id is left out, with a warning. */
  removeMesh(id: number): void;
  /**
   * Copies a picture's alpha (0 to 255, top row first, opaque from 128), and returns the id for
   * `Cutout`. Choose `id` if saves must not depend on load order.
   */
  addMask(alpha: ArrayLike<number>, columns: number, rows: number, id?: number): number;
  /** Frees a mask. An entity that still holds its id is left out, with a warning. */
  removeMask(id: number): void;
  /**
   * Copies a tile map's heights, row by row, and returns the id for `Blocks`. 0 and `false` are
   * empty. Choose `id` if saves must not depend on load order.
   */
  addBlocks(cells: Cells, columns: number, rows: number, id?: number): number;
  /** Changes one cell of a grid, from the next `ShadowSystem` run on. */
  setBlock(id: number, column: number, row: number, cell: number | boolean): void;
  /** A copy of a grid with every `setBlock` so far, which `addBlocks` takes back. */
  readBlocks(id: number): BlocksCopy;
  /** Frees a grid. An entity that still holds its id is left out, with a warning. */
  removeBlocks(id: number): void;
  /**
   * Copies a path of x, z pairs, in its entities' local space, and returns the id for `Wall`.
   * Choose `id` if saves must not depend on load order.
   */
  addPath(points: PathPoints, id?: number): number;
  /** Frees a path. An entity that still holds its id is left out, with a warning. */
  removePath(id: number): void;
  /**
   * Copies a picture's bytes as `ImageData` has them, at most 1,024 a side, and returns the id for
   * `Cookie`. Choose `id` if saves must not depend on load order.
   */
  addImage(rgba: ArrayLike<number>, columns: number, rows: number, id?: number): number;
  /** Frees an image. An entity that still holds its id is left out, with a warning. */
  removeImage(id: number): void;

  /** One shadow's characteristic points in receiver space, or `undefined` if there is no shadow. */
  shadowOf(caster: number, light: number, receiver: number): Shadow | undefined;
  /**
   * A light's hard shadow on a receiver, in receiver space, valid until the next `ShadowSystem`
   * run. It is empty if the light is off or not in front of the receiver.
   */
  triangles(light: number, receiver: number): ShadowTriangles;
  /**
   * The column-major gl-matrix `mat4` that flattens world points onto the receiver's plane. It is
   * all 0 if either entity is not in the last frame.
   */
  projectionMatrix<T extends WritableNumbers = Float32Array>(
    light: number,
    receiver: number,
    out?: T,
  ): T;

  /** Whether no light's centre reaches the point: blocked, outside a cone, out of range or off. */
  isInShadow(x: number, y: number, z: number, filter?: QueryFilter): boolean;
  /** How lit the point is, from 0 to 1: `colorAt`'s mean, as it would be with white lights. */
  lightAt(x: number, y: number, z: number, filter?: QueryFilter): number;
  /** The lights' contributions at the point and the bounce, added up as `[r, g, b]`. It may pass 1. */
  colorAt<T extends WritableNumbers = [r: number, g: number, b: number]>(
    x: number,
    y: number,
    z: number,
    out?: T,
    filter?: QueryFilter,
  ): T;
  /** `lightAt` for each x, y, z triple of `points`. Returns `out`. */
  lightAtPoints<T extends WritableNumbers>(
    points: ArrayLike<number>,
    out: T,
    filter?: QueryFilter,
  ): T;
  /** `lightAt` for the cell centres of a bounded receiver: rows from -z to +z, columns from -x to +x. */
  lightMap(
    receiver: number,
    columns: number,
    rows: number,
    out?: Float32Array,
    filter?: QueryFilter,
  ): Float32Array;
  /** The nearest caster or receiver along a ray. Both vectors are `[x, y, z]`. */
  raycast(origin: Vector, direction: Vector, filter?: QueryFilter): RaycastHit | undefined;
  /**
   * Whether the way from an entity with an `Eye` to the target is in its field and range, and clear.
   * The target is `[x, y, z]`, or an entity at its present position, raised by its `SightTarget.y`.
   * Light plays no part.
   */
  canSee(eye: number, target: number | Vector): boolean;
  /**
   * The entities with a `SightTarget` that the eye sees where the last run had them, in no order, and
   * valid until the next call. The eye's own entity and its ancestors are left out.
   */
  visibleFrom(eye: number): Uint32Array;
  /**
   * What the horizontal rays from an eye, or else a lamp, reach past opaque levels and `Box`es: one ring
   * of x, z pairs, valid until the next call. It is cut to the range and to an eye's field, and is empty
   * inside a level.
   */
  visibilityPolygon(source: number): Float32Array;

  /** Lets go of the world. Its entities stay, and it can be given a new plugin. */
  dispose(): void;
}
