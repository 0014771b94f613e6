import { grow } from "../grow.ts";
import type { IdList } from "../id-list.ts";
import type { Eye } from "../scene/eye.ts";
import type { Scene } from "../scene/scene.ts";

/** A cell is this part of a typical eye's range. */
const CELL_TO_RANGE = 1 / 2;
/** So many eyes tell what range is typical. */
const SAMPLES = 16;
/** Rows that start this part of the table apart spread evenly over it, however many there are. */
const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;
/** Cells are numbered up to here in each direction, so that the numbers stay small integers. */
const LAST_CELL = 2 ** 29;

/**
 * Finds the targets in an eye's range. They are sorted by the cells of an endless grid, whose rows
 * wrap round one table, so the cells of a row lie side by side and no world is too wide for it.
 */
export class TargetIndex {
  /** By place in the order of the table. */
  entities: Uint32Array = new Uint32Array(0);
  positions: Float64Array = new Float64Array(0);
  private rows: Int32Array = new Int32Array(0);
  /** Slot `s` holds the places from `starts[s]` up to `starts[s + 1]`. */
  private starts: Int32Array = new Int32Array(0);
  /** By a target's index in the scene. */
  private slots: Int32Array = new Int32Array(0);
  private size = 0;
  private rowStep = 0;
  private cellsPerLength = 0;
  private checkedAt = -1;
  private readonly scene: Scene;

  constructor(scene: Scene) {
    this.scene = scene;
  }

  /** Lists the places of the targets that are at most the eye's range and allowance from it. */
  findInRange(eye: Eye, out: IdList): IdList {
    if (this.checkedAt !== this.scene.version) this.update();
    const { starts, positions, rows, size, cellsPerLength } = this, count = starts[size];
    const { position } = eye, x = position[0], y = position[1], z = position[2];
    const range = eye.range + eye.allowance, { ids } = out.clear(count + 1);
    const left = cellAt((x - range) * cellsPerLength), right = cellAt((x + range) * cellsPerLength);
    const back = cellAt((z - range) * cellsPerLength), front = cellAt((z + range) * cellsPerLength);
    // So wide a range goes through the whole table once, whatever the rows.
    const takesAll = (right - left + 1) * (front - back + 1) >= size;
    let found = 0;
    for (let row = back; row <= (takesAll ? back : front); row++) {
      const first = this.slotOf(left, row), end = first + right - left + 1;
      const length = takesAll
        ? count
        : (end > size ? count + starts[end - size] : starts[end]) - starts[first];
      for (let i = 0, place = takesAll ? 0 : starts[first]; i < length; i++, place++) {
        if (place === count) place = 0;
        const dx = x - positions[3 * place], dy = y - positions[3 * place + 1];
        const dz = z - positions[3 * place + 2];
        // Counted and not branched on, since about half are in range.
        ids[found] = place;
        found += +(dx * dx + dz * dz + dy * dy <= range * range) &
          (+takesAll | +(rows[place] === row));
      }
    }
    out.count = found;
    return out;
  }

  private slotOf(column: number, row: number): number {
    return Math.imul(row, this.rowStep) + column & this.size - 1;
  }

  private update(): void {
    const { scene } = this, wanted = 1 / (CELL_TO_RANGE * typicalRange(scene.eyeList.items));
    const fits = wanted <= 2 * this.cellsPerLength && 2 * wanted >= this.cellsPerLength;
    if (!fits || scene.targetsChangedAt > this.checkedAt) {
      this.cellsPerLength = wanted;
      this.sort();
    }
    this.checkedAt = scene.version;
  }

  /** A counting sort of the targets by their slots. */
  private sort(): void {
    const targets = this.scene.sightTargets, count = targets.length, { cellsPerLength } = this;
    const size = this.size = 2 << 32 - Math.clz32(count);
    this.rowStep = size * GOLDEN_SECTION | 1;
    const starts = this.starts = grow(this.starts, size + 1).fill(0, 0, size + 1);
    const slots = this.slots = grow(this.slots, count), rows = this.rows = grow(this.rows, count);
    const entities = this.entities = grow(this.entities, count);
    const positions = this.positions = grow(this.positions, 3 * count);
    for (let i = 0; i < count; i++) {
      const { position } = targets[i];
      slots[i] = this.slotOf(
        cellAt(position[0] * cellsPerLength),
        cellAt(position[2] * cellsPerLength),
      );
      starts[slots[i]]++;
    }
    for (let slot = 1; slot <= size; slot++) starts[slot] += starts[slot - 1];
    for (let i = 0; i < count; i++) {
      const { entity, position } = targets[i], place = --starts[slots[i]];
      entities[place] = entity;
      rows[place] = cellAt(position[2] * cellsPerLength);
      for (let axis = 0; axis < 3; axis++) positions[3 * place + axis] = position[axis];
    }
  }
}

function cellAt(place: number): number {
  return Math.floor(Math.max(-LAST_CELL, Math.min(LAST_CELL, place))) | 0;
}

/** The geometric mean of some eyes' ranges, which a few that see very far hardly move. */
function typicalRange(eyes: readonly Eye[]): number {
  let sum = 0, count = 0;
  for (let i = 0; i < SAMPLES && eyes.length > 0; i++) {
    const { range } = eyes[Math.floor(i * GOLDEN_SECTION % 1 * eyes.length)];
    if (!(range > 0 && range < Infinity)) continue;
    sum += Math.log(range);
    count++;
  }
  return count > 0 ? Math.exp(sum / count) : 1;
}
