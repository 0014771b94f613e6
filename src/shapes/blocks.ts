import type { Grid } from "../assets/grid.ts";
import type { Beam } from "../geometry/beam.ts";
import type { DiscCover } from "../geometry/disc-cover.ts";
import type { Way } from "../geometry/way.ts";
import { INSIDE_WEDGES, NO_WEDGES, type Wedge } from "../geometry/wedges.ts";
import { box } from "./box.ts";
import { defineLevel, type Level } from "./shape.ts";

// Following the rays to all of a disc's samples costs as much as covering with so many cells, and so
// many more for each strip that they cross.
const CELLS_FOR_RAYS = 800;
const CELLS_FOR_STRIP = 50;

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

  extent: box.extent,
  faces: (out, body, region, light) => (body.asset as Grid).addFaces(out, region, light),
  hides: (way, body) => walk(way, body.asset as Grid, true, false),
  cast: (way, body, startsInside) => walk(way, body.asset as Grid, false, startsInside),
  cover: (beam, body, out) => cover(beam, body.asset as Grid, out),
  wedgesAt: (place, allowances, body) => wedgesAt(place, allowances, body.asset as Grid),
});

/**
 * Goes through the strips of cells across the way's longer axis, and in each through the cells that
 * it comes near. With `anyWillDo` it says whether one is in the way; else it offers their faces.
 */
function walk(way: Way, grid: Grid, anyWillDo: boolean, startsInside: boolean): boolean {
  const { start, step, swell, box, nearest, middle } = way, { cells, columns, rows, top } = grid;
  way.rescale(boundsOf(grid, box));
  if (!way.meets(box)) return false;
  if (!anyWillDo) way.leave = Math.min(way.leave, nearest.tMax);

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
  const { startAllowance, endAllowance } = way, depthY = startAllowance[1] + endAllowance[1];
  const depth = startAllowance[across] + endAllowance[across], { leave } = way;
  for (
    let strip = clamp(first, box[along + 3]);
    sign > 0 ? strip <= last : strip >= last;
    strip += sign
  ) {
    const low = offset + strip * slope - half, high = low + 2 * half;
    for (let i = low > least ? low | 0 : least; i <= high && i <= most; i++) {
      const height = cells[strip * perStrip + i * perCell];
      if (height === 0) continue;
      if (anyWillDo) {
        // Most ways that are hidden are deep in the cell at the middle of its strip.
        const t = (strip + 0.5 - start[along]) / step[along], y = start[1] + t * step[1];
        const isDeep = t > 0 && t < leave && y > depthY && y < height - depthY &&
          Math.abs(low + half - i - 0.5) < 0.5 - depth;
        if (isDeep) return true;
      }
      box[along] = strip;
      box[along + 3] = strip + 1;
      box[across] = i;
      box[across + 3] = i + 1;
      box[4] = height;
      if (!way.meets(box) || (!way.goesDeepInto(box) && way.departsFrom(box))) continue;
      if (anyWillDo) return true;
      const before = nearest.tMax;
      offerFaces(way, grid, startsInside);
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

/** Goes through the strips as `walk` does. Cells of one height in a strip cover as one box. */
function cover(beam: Beam, grid: Grid, out: DiscCover): boolean {
  const { way, spread } = beam, { start, step, swell, box } = way, { cells, columns } = grid;
  beam.rescale(boundsOf(grid, box));
  if (!beam.meets(box)) return true;

  const along = Math.abs(step[0]) >= Math.abs(step[2]) ? 0 : 2, across = 2 - along;
  const sign = step[along] < 0 ? -1 : 1, count = box[across + 3], { enter, leave } = way;
  // How far the beam's outermost ways move in a step: onwards, to either side, and upwards.
  const fastest = sign * step[along] + spread[along], slowest = fastest - 2 * spread[along];
  const least = step[across] - spread[across], most = step[across] + spread[across];
  const leastRise = step[1] - spread[1];
  const behind = Math.min(enter * slowest, leave * slowest) - swell[along];
  const first = clamp(start[along] + sign * behind, box[along + 3]);
  const last = clamp(start[along] + sign * (leave * fastest + swell[along]), box[along + 3]);
  const perStrip = along === 0 ? 1 : columns, perCell = along === 0 ? columns : 1;
  // A very soft sun's beam may take in half of the map.
  const area = (Math.abs(last - first) + 1) * Math.min(count, leave * spread[across] + 1);
  if (area > CELLS_FOR_RAYS) {
    const strips = way.meets(box) ? (way.leave - way.enter) * Math.abs(step[along]) : 0;
    if (area > CELLS_FOR_RAYS + CELLS_FOR_STRIP * strips) return false;
  }
  const perFastest = 1 / fastest, perSlowest = 1 / slowest, halfStrip = 0.5 + swell[along];
  for (let strip = first; sign > 0 ? strip <= last : strip >= last; strip += sign) {
    // The steps between which some of the beam is in the strip.
    const ahead = sign * (strip + 0.5 - start[along]);
    const from = Math.max(enter, (ahead - halfStrip) * perFastest);
    const to = slowest > 0 ? Math.min(leave, (ahead + halfStrip) * perSlowest) : leave;
    const end = clamp(start[across] + (most > 0 ? to : from) * most + swell[across], count);
    let i = clamp(start[across] + (least > 0 ? from : to) * least - swell[across], count);
    for (; i <= end; i++) {
      const height = cells[strip * perStrip + i * perCell];
      if (height === 0 || height + swell[1] < start[1] + (leastRise > 0 ? from : to) * leastRise) {
        continue;
      }
      box[across] = i;
      while (i < end && cells[strip * perStrip + (i + 1) * perCell] === height) i++;
      box[across + 3] = i + 1;
      box[along] = strip;
      box[along + 3] = strip + 1;
      box[4] = height;
      beam.coverBox(box, out);
      if (out.isWhole) return true;
    }
  }
  return true;
}

/** Writes the whole grid as a box, in cells. */
function boundsOf({ columns, top, rows }: Grid, out: Float64Array): Float64Array {
  out[0] = out[1] = out[2] = 0;
  out[3] = columns;
  out[4] = top;
  out[5] = rows;
  return out;
}

function clamp(place: number, count: number): number {
  return place >= count ? (count - 1) | 0 : place > 0 ? place | 0 : 0;
}

/** Offers the crossings with those faces of the cell in `way.box` that no neighbour buries. */
function offerFaces(way: Way, grid: Grid, startsInside: boolean): void {
  const { start, step, swell, box, nearest } = way;
  for (let face = 0; face < 6; face++) {
    const axis = face % 3, outwards = face < 3 ? -1 : 1;
    const height = outwards * (start[axis] - box[face]), climb = outwards * step[axis];
    // A face that the ray starts on only counts if the ray goes in there.
    const startsOn = Math.abs(height) <= way.startAllowance[axis];
    if (startsOn ? climb >= -way.endAllowance[axis] : climb > 0 && !startsInside) continue;
    const t = startsOn ? 0 : -height / climb;
    // From the edge of a hollow, it may go straight into a cell that has only buried faces there.
    const buriedUpTo = startsOn && !startsInside ? 0 : grid.buriedUpTo(box[0], box[2], face);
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

/** One wedge for each solid octant round the place. Bits 1, 2 and 4 of an octant are +x, +y and +z. */
function wedgesAt(place: Float64Array, allowances: Float64Array, grid: Grid): readonly Wedge[] {
  const { columns, top, rows } = grid, halfHeight = allowances[1] / 2 * top;
  const left = Math.floor((place[0] - allowances[0] + 1) / 2 * columns);
  const right = Math.floor((place[0] + allowances[0] + 1) / 2 * columns);
  const back = Math.floor((place[2] - allowances[2] + 1) / 2 * rows);
  const front = Math.floor((place[2] + allowances[2] + 1) / 2 * rows);
  if (left === right && back === front && grid.at(left, back) === 0) return NO_WEDGES;
  let solid = 0;
  for (let octant = 0; octant < 8; octant++) {
    const height = (place[1] + 1) / 2 * top + signOf(octant, 1) * halfHeight;
    const cell = grid.at(octant & 1 ? right : left, octant & 4 ? front : back);
    if (height > 0 && height < cell) solid |= 1 << octant;
  }
  if (solid === 0 || solid === 255) return solid === 0 ? NO_WEDGES : INSIDE_WEDGES;
  const wedges: Wedge[] = [];
  for (let octant = 0; octant < 8; octant++) {
    const x = signOf(octant, 0), y = signOf(octant, 1), z = signOf(octant, 2);
    if (solid >> octant & 1) wedges.push([[-x, 0, 0], [0, -y, 0], [0, 0, -z]]);
  }
  return wedges;
}

function signOf(octant: number, axis: number): number {
  return octant >> axis & 1 ? 1 : -1;
}
