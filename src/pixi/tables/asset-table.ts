import type { Asset } from "../../assets/assets.ts";
import { Mask } from "../../assets/mask.ts";
import type { Mesh } from "../../assets/mesh.ts";
import { Table } from "../gpu/table.ts";
import { writeTree } from "./write-tree.ts";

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
  readonly table: Table = new Table("meshes and masks");
  private stored = new WeakMap<Asset, Stored>();
  private frame = 0;
  private texelsInUse = 0;

  startFrame(): void {
    if (this.table.length > 2 * this.texelsInUse + SLACK) {
      this.table.clear();
      this.stored = new WeakMap();
    }
    this.frame++;
    this.texelsInUse = 0;
  }

  find(asset: Asset): Stored {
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
    const { table } = this,
      tree = mesh.tree(),
      { positions: p, indices, triangleCount } = mesh.surface;
    writeTree(table, tree, [0, 0, 0]);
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
}
