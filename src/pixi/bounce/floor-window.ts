import { type Field, PROBE, Sum } from "../../bounce/field.ts";
import { Area, FURTHEST } from "../../bounce/lattice.ts";
import { HEADER, type Plan, PLAN_BITS, PLAN_CELLS, PLAN_PROBES, WALL } from "../../bounce/plan.ts";
import { vector } from "../../geometry/vector.ts";
import { Block } from "../gpu/block.ts";
import { PLAN_CELL } from "../shaders/bounce.ts";

/** Steps. A window's sides move by this much at a time, since each move redoes a sun's shadows. */
const SNAP = 8;
/** A parallel camera that shows more of a floor's probes than this leaves its bounce out. */
const MOST_PROBES = 2 ** 18;
/** Steps. A perspective camera has probes up to this far from the nearest point in view. */
const PERSPECTIVE_REACH = 128;

/** The part of one floor's bounce that a view shows. */
export class FloorWindow {
  readonly field: Field;
  readonly sum: Sum = new Sum();
  /** Its `PlanCell`s row by row, and then their walls and lids. Addresses count from its start. */
  readonly cells: Block = new Block();
  // The greatest of its plans.
  allowance = 0;
  travelY = 0;
  /** Whether the view goes on past it. */
  isCut = false;
  /** What it holds at its rim, on average. */
  readonly rim: Float64Array = vector();
  private readonly plans: Plan[] = [];
  private readonly wanted = new Area();
  private readonly cell = PLAN_CELL.writer(this.cells);

  constructor(field: Field) {
    this.field = field;
    this.sum.widePatches = new WeakMap();
  }

  /** Covers a world box, or what is near a perspective camera's `eye`. False if it is too large. */
  place(box: Float64Array, eye: Float64Array | undefined): boolean {
    const { wanted, sum } = this, { lattice } = this.field, ends = [0, 0, 0, 0];
    this.isCut = false;
    for (let side = 0; side < 4; side++) {
      const axis = 2 * (side & 1), sign = side < 2 ? -1 : 1;
      let end = sign * lattice.toLattice(box[side < 2 ? axis : axis + 3]);
      if (eye) {
        const nearest = Math.max(box[axis], Math.min(box[axis + 3], eye[axis]));
        const furthest = sign * lattice.toLattice(nearest) + PERSPECTIVE_REACH;
        this.isCut ||= end > furthest;
        end = Math.min(end, furthest);
      }
      if (!(Math.abs(end) < FURTHEST / 2)) return false;
      ends[side] = sign * SNAP * Math.ceil((end + 1 / 4) / SNAP);
    }
    const [left, back, right, front] = ends;
    if ((right - left) * (front - back) > MOST_PROBES) return false;
    if (!wanted.set(left, back, right + 1 - left, front + 1 - back).equals(sum.area)) {
      sum.area.setAround(wanted, 0);
      sum.summedAt = this.plans.length = 0;
    }
    return true;
  }

  /** Brings it up to the last run. False if its probes are as they were. */
  update(): boolean {
    const { plans, field, sum } = this, { left, back, columns, rows } = sum.area;
    let count = 0, isStale = false;
    for (let z = back >> PLAN_BITS; z * PLAN_CELLS < back + rows - 1; z++) {
      for (let x = left >> PLAN_BITS; x * PLAN_CELLS < left + columns - 1; x++) {
        const plan = field.plans.at(x, z);
        isStale ||= plan !== plans[count];
        plans[count++] = plan;
      }
    }
    if (isStale) this.writeCells();
    const hasChanged = field.update(sum);
    if (hasChanged && this.isCut) this.measureRim();
    return hasChanged || isStale;
  }

  private writeCells(): void {
    const { cells, cell, plans } = this, { left, back, columns, rows } = this.sum.area;
    const plansInRow = (left + columns - 2 >> PLAN_BITS) + 1 - (left >> PLAN_BITS);
    cells.clear().extend((columns - 1) * (rows - 1));
    this.allowance = plans.reduce((most, plan) => Math.max(most, plan.allowance), 0);
    this.travelY = plans.reduce(
      (most, plan) => Math.max(most, plan.travelY),
      this.field.lattice.travelY,
    );
    for (let row = back, address = 0; row < back + rows - 1; row++) {
      const firstPlan = ((row >> PLAN_BITS) - (back >> PLAN_BITS)) * plansInRow -
        (left >> PLAN_BITS);
      for (let column = left; column < left + columns - 1; column++) {
        const { cells: from, isLive } = plans[firstPlan + (column >> PLAN_BITS)];
        const i = column & PLAN_CELLS - 1, j = row & PLAN_CELLS - 1;
        const header = HEADER * (j * PLAN_CELLS + i), probe = j * PLAN_PROBES + i;
        const start = from[header],
          length = from[header + 2] - start,
          to = cells.extend(length / 4);
        for (let k = 0; k < length; k++) cells.data[to + k] = from[start + k];
        const corners = isLive[probe] | isLive[probe + 1] << 1 | isLive[probe + PLAN_PROBES] << 2 |
          isLive[probe + PLAN_PROBES + 1] << 3;
        cell.moveTo(address++);
        cell.firstWall(to / 4).end(cells.length).ceiling(from[header + 3])
          .wallsAndCorners((from[header + 1] - start) / WALL << 4 | corners);
      }
    }
  }

  private measureRim(): void {
    const { values, area: { columns, rows, count } } = this.sum, rim = this.rim.fill(0);
    for (let i = 0; i < count; i++) {
      if (i >= columns && i < count - columns && (i + 1) % columns > 1) continue;
      for (let c = 0; c < 3; c++) rim[c] += values[PROBE * i + c] / (2 * (columns + rows - 2));
    }
  }
}
