import { grow } from "../grow.ts";
import type { IdList } from "../id-list.ts";
import type { Eye } from "../scene/eye.ts";
import type { Scene } from "../scene/scene.ts";
import type { SightTarget } from "../scene/sight-target.ts";
import { cellAt, CellTable, typicalSize } from "./cell-table.ts";

/** So many cells make up a typical eye's range. */
const CELLS_IN_RANGE = 2;
/** Sorting a target costs about as much as looking at it this many times. */
const LOOKS_PER_SORT = 4;

/**
 * Finds the targets in an eye's range. Those that have changed since the last sorting come after
 * the others, and every eye looks at all of them. So a few that move cost nothing for the many that
 * do not.
 */
export class TargetIndex {
  /** By place. A target that has left its place has the x NaN there. */
  entities: Uint32Array = new Uint32Array(0);
  positions: Float64Array = new Float64Array(0);
  private rows: Int32Array = new Int32Array(0);
  /** The number of places, sorted or not. */
  private count = 0;
  /** By entity id: the place that it last had. */
  private places: Int32Array = new Int32Array(0);
  private readonly scene: Scene;
  private readonly table = new CellTable();
  private points: Float64Array = new Float64Array(0);
  private checkedAt = -1;
  /** The looks at changed targets since the last sorting. */
  private looks = 0;

  constructor(scene: Scene) {
    this.scene = scene;
  }

  /** Lists the places of the targets in range, once each, and may list others. */
  findNear(eye: Eye, out: IdList): IdList {
    if (this.checkedAt !== this.scene.version) this.update();
    this.looks += this.count - this.table.count;
    if (this.looks > LOOKS_PER_SORT * this.table.count) this.sort();
    const { table, positions, rows } = this, { count, cellsPerLength } = table;
    const { position } = eye, x = position[0], y = position[1], z = position[2];
    const range = eye.range + eye.allowance, { ids } = out.clear(this.count + 1);
    const left = cellAt((x - range) * cellsPerLength), right = cellAt((x + range) * cellsPerLength);
    const back = cellAt((z - range) * cellsPerLength), front = cellAt((z + range) * cellsPerLength);
    const takesAll = (right - left + 1) * (front - back + 1) > table.size;
    let found = 0;
    for (let row = back; row <= front && !takesAll; row++) {
      table.findRun(row, left, right);
      for (let i = table.length, place = table.first; i > 0; i--, place++) {
        if (place === count) place = 0;
        const dx = x - positions[3 * place], dy = y - positions[3 * place + 1];
        const dz = z - positions[3 * place + 2];
        // Counted and not branched on, since about half are in range.
        ids[found] = place;
        found += +(dx * dx + dz * dz + dy * dy <= range * range) & +(rows[place] === row);
      }
    }
    for (let place = takesAll ? 0 : count; place < this.count; place++) ids[found++] = place;
    out.count = found;
    return out;
  }

  private update(): void {
    const { scene, table } = this, { entities: changed, count } = scene.changedTargets;
    const wanted = CELLS_IN_RANGE / typicalSize(scene.eyeList.items.length, this.rangeOf);
    const fits = wanted <= 2 * table.cellsPerLength && 2 * wanted >= table.cellsPerLength;
    this.checkedAt = scene.version;
    if (!fits) table.cellsPerLength = wanted;
    if (!fits || LOOKS_PER_SORT * count > table.count) return this.sort();
    this.reserve(table.count + count);
    this.count = table.count;
    for (let i = 0; i < count; i++) {
      const entity = changed[i], target = scene.targetList.get(entity);
      const place = entity < this.places.length ? this.places[entity] : table.count;
      if (place < table.count && this.entities[place] === entity) this.positions[3 * place] = NaN;
      if (target) this.write(target, this.count++);
    }
  }

  private readonly rangeOf = (eye: number): number => this.scene.eyeList.items[eye].range;

  private sort(): void {
    const { table, scene } = this;
    const targets = scene.sightTargets;
    const count = this.count = targets.length;
    const points = this.points = grow(this.points, 2 * count);
    for (let i = 0; i < count; i++) {
      points[2 * i] = targets[i].position[0];
      points[2 * i + 1] = targets[i].position[2];
    }
    table.sort(points, count);
    this.reserve(count);
    for (let i = 0; i < count; i++) this.write(targets[i], table.places[i]);
    scene.changedTargets.clear();
    this.looks = 0;
  }

  private reserve(count: number): void {
    this.rows = grow(this.rows, count);
    this.entities = grow(this.entities, count);
    this.positions = grow(this.positions, 3 * count);
  }

  private write({ entity, position }: SightTarget, place: number): void {
    if (entity >= this.places.length) this.places = grow(this.places, entity + 1);
    this.places[entity] = place;
    this.entities[place] = entity;
    this.rows[place] = cellAt(position[2] * this.table.cellsPerLength);
    for (let axis = 0; axis < 3; axis++) this.positions[3 * place + axis] = position[axis];
  }
}
