import { BOX, type BoxTree } from "../../geometry/box-tree.ts";
import { ROUNDING } from "../../constants.ts";
import type { Vector } from "../../geometry/vector.ts";
import type { Table } from "../gpu/table.ts";

/**
 * Writes two texels a node, measured from `centre`: the least corner, with where the subtree ends
 * or minus a leaf's number of items, and the greatest corner, with a leaf's first item. The caller
 * goes on with the items, in the tree's order.
 */
export function writeTree(table: Table, tree: BoxTree, centre: Vector): void {
  const { nodeCount, boxes, ends, firsts } = tree;
  const first = table.extend(2 * nodeCount), { data } = table;
  for (let node = 0, at = first; node < nodeCount; node++, at += 8) {
    for (let i = 0; i < 3; i++) {
      const least = boxes[BOX * node + i] - centre[i], most = boxes[BOX * node + 3 + i] - centre[i];
      // A box has to hold its items after both are rounded to float32.
      const margin = ROUNDING * (Math.abs(least) + Math.abs(most));
      data[at + i] = least - margin;
      data[at + 4 + i] = most + margin;
    }
    data[at + 3] = ends[node] === node + 1 ? firsts[node] - firsts[node + 1] : ends[node];
    data[at + 7] = firsts[node];
  }
}

/** Writes the texel whose dot product with (point - centre, 1) is row · (point - origin). */
export function writeRow(
  table: Table,
  row: Float64Array,
  first: number,
  origin: Float64Array,
  firstOfOrigin: number,
  centre: Float64Array,
): void {
  const at = table.extend(1), { data } = table;
  let offset = 0;
  for (let i = 0; i < 3; i++) {
    data[at + i] = row[first + i];
    offset += row[first + i] * (centre[i] - origin[firstOfOrigin + i]);
  }
  data[at + 3] = offset;
}
