import { BOX, boxesTouch, BoxTree } from "../geometry/box-tree.ts";
import type { Ray } from "../geometry/ray.ts";
import { grow } from "../grow.ts";
import { IdList } from "../id-list.ts";
import type { Scene } from "../scene/scene.ts";
import { cellAt, CellTable, typicalSize } from "./cell-table.ts";

/** Sorting the casters costs about what one walk of the scene's tree does for so many of them. */
const CASTERS_PER_WALK = 8;
/** A cell is so many typical casters wide, and one that is wider than half a cell is large. */
const CASTERS_ACROSS = 8;
/**
 * A line that is longer than so many cells is quicker in the tree, which stops at the first hit.
 */
const LONGEST_LINE = 32;
/** Doubles in a footprint: the x and z of its middle, and its half-sizes along those. */
const FOOTPRINT = 4;

/**
 * The scene's casters as seen from above, for a run in which many lines of sight are asked about.
 * Small ones, such as bodies, are sorted by cells, which is several times quicker than a tree both
 * to bring up to date and to search. It only chooses whom to test.
 */
export class Crowd {
  private readonly scene: Scene;
  private readonly table = new CellTable();
  /** By place in the table. */
  private ids: Uint32Array = new Uint32Array(0);
  private footprints: Float64Array = new Float64Array(0);
  /** The greatest of their half-sizes. */
  private padding = 0;
  private readonly largeTree = new BoxTree();
  /** By id. */
  private boxes: Float64Array = new Float64Array(0);
  private readonly box = new Float64Array(BOX);
  private readonly small = new IdList();
  private readonly large = new IdList();
  private points: Float64Array = new Float64Array(0);
  /** The scene's version in which the casters last changed, and the lines asked about since. */
  private changedAt = -1;
  private asked = 0;
  private isSorted = false;

  constructor(scene: Scene) {
    this.scene = scene;
  }

  /**
   * Lists the bounded casters that a ray may meet by t = 1. Nothing if the tree would be quicker.
   */
  findAlong(ray: Ray, out: IdList): IdList | undefined {
    if (!this.isReady()) return undefined;
    if ((Math.abs(ray.dx) + Math.abs(ray.dz)) * this.table.cellsPerLength > LONGEST_LINE) {
      return undefined;
    }
    out.count = 0;
    this.addLarge(ray, out);
    this.addSmall(ray, out);
    return out;
  }

  private addLarge(ray: Ray, out: IdList): void {
    const { largeTree: tree, box } = this, { ox, oy, oz, dx, dy, dz } = ray;
    if (tree.itemCount === 1) return out.push(tree.items[0]);
    box[3] = (box[0] = ox + (dx - Math.abs(dx)) / 2) + Math.abs(dx);
    box[4] = (box[1] = oy + (dy - Math.abs(dy)) / 2) + Math.abs(dy);
    box[5] = (box[2] = oz + (dz - Math.abs(dz)) / 2) + Math.abs(dz);
    tree.startWalk();
    for (let leaf = tree.nextLeaf(ray); leaf >= 0; leaf = tree.nextLeaf(ray)) {
      for (let i = tree.firsts[leaf]; i < tree.firsts[leaf + 1]; i++) {
        if (boxesTouch(box, this.boxes, BOX * tree.items[i])) out.push(tree.items[i]);
      }
    }
  }

  private addSmall({ ox, oz, dx, dz }: Ray, out: IdList): void {
    const { table, ids, footprints, padding } = this, { count, cellsPerLength } = table;
    const x = ox + dx / 2, z = oz + dz / 2, halfX = Math.abs(dx) / 2, halfZ = Math.abs(dz) / 2;
    const left = cellAt((x - halfX - padding) * cellsPerLength);
    const right = cellAt((x + halfX + padding) * cellsPerLength);
    const front = cellAt((z + halfZ + padding) * cellsPerLength);
    let length = out.count;
    for (let row = cellAt((z - halfZ - padding) * cellsPerLength); row <= front; row++) {
      table.findRun(row, left, right);
      if (length + table.length > out.ids.length) out.ids = grow(out.ids, length + table.length);
      const found = out.ids;
      for (let i = table.length, place = table.first; i > 0; i--, place++) {
        if (place === count) place = 0;
        const at = FOOTPRINT * place, apartX = footprints[at] - x, apartZ = footprints[at + 1] - z;
        const width = footprints[at + 2], depth = footprints[at + 3];
        // A line misses a rectangle if they are apart across the line, along x, or along z.
        found[length] = ids[place];
        length += +(Math.abs(apartX * dz - apartZ * dx) <= 2 * (width * halfZ + depth * halfX)) &
          +(Math.abs(apartX) <= width + halfX) & +(Math.abs(apartZ) <= depth + halfZ);
      }
    }
    out.count = length;
  }

  /** Counts a line, and sorts the casters once there have been enough for that to pay. */
  private isReady(): boolean {
    const { casters, castersChangedAt } = this.scene, enough = casters.count / CASTERS_PER_WALK;
    if (this.changedAt !== castersChangedAt) {
      this.changedAt = castersChangedAt;
      // A game asks much the same in each run, so the last one tells.
      this.isSorted = this.asked > enough;
      this.asked = 0;
      if (this.isSorted) this.sort();
    }
    if (this.asked <= enough && ++this.asked > enough && !this.isSorted) {
      this.isSorted = true;
      this.sort();
    }
    return this.isSorted;
  }

  private sort(): void {
    const { table } = this, { ids, count } = this.sortBySize();
    const { boxes } = this, points = this.points = grow(this.points, 2 * count);
    const footprints = this.footprints = grow(this.footprints, FOOTPRINT * count);
    this.ids = grow(this.ids, count);
    for (let i = 0; i < count; i++) {
      points[2 * i] = (boxes[BOX * ids[i]] + boxes[BOX * ids[i] + 3]) / 2;
      points[2 * i + 1] = (boxes[BOX * ids[i] + 2] + boxes[BOX * ids[i] + 5]) / 2;
    }
    table.sort(points, count);
    let padding = 0;
    for (let i = 0; i < count; i++) {
      const place = table.places[i], at = FOOTPRINT * place, box = BOX * ids[i];
      this.ids[place] = ids[i];
      footprints[at + 2] = boxes[box + 3] - (footprints[at] = points[2 * i]);
      footprints[at + 3] = boxes[box + 5] - (footprints[at + 1] = points[2 * i + 1]);
      padding = Math.max(padding, footprints[at + 2], footprints[at + 3]);
    }
    this.padding = padding;
    this.largeTree.build(boxes, this.large.count, this.large.ids);
  }

  /** Chooses the size of a cell, lists the large casters, and returns the small ones. */
  private sortBySize(): IdList {
    const { casters } = this.scene, { idLimit } = casters;
    const small = this.small.clear(), large = this.large.clear();
    const boxes = this.boxes = grow(this.boxes, BOX * idLimit);
    for (let id = 0; id < idLimit; id++) if (casters.writeBox(id, boxes, BOX * id)) small.push(id);
    const { ids, count } = small, cell = CASTERS_ACROSS * typicalSize(count, this.widthOf);
    this.table.cellsPerLength = 1 / cell;
    small.count = 0;
    for (let i = 0; i < count; i++) {
      if (this.widthOf(i) > cell / 2 || casters.isLevel(ids[i])) large.push(ids[i]);
      else ids[small.count++] = ids[i];
    }
    return small;
  }

  private readonly widthOf = (item: number): number => {
    const { boxes } = this, at = BOX * this.small.ids[item];
    return Math.max(boxes[at + 3] - boxes[at], boxes[at + 5] - boxes[at + 2]);
  };
}
