import type { Grid } from "../assets/grid.ts";
import type { Way } from "../geometry/way.ts";
import { box } from "./box.ts";
import { defineLevel, type Level } from "./shape.ts";

/** Bits 1, 2 and 4 say that it lies towards +x, +y and +z. */
const OCTANTS = [0, 1, 2, 3, 4, 5, 6, 7];
const AXES = [0, 1, 2];
const signOf = (octant: number, axis: number): number => octant >> axis & 1 ? 1 : -1;

/** A grid of columns that is one solid. Rays are followed in cells, with y from 0 to the top. */
export const blocks: Level = defineLevel({
  name: "blocks",
  component: "Blocks",
  solid: true,
  convex: false,

  fit({ Blocks }, entity, fit) {
    const id = Blocks.id[entity], grid = fit.assets.grids.get(id), basis = fit.startBasis();
    const width = Blocks.width[entity], height = Blocks.height[entity];
    const depth = Blocks.depth[entity];
    basis[0] = basis[9] = width * (grid?.columns ?? 0) / 2;
    basis[4] = basis[10] = height * (grid?.top ?? 0) / 2;
    basis[8] = basis[11] = depth * (grid?.rows ?? 0) / 2;
    if (!(width >= 0 && height >= 0 && depth >= 0) || (!grid && id !== 0)) fit.refuse();
    fit.asset = grid;
    return blocks;
  },

  extent: (span, body) => box.extent(span, body),

  faces: (out, body, region, light) => (body.asset as Grid).addFaces(out, region, light),

  hides: (way, body) => walk(way, body.asset as Grid, true),

  cast: (way, body) => walk(way, body.asset as Grid, false),

  wedgesAt(place, slack, body) {
    const grid = body.asset as Grid;
    const solid = OCTANTS.filter((octant) => {
      const [x, y, z] = [grid.columns, grid.top, grid.rows].map((length, axis) =>
        (place[axis] + signOf(octant, axis) * slack[axis] + 1) / 2 * length
      );
      return y > 0 && y < grid.at(Math.floor(x), Math.floor(z));
    });
    return solid.length === 8
      ? [[]]
      : solid.map((octant) =>
        AXES.map((axis) => AXES.map((i) => i === axis ? -signOf(octant, axis) : 0))
      );
  },
});

/**
 * Goes through the strips of cells across the way's longer axis, and in each through the cells that
 * it comes near. With `anyWillDo` it says whether one is in the way; else it offers their faces.
 */
function walk(way: Way, grid: Grid, anyWillDo: boolean): boolean {
  const { start, step, swell, box, nearest, middle } = way, { cells, columns, rows, top } = grid;
  box[3] = columns;
  box[4] = top;
  box[5] = rows;
  way.rescale(box);
  for (let axis = 0; axis < 3; axis++) {
    const drift = way.endSlack[axis] + (way.endless ? 0 : way.startSlack[axis]);
    if (Math.abs(step[axis]) <= drift && !(way.endless && anyWillDo)) stepOffFace(way, grid, axis);
    box[axis] = 0;
  }
  if (!way.meets(box)) return false;

  const along = Math.abs(step[0]) >= Math.abs(step[2]) ? 0 : 2, across = 2 - along;
  const sign = step[along] < 0 ? -1 : 1, slope = step[across] / step[along] || 0;
  const count = box[across + 3];
  const first = start[along] + way.enter * step[along] - sign * swell[along];
  let last = clamp(start[along] + way.leave * step[along] + sign * swell[along], box[along + 3]);
  const half = Math.abs(slope) * (0.5 + swell[along]) + swell[across];
  const offset = start[across] + (0.5 - start[along]) * slope;
  const perStrip = along === 0 ? 1 : columns, perCell = along === 0 ? columns : 1;
  for (
    let strip = clamp(first, box[along + 3]);
    sign > 0 ? strip <= last : strip >= last;
    strip += sign
  ) {
    const low = offset + strip * slope - half, end = clamp(low + 2 * half, count);
    for (let i = clamp(low, count); i <= end; i++) {
      const height = cells[strip * perStrip + i * perCell];
      if (height === 0) continue;
      box[along] = strip;
      box[along + 3] = strip + 1;
      box[across] = i;
      box[across + 3] = i + 1;
      box[4] = height;
      if (!way.meets(box) || (!way.goesDeepInto(box) && way.departsFrom(box))) continue;
      if (anyWillDo) return true;
      const before = nearest.tMax;
      offerFaces(way, grid);
      if (nearest.tMax === before) continue;
      middle[0] = (2 * box[0] + 1) / columns - 1;
      middle[1] = height / top - 1;
      middle[2] = (2 * box[2] + 1) / rows - 1;
      // The next strip may hold a face that reaches back into this one.
      if (last !== strip) last = strip + sign;
    }
  }
  return false;
}

function clamp(place: number, count: number): number {
  return place >= count ? (count - 1) | 0 : place > 0 ? place | 0 : 0;
}

/** Moves a way clear of a face that both its ends lie on, so that a torch lights its own wall. */
function stepOffFace(way: Way, grid: Grid, axis: number): void {
  const { start, step, startSlack, endSlack, endless, box } = way, along = 2 - axis;
  const side = freeSideAt(way, grid, axis, 0, startSlack);
  if (side === 0 || (axis === 1 && side < 0)) return;
  if (!endless) {
    if (freeSideAt(way, grid, axis, 1, endSlack) !== side) return;
    // At the grid's border the next level may join on, so there the face has to be unbroken.
    if (axis !== 1 && Math.round(start[axis]) === (side < 0 ? 0 : box[axis + 3])) {
      const steps = Math.ceil(Math.abs(step[along]));
      for (let i = 1; i < steps; i++) {
        if (freeSideAt(way, grid, axis, i / steps, startSlack) !== side) return;
      }
    }
  }
  start[axis] += 3 * side * Math.max(startSlack[axis], endless ? 0 : endSlack[axis]);
}

/** 1 or -1 if, after `t` steps, the way has the solid on just the other side along an axis. */
function freeSideAt(way: Way, grid: Grid, axis: number, t: number, slack: Float64Array): number {
  const { start, step } = way;
  // A little back along the way: a start on the face's very edge may be at the mouth of a seam.
  const placeOn = (i: number, side: number): number =>
    start[i] + t * step[i] + slack[i] * (i === axis ? side : i === 1 ? 0 : -Math.sign(step[i]));
  const isSolid = (side: number): number => {
    const y = placeOn(1, side);
    return +(Math.max(y, 0) < grid.at(Math.floor(placeOn(0, side)), Math.floor(placeOn(2, side))) &&
      y > (axis === 1 ? 0 : -slack[1]));
  };
  return isSolid(-1) - isSolid(1);
}

/** Offers the crossings with those faces of the cell in `way.box` that no neighbour buries. */
function offerFaces(way: Way, grid: Grid): void {
  const { start, step, swell, box, nearest } = way;
  const isInside = start[1] > 0 && start[1] < grid.at(Math.floor(start[0]), Math.floor(start[2]));
  for (let face = 0; face < 6; face++) {
    const axis = face % 3, outwards = face < 3 ? -1 : 1;
    const height = outwards * (start[axis] - box[face]), climb = outwards * step[axis];
    // A face that the ray starts on only counts if the ray goes in there.
    const startsOn = Math.abs(height) <= way.startSlack[axis];
    if (startsOn ? climb >= -way.endSlack[axis] : climb > 0 && !isInside) continue;
    const t = startsOn ? 0 : -height / climb;
    const buriedUpTo = grid.buriedUpTo(box[0], box[2], face);
    let onFace = t >= 0 && buriedUpTo < box[4];
    for (let other = 0; other < 3; other++) {
      const place = start[other] + t * step[other], low = other === 1 ? buriedUpTo : box[other];
      onFace &&= other === axis ||
        (place >= low - swell[other] && place <= box[other + 3] + swell[other]);
    }
    if (onFace) {
      nearest.offer(
        t,
        outwards * +(axis === 0),
        outwards * +(axis === 1),
        outwards * +(axis === 2),
      );
    }
  }
}
