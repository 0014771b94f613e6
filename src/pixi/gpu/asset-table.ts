import { Mask } from "../../assets/mask.ts";
import type { Mesh } from "../../assets/mesh.ts";
import { ROUNDING } from "../../constants.ts";
import { BOX, type BoxTree } from "../../geometry/box-tree.ts";
import type { Device } from "./device.ts";
import type { Table } from "./table.ts";

/** Texels that may lie unused before the table starts afresh: enough for many animations' frames. */
const SLACK = 2 ** 18;

/** Where an asset lies, and a mask's columns and rows or a mesh's number of nodes. */
export interface Stored {
  address: number;
  columns: number;
  rows: number;
  texels: number;
  lastFrame: number;
}

/** Masks and meshes. Each goes to the GPU once, when a frame first needs it. */
export class AssetTable {
  private readonly table: Table;
  private stored = new WeakMap<Mask | Mesh, Stored>();
  private frame = 0;
  private texelsInUse = 0;

  constructor(device: Device) {
    this.table = device.createTable("asset", "meshes and masks");
  }

  startFrame(): void {
    if (this.table.length > 2 * this.texelsInUse + SLACK) {
      this.table.clear();
      this.stored = new WeakMap();
    }
    this.frame++;
    this.texelsInUse = 0;
  }

  find(asset: Mask | Mesh): Stored {
    let stored = this.stored.get(asset);
    if (!stored) {
      const address = this.table.length;
      const [columns, rows] = asset instanceof Mask
        ? this.addMask(asset)
        : this.addMesh(asset as Mesh);
      stored = { address, columns, rows, texels: this.table.length - address, lastFrame: -1 };
      this.stored.set(asset, stored);
    }
    if (stored.lastFrame !== this.frame) this.texelsInUse += stored.texels;
    stored.lastFrame = this.frame;
    return stored;
  }

  /** Its words of 16 bits, four to a texel. */
  private addMask({ bits, columns, rows }: Mask): [number, number] {
    const at = this.table.extend(Math.ceil(bits.length / 4));
    this.table.data.set(bits, at);
    return [columns, rows];
  }

  /** Its tree, then a corner and two edges of each triangle. */
  private addMesh(mesh: Mesh): [number, number] {
    const { table } = this;
    const tree = mesh.tree();
    const { positions: p, indices, triangleCount } = mesh.surface;
    this.addTree(tree);
    for (let i = 0; i < triangleCount; i++) {
      const first = 3 * tree.items[i], a = 3 * indices[first];
      table.push(p[a], p[a + 1], p[a + 2], 0);
      for (let corner = 1; corner < 3; corner++) {
        const b = 3 * indices[first + corner];
        table.push(p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2], 0);
      }
    }
    return [tree.nodeCount, 0];
  }

  /**
   * Two texels a node: the least corner, with where the subtree ends or minus a leaf's number of
   * items; and the greatest corner, with a leaf's first item.
   */
  private addTree({ nodeCount, boxes, ends, firsts }: BoxTree): void {
    const first = this.table.extend(2 * nodeCount), { data } = this.table;
    for (let node = 0, at = first; node < nodeCount; node++, at += 8) {
      for (let i = 0; i < 3; i++) {
        // A box has to hold its items after both are rounded to float32.
        data[at + i] = boxes[BOX * node + i] - 2 * ROUNDING;
        data[at + 4 + i] = boxes[BOX * node + 3 + i] + 2 * ROUNDING;
      }
      data[at + 3] = ends[node] === node + 1 ? firsts[node] - firsts[node + 1] : ends[node];
      data[at + 7] = firsts[node];
    }
  }
}
