import type { Grid } from "../assets/grid.ts";
import type { Way } from "../geometry/way.ts";
import { box } from "./box.ts";
import { defineShape, type Shape } from "./shape.ts";

/** Bits 1, 2 and 4 say that it lies towards +x, +y and +z. */
const OCTANTS = [0, 1, 2, 3, 4, 5, 6, 7];
const AXES = [0, 1, 2];
const signOf = (octant: number, axis: number): number => octant >> axis & 1 ? 1 : -1;

/** A grid of columns that is one solid. Rays are followed in cells, with y from 0 to the top. */
export const blocks: Shape = defineShape({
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

  level: {
    faces: (out, body, region, light) => (body.asset as Grid).addFaces(out, region, light),

    hides: (way, body) => walk(way, body.asset as Grid, true),

    cast(way, body) {
      const grid = body.asset as Grid, { nearest, middle } = way;
      walk(way, grid, false);
      nearest.nx *= grid.columns;
      nearest.ny *= grid.top;
      nearest.nz *= grid.rows;
      middle[0] = 2 * middle[0] / grid.columns - 1;
      middle[1] = 2 * middle[1] / grid.top - 1;
      middle[2] = 2 * middle[2] / grid.rows - 1;
    },
  },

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
  const { start, step, swell, box } = way, { cells, columns, rows } = grid;
  way.rescale(0, columns);
  way.rescale(1, grid.top);
  way.rescale(2, rows);
  for (let axis = 0; axis < 3; axis++) {
    const drift = way.endSlack[axis] + (way.endless ? 0 : way.startSlack[axis]);
    if (Math.abs(step[axis]) <= drift && !(way.endless && anyWillDo)) stepOffFace(way, grid, axis);
  }
  box[0] = box[1] = box[2] = 0;
  box[3] = columns;
  box[4] = grid.top;
  box[5] = rows;
  if (!way.meets(box)) return false;

  const along = Math.abs(step[0]) >= Math.abs(step[2]) ? 0 : 2, across = 2 - along;
  const sign = step[along] < 0 ? -1 : 1, slope = step[across] / step[along] || 0;
  const early = start[across] + way.enter * step[across];
  const late = start[across] + way.leave * step[across];
  const least = clamp(Math.min(early, late) - swell[across], box[across + 3]);
  const most = clamp(Math.max(early, late) + swell[across], box[across + 3]);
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
    const low = offset + strip * slope - half, high = low + 2 * half;
    for (let i = low > least ? low | 0 : least; i <= high && i <= most; i++) {
      const height = cells[strip * perStrip + i * perCell];
      if (height === 0) continue;
      box[along] = strip;
      box[along + 3] = strip + 1;
      box[across] = i;
      box[across + 3] = i + 1;
      box[4] = height;
      if (!way.meets(box) || (!way.goesDeepInto(box) && way.departsFrom(box))) continue;
      if (anyWillDo) return true;
      offerFaces(way, grid);
      // The next strip may hold a face that reaches back into this one.
      if (way.nearest.found && last !== strip) last = strip + sign;
    }
  }
  return false;
}

function clamp(place: number, count: number): number {
  return place >= count ? (count - 1) | 0 : place > 0 ? place | 0 : 0;
}

/** Moves a way clear of a face that both its ends lie on, so that a torch lights its own wall. */
function stepOffFace(way: Way, grid: Grid, axis: number): void {
  const { start, startSlack, endSlack, endless } = way;
  const side = freeSideAt(way, grid, axis, 0);
  if (side === 0 || (axis === 1 && side < 0)) return;
  if (!endless && freeSideAt(way, grid, axis, 1) !== side) return;
  // At the grid's border the next level may join on, so there the face has to be unbroken.
  const line = Math.round(start[axis]), along = 2 - axis;
  if (!endless && axis !== 1 && line === (side < 0 ? 0 : axis === 0 ? grid.columns : grid.rows)) {
    const from = Math.ceil(start[along] + Math.min(0, way.step[along]) - startSlack[along]),
      cell = side < 0 ? 0 : line - 1;
    for (
      let i = from;
      i + 1 <= start[along] + Math.max(0, way.step[along]) + startSlack[along];
      i++
    ) {
      if ((axis === 0 ? grid.at(cell, i) : grid.at(i, cell)) === 0) return;
    }
  }
  start[axis] += 3 * side *
    (endless ? startSlack[axis] : Math.max(startSlack[axis], endSlack[axis]));
}

/** 1 or -1 if the start (0) or the end (1) has the solid on just the other side along an axis. */
function freeSideAt(way: Way, grid: Grid, axis: number, end: number): number {
  const { start, step } = way, slack = end === 0 ? way.startSlack : way.endSlack;
  // A little back along the way: a start on the face's very edge may be at the mouth of a seam.
  const x = start[0] + end * step[0] - (axis === 0 ? 0 : Math.sign(step[0]) * slack[0]);
  const z = start[2] + end * step[2] - (axis === 2 ? 0 : Math.sign(step[2]) * slack[2]);
  const y = start[1] + end * step[1];
  let free = 0;
  for (let side = -1; side <= 1; side += 2) {
    const aside = side * slack[axis], level = axis === 1 ? y + aside : y;
    const height = grid.at(
      Math.floor(axis === 0 ? x + aside : x),
      Math.floor(axis === 2 ? z + aside : z),
    );
    if (height > 0 && level < height && level > (axis === 1 ? 0 : -slack[1])) free -= side;
  }
  return free;
}

/** Offers the crossings with those faces of the cell in `way.box` that no neighbour buries. */
function offerFaces(way: Way, grid: Grid): void {
  const { start, step, swell, box, nearest } = way, before = nearest.tMax;
  const isInside = start[1] > 0 && start[1] < grid.at(Math.floor(start[0]), Math.floor(start[2]));
  for (let face = 0; face < 6; face++) {
    const axis = face % 3, outwards = face < 3 ? -1 : 1;
    const height = outwards * (start[axis] - box[face]), climb = outwards * step[axis];
    // A face that the ray starts on only counts if the ray goes in there.
    const startsOn = Math.abs(height) <= way.startSlack[axis];
    if (startsOn ? climb >= -way.endSlack[axis] : climb > 0 && !isInside) continue;
    const t = startsOn ? 0 : -height / climb;
    const nx = axis === 0 ? outwards : 0, nz = axis === 2 ? outwards : 0;
    const buriedUpTo = grid.buriedUpTo(box[0], box[2], face);
    let onFace = t >= 0 && buriedUpTo < box[4];
    for (let other = 0; other < 3; other++) {
      const place = start[other] + t * step[other], low = other === 1 ? buriedUpTo : box[other];
      onFace &&= other === axis ||
        (place >= low - swell[other] && place <= box[other + 3] + swell[other]);
    }
    if (onFace) nearest.offer(t, nx, axis === 1 ? outwards : 0, nz);
  }
  for (let i = 0; i < 3 && nearest.tMax < before; i++) way.middle[i] = (box[i] + box[i + 3]) / 2;
}
