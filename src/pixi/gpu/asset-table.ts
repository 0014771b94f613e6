import { Grid } from "../../assets/grid.ts";
import type { CookieImage } from "../../assets/image.ts";
import { Mask } from "../../assets/mask.ts";
import { Mesh } from "../../assets/mesh.ts";
import type { Device } from "./device.ts";
import {
  packGrid,
  packImage,
  packMask,
  packMesh,
  packSummedMask,
  type Size,
} from "./pack-assets.ts";
import type { Table } from "./table.ts";

/** Texels that may lie unused before the table starts afresh: enough for many animations' frames. */
const SPARE_TEXELS = 2 ** 18;

type Storable = Mask | Mesh | Grid | CookieImage;

/** Where an asset lies in the table `assets`. */
export interface Stored extends Size {
  address: number;
  /** A grid's, when it was stored. */
  version: number;
}

/** Masks, meshes, grids and cookies. Each goes to the GPU once, when a frame first needs it. */
export class AssetTable {
  /** Rises when the table starts afresh, which makes every address out of date. */
  version = 0;
  private readonly table: Table;
  private stored = new WeakMap<Storable, Stored>();
  private summed = new WeakMap<Mask, Stored>();
  /** How many texels the first frame after that needed. */
  private texelsInUse: number | undefined;

  constructor(device: Device) {
    this.table = device.createTable("meshes and masks", "assets");
  }

  startFrame(): void {
    const { table } = this;
    if (table.length > 0) this.texelsInUse ??= table.length;
    const unused = table.length - (this.texelsInUse ?? 0);
    if (unused <= Math.min(SPARE_TEXELS + table.length - unused, table.room)) return;
    table.clear();
    this.stored = new WeakMap();
    this.summed = new WeakMap();
    this.texelsInUse = undefined;
    this.version++;
  }

  find(asset: Storable): Stored {
    const { table } = this, version = asset instanceof Grid ? asset.version : 0;
    let stored = this.stored.get(asset);
    if (stored?.version === version) return stored;
    const address = stored?.address ?? table.length;
    const size = asset instanceof Mask
      ? packMask(table, asset)
      : asset instanceof Mesh
      ? packMesh(table, asset)
      : asset instanceof Grid
      ? packGrid(table, asset, address)
      : packImage(table, asset);
    this.stored.set(asset, stored = { ...size, address, version });
    return stored;
  }

  /** A mask as a summed-area table, for soft shadows. */
  findSummed(mask: Mask): Stored {
    let stored = this.summed.get(mask);
    if (stored) return stored;
    const address = this.table.length;
    this.summed.set(mask, stored = { ...packSummedMask(this.table, mask), address, version: 0 });
    return stored;
  }
}
