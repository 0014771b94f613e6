// There are two families of shadow, and this file chooses between them.
//
// - Polygons: a hard light on a ground. Walls' shadows are cut out of the pieces that it is drawn on,
//   and the frame's rows are stamped into its mask, from their characteristic points and polygons.
// - Lists: all else. Each pixel goes through the occluders of its cell in the light's grids.
import { Grid } from "../../assets/grid.ts";
import { POSE } from "../../geometry/pose.ts";
import type { SceneReader } from "../../scene-reader.ts";
import { BOUND } from "../../scene/casters.ts";
import type { Context } from "../context.ts";
import { isCoarseMesh } from "../surfaces/shape-records.ts";
import type { ShownLight } from "./shown-light.ts";

export type Family = "polygons" | "lists";

/** How large a mesh's triangles have to be on screen for a soft light to list them one by one. */
const PIXELS_TO_LIST_FACES = 4;

// Cells of `Blocks`. The first many are always listed face by face, and the second never.
const FEW_CELLS = 1024;
const MOST_CELLS = 2 ** 14;
/** Between those, a sun lists this many times the cells in view. So a sunset costs little more than noon. */
const MOST_CELLS_PER_SHOWN = 2.5;

/** Solids and art always take a light by its lists. */
export function familyOnGrounds({ source, walksBlocks, isCrowdedOut }: ShownLight): Family {
  return source.radius > 0 || source.isEye || walksBlocks || isCrowdedOut ? "lists" : "polygons";
}

/** By how many cells lie between a source and the points in view, and how many under those points. */
export function walksBlocks({ source }: ShownLight, cells: number, cellsShown: number): boolean {
  const isLowSun = source.position[3] === 0 && cells > MOST_CELLS_PER_SHOWN * cellsShown;
  return cells > (isLowSun ? FEW_CELLS : MOST_CELLS);
}

/** Whether that may come about anywhere in a scene. */
export function mayWalkBlocks({ casters, lights }: SceneReader): boolean {
  const cells = casters.assets.reduce(
    (sum, asset) => sum + (asset instanceof Grid ? asset.cells.length : 0),
    0,
  );
  return cells > (lights.some((light) => light.position[3] === 0) ? FEW_CELLS : MOST_CELLS);
}

/** Whether the lists hold a caster as faces. Else it is a shape, which needs rays. */
export function isListedByFaces(context: Context, light: ShownLight, id: number): boolean {
  const { casters } = context.scene;
  if (casters.isStructure(id)) return !(light.walksBlocks && casters.shapes[id]!.name === "blocks");
  return light.source.radius > 0 && isCoarseMesh(context, id, PIXELS_TO_LIST_FACES);
}

/**
 * Whether opaque structure is a wall, whose shadow on grounds comes from its faces and not from its row.
 * A `Box` is one if its shadow is endless, or if it is shown, since a row would darken its foot.
 */
export function isWall(
  context: Context,
  light: ShownLight,
  id: number,
  showsScenery: boolean,
): boolean {
  const { casters } = context.scene, { position } = light.source;
  if (casters.receiverOf(id) || !isListedByFaces(context, light, id)) return false;
  if (casters.isLevel(id) || (showsScenery && casters.isScenery(id))) return true;
  const { poses } = casters, at = POSE * id;
  const rise = Math.abs(poses[at + 1]) + Math.abs(poses[at + 4]) + Math.abs(poses[at + 7]);
  return position[3] > 0 && position[1] <= casters.bounds[BOUND * id + 1] + rise + light.allowance;
}
