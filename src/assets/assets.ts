import { checkNumber, wholeFrom } from "../checks.ts";
import type { ComponentName } from "../components/types.ts";
import type { Grid } from "./grid.ts";
import type { CookieImage } from "./image.ts";
import type { Mask } from "./mask.ts";
import type { Mesh } from "./mesh.ts";
import type { Path } from "./path.ts";

export type LevelAsset = Grid | Path;
export type Asset = Mesh | Mask | LevelAsset;

/** A world's assets of one kind, by the ids that components hold. */
export class Registry<T extends Asset | CookieImage> {
  /** The ids that were added or freed since the last run. */
  readonly changed: Set<number> = new Set();
  hasFreed = false;
  /** Is told the name of each call that adds one. */
  onAdd: ((call: string) => void) | undefined = undefined;
  private readonly noun: string;
  private readonly byId = new Map<number, T>();
  /** Never goes back, so that an entity with a freed id cannot pick up someone else's asset. */
  private lastId = 0;

  constructor(noun: "Mesh" | "Mask" | "Blocks" | "Path" | "Image") {
    this.noun = noun;
  }

  get(id: number): T | undefined {
    return this.byId.get(id);
  }

  add(asset: T, id?: number): number {
    const { noun } = this;
    if (id === undefined) {
      do id = ++this.lastId; while (this.byId.has(id));
    } else if (this.byId.has(checkNumber(`add${noun}: id`, id, wholeFrom(1, 0xffffffff)))) {
      throw new RangeError(`add${noun}: id ${id} is taken; free it with remove${noun} first`);
    }
    this.byId.set(id, asset);
    this.changed.add(id);
    this.onAdd?.(`add${noun}`);
    return id;
  }

  remove(id: number): void {
    const { noun } = this;
    if (!this.byId.delete(checkNumber(`remove${noun}: id`, id))) {
      throw new RangeError(`remove${noun}: id ${id} is not in use`);
    }
    this.changed.add(id);
    this.hasFreed = true;
  }

  clear(): void {
    this.byId.clear();
  }

  /** Whether a component may hold this id. 0 stands for none. */
  accepts(id: number): boolean {
    return id === 0 || this.byId.has(id);
  }

  /** What is wrong with a component that holds this id, if anything. */
  problemOf(field: string, id: number): string | undefined {
    if (this.accepts(id)) return undefined;
    return `${field} is ${id}, which add${this.noun} has not registered`;
  }
}

export class Assets {
  readonly meshes: Registry<Mesh> = new Registry("Mesh");
  readonly masks: Registry<Mask> = new Registry("Mask");
  readonly grids: Registry<Grid> = new Registry("Blocks");
  readonly paths: Registry<Path> = new Registry("Path");
  readonly images: Registry<CookieImage> = new Registry("Image");
  /** Each registry, with the component whose `id` names its assets. */
  readonly users: readonly { component: ComponentName; registry: Registry<Asset | CookieImage> }[] =
    [
      { component: "TriangleMesh", registry: this.meshes },
      { component: "Cutout", registry: this.masks },
      { component: "Blocks", registry: this.grids },
      { component: "Wall", registry: this.paths },
      { component: "Cookie", registry: this.images },
    ];
  /** The ids of the grids that `setBlock` has written to since the last run. */
  private readonly edited = new Set<number>();

  /** Throws unless `id` names a grid. */
  gridOf(call: string, id: number): Grid {
    const grid = this.grids.get(checkNumber(`${call}: id`, id));
    if (!grid) throw new RangeError(`${call}: id ${id} is not in use`);
    return grid;
  }

  setBlock(id: number, column: number, row: number, cell: number | boolean): void {
    this.gridOf("setBlock", id).set(column, row, cell);
    this.edited.add(id);
  }

  /** Makes those writes take effect. Returns the grids that changed within their old bounds. */
  commitBlocks(): Set<Asset | undefined> | undefined {
    if (this.edited.size === 0) return undefined;
    const changed = new Set<Grid>();
    for (const id of this.edited) {
      const grid = this.grids.get(id), top = grid?.top;
      if (!grid?.commit()) continue;
      if (grid.top === top) changed.add(grid);
      else this.grids.changed.add(id);
    }
    this.edited.clear();
    return changed;
  }

  /** Whether any was freed since the last call. */
  takeFreed(): boolean {
    let any = false;
    for (const { registry } of this.users) {
      any ||= registry.hasFreed;
      registry.hasFreed = false;
    }
    return any;
  }
}
