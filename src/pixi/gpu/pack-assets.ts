// How each kind of asset lies in the table `assets`. The shaders that read them name these functions.
import type { Grid } from "../../assets/grid.ts";
import type { CookieImage } from "../../assets/image.ts";
import type { Mask } from "../../assets/mask.ts";
import type { Mesh } from "../../assets/mesh.ts";
import { ROUNDING } from "../../constants.ts";
import { BOX } from "../../geometry/box-tree.ts";
import { defineRecord } from "./record.ts";
import type { Table } from "./table.ts";

/** For a mesh, `columns` is its number of nodes. */
export interface Size {
  columns: number;
  rows: number;
}

/** Cells along a side of a summed mask. Up to the first it has all of the mask's, and then half. */
const FULL_DETAIL = 64;
const MOST_DETAIL = 256;

/** `end` is the node after its subtree, or for a leaf minus its number of triangles. */
export const MESH_NODE = /* @__PURE__ */ defineRecord("MeshNode", {
  least: "vec3",
  end: "int",
  most: "vec3",
  firstTriangle: "int",
});
export const MESH_TRIANGLE = /* @__PURE__ */ defineRecord("MeshTriangle", {
  corner: "vec3",
  toSecond: "vec3",
  toThird: "vec3",
});

/** Its words of 16 bits, four to a texel. */
export function packMask(table: Table, { bits, columns, rows }: Mask): Size {
  const at = table.extend(Math.ceil(bits.length / 4));
  table.data.set(bits, at);
  return { columns, rows };
}

/** A texel for each cell: the opaque area, in cells, above and left of each of its four corners. */
export function packSummedMask(table: Table, mask: Mask): Size {
  const [columns, rows] = [mask.columns, mask.rows].map((side) =>
    Math.min(side, Math.max(FULL_DETAIL, side >> 1), MOST_DETAIL)
  );
  const first = table.extend(columns * rows), { data } = table;
  const start = (cell: number, count: number, side: number) => Math.round(cell * side / count);
  for (let row = 0, at = first; row < rows; row++) {
    const top = start(row, rows, mask.rows), bottom = start(row + 1, rows, mask.rows);
    for (let column = 0, inRow = 0; column < columns; column++, at += 4) {
      const left = start(column, columns, mask.columns);
      const right = start(column + 1, columns, mask.columns);
      let opaque = 0;
      for (let y = top; y < bottom; y++) {
        for (let x = left; x < right; x++) opaque += +mask.isOpaque(x, y);
      }
      data[at] = row > 0 ? data[at - 4 * columns + 2] : 0;
      data[at + 1] = row > 0 ? data[at - 4 * columns + 3] : 0;
      data[at + 2] = data[at] + inRow;
      data[at + 3] = data[at + 1] + (inRow += opaque / ((right - left) * (bottom - top)));
    }
  }
  return { columns, rows };
}

/** The nodes of its tree, then its triangles in the leaves' order. */
export function packMesh(table: Table, mesh: Mesh): Size {
  const { nodeCount, boxes: b, ends, firsts, items } = mesh.tree();
  const { positions: p, indices, triangleCount } = mesh.surface;
  const node = MESH_NODE.writer(table), triangle = MESH_TRIANGLE.writer(table);
  // A box has to hold its triangles after both are rounded to float32.
  const padding = 2 * ROUNDING;
  for (let i = 0, at = 0; i < nodeCount; i++, at += BOX) {
    node.add();
    node.least(b[at] - padding, b[at + 1] - padding, b[at + 2] - padding)
      .most(b[at + 3] + padding, b[at + 4] + padding, b[at + 5] + padding)
      .end(ends[i] === i + 1 ? firsts[i] - firsts[i + 1] : ends[i]).firstTriangle(firsts[i]);
  }
  for (let i = 0; i < triangleCount; i++) {
    const at = 3 * items[i], a = 3 * indices[at];
    const second = 3 * indices[at + 1], third = 3 * indices[at + 2];
    triangle.add();
    triangle.corner(p[a], p[a + 1], p[a + 2])
      .toSecond(p[second] - p[a], p[second + 1] - p[a + 1], p[second + 2] - p[a + 2])
      .toThird(p[third] - p[a], p[third + 1] - p[a + 1], p[third + 2] - p[a + 2]);
  }
  return { columns: nodeCount, rows: 0 };
}

/** Its heights, four to a texel. An edited grid is written over its old `address`. */
export function packGrid(table: Table, { cells, columns, rows }: Grid, address: number): Size {
  if (address === table.length) table.extend(Math.ceil(cells.length / 4));
  table.data.set(cells, 4 * address);
  table.touch(address);
  return { columns, rows };
}

/**
 * A texel for each of the image's, with its neighbours to the right, below, and both, so that one
 * read serves a bilinear mix. Each is a premultiplied 0xrrggbb. The last wrap round to the first.
 */
export function packImage(table: Table, { bytes, columns, rows }: CookieImage): Size {
  const first = table.extend(columns * rows), { data } = table;
  for (let texel = 0; texel < columns * rows; texel++) {
    const at = 4 * texel, channel = (i: number) => Math.round(bytes[at + i] * bytes[at + 3] / 255);
    data[first + at] = channel(0) << 16 | channel(1) << 8 | channel(2);
  }
  for (let row = 0; row < rows; row++) {
    const here = first + 4 * columns * row, below = first + 4 * columns * ((row + 1) % rows);
    for (let left = 0; left < 4 * columns; left += 4) {
      const right = (left + 4) % (4 * columns);
      data[here + left + 1] = data[here + right];
      data[here + left + 2] = data[below + left];
      data[here + left + 3] = data[below + right];
    }
  }
  return { columns, rows };
}
