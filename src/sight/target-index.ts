import { grow } from "../grow.ts";
import type { IdList } from "../id-list.ts";
import type { Eye } from "../scene/eye.ts";
import type { Scene } from "../scene/scene.ts";
import { cellAt, CellTable, typicalSize } from "./cell-table.ts";

/** So many cells make up a typical eye's range. */
const CELLS_IN_RANGE = 2;

/** Finds the targets in an eye's range. */
export class TargetIndex {
  /** By place in the table. */
  entities: Uint32Array = new Uint32Array(0);
  positions: Float64Array = new Float64Array(0);
  private rows: Int32Array = new Int32Array(0);
  private readonly scene: Scene;
  private readonly table = new CellTable();
  private points: Float64Array = new Float64Array(0);
  private checkedAt = -1;

  constructor(scene: Scene) {
    this.scene = scene;
  }

  /** Lists the places of the targets in range, once each. A very wide range gets all the others too. */
  findInRange(eye: Eye, out: IdList): IdList {
    if (this.checkedAt !== this.scene.version) this.update();
    const { table, positions, rows } = this, { count, cellsPerLength } = table;
    const { position } = eye, x = position[0], y = position[1], z = position[2];
    const range = eye.range + eye.allowance, { ids } = out.clear(count + 1);
    const left = cellAt((x - range) * cellsPerLength), right = cellAt((x + range) * cellsPerLength);
    const back = cellAt((z - range) * cellsPerLength), front = cellAt((z + range) * cellsPerLength);
    let found = 0;
    if ((right - left + 1) * (front - back + 1) > table.size) {
      for (; found < count; found++) ids[found] = found;
    } else {
      for (let row = back; row <= front; row++) {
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
    }
    out.count = found;
    return out;
  }

  private update(): void {
    const { scene, table } = this;
    const wanted = CELLS_IN_RANGE / typicalSize(scene.eyeList.items.length, this.rangeOf);
    const fits = wanted <= 2 * table.cellsPerLength && 2 * wanted >= table.cellsPerLength;
    if (!fits || scene.targetsChangedAt > this.checkedAt) {
      table.cellsPerLength = wanted;
      this.sort();
    }
    this.checkedAt = scene.version;
  }

  private readonly rangeOf = (eye: number): number => this.scene.eyeList.items[eye].range;

  private sort(): void {
    const { table } = this, targets = this.scene.sightTargets, count = targets.length;
    const points = this.points = grow(this.points, 2 * count);
    const rows = this.rows = grow(this.rows, count);
    const entities = this.entities = grow(this.entities, count);
    const positions = this.positions = grow(this.positions, 3 * count);
    for (let i = 0; i < count; i++) {
      points[2 * i] = targets[i].position[0];
      points[2 * i + 1] = targets[i].position[2];
    }
    table.sort(points, count);
    for (let i = 0; i < count; i++) {
      const { entity, position } = targets[i], place = table.places[i];
      entities[place] = entity;
      rows[place] = cellAt(position[2] * table.cellsPerLength);
      for (let axis = 0; axis < 3; axis++) positions[3 * place + axis] = position[axis];
    }
  }
}
