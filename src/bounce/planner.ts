import { BOX } from "../geometry/box-tree.ts";
import { Ray } from "../geometry/ray.ts";
import { IdList } from "../id-list.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import { allowanceIn, type Face, FaceReader, type FaceVisitor } from "./faces.ts";
import { Area, type Lattice, LINKED_X, LINKED_Z, SAMPLES, sampleX, sampleZ } from "./lattice.ts";
import { Lid } from "./lid.ts";
import { crosses, HEADER, Plan, PLAN_CELLS, PLAN_PROBES } from "./plan.ts";

/** Steps. A cell lists what comes this near to it, which is more than any allowance. */
const CELL_PADDING = 1 / 16;
/** A face whose normal rises less than this is upright, and no lid. */
const UPRIGHT_EPSILON = 1e-4;

/** Cuts the scene's structure into plans. */
export class Planner implements FaceVisitor {
  private readonly scene: Scene;
  private readonly lattice: Lattice;
  private readonly bounds: Receiver | undefined;
  private readonly reader: FaceReader;
  /** Stands for every square that has nothing in it. */
  readonly open: Plan = new Plan();
  // The plan that is being made, and its walls and lids by cell.
  private plan = this.open;
  private walls: number[][] = [];
  private lids: number[][] = [];
  private readonly area = new Area();
  /** By probe: the height of the present solid's nearest face above it, negated if that faces down. */
  private readonly nearestAbove = new Float64Array(PLAN_PROBES ** 2);
  private readonly lid = new Lid();
  private readonly found = new IdList();
  private readonly box = new Float64Array(BOX);
  private readonly casterBox = new Float64Array(BOX);
  private readonly sample = new Ray();

  constructor(scene: Scene, lattice: Lattice, bounds: Receiver | undefined) {
    this.scene = scene;
    this.lattice = lattice;
    this.bounds = bounds;
    this.reader = new FaceReader(scene, lattice, this);
  }

  /** The plan of a square of `PLAN_PROBES` probes. */
  makePlan(area: Area): Plan {
    const { scene, lattice, box, casterBox, reader, nearestAbove } = this, { casters } = scene;
    this.plan = this.open;
    lattice.writeBox(this.area.setAround(area, 0), box);
    const found = scene.tree().collectInBox(box, this.found);
    for (const { panel } of scene.endlessReceivers) found.push(panel);
    for (let i = 0; i < found.count; i++) {
      const id = found.ids[i];
      if (!casters.isStructure(id) || casters.isTranslucent(id)) continue;
      if (casters.writeBox(id, casterBox, 0)) box[4] = casterBox[4];
      nearestAbove.fill(-Infinity);
      reader.load(id, box);
      reader.read(box);
      for (let probe = 0; probe < nearestAbove.length; probe++) {
        if (nearestAbove[probe] > 0) this.plan.isLive[probe] = 0;
      }
    }
    if (this.bounds) this.cutTo(this.bounds);
    if (this.plan !== this.open) this.finish(this.plan);
    return this.plan;
  }

  visit(face: Face): void {
    if (face.highest <= face.allowance) return;
    const plan = this.ownPlan(), { travelY } = plan, { allowance, lowest, highest } = face;
    plan.allowance = Math.max(plan.allowance, allowance);
    const isInTheWay = lowest <= travelY + allowance && highest >= travelY - allowance;
    if (isInTheWay && !face.isReceiver && highest > lowest) this.addWall(face);
    if (Math.abs(face.ny) > UPRIGHT_EPSILON) this.addLid(face);
  }

  private ownPlan(): Plan {
    if (this.plan === this.open) {
      const plan = this.plan = new Plan();
      plan.allowance = allowanceIn(this.box, this.lattice);
      plan.travelY = Math.max(this.lattice.travelY, 4 * plan.allowance);
    }
    return this.plan;
  }

  private addWall({ corners: c, count, lowest, highest, allowance }: Face): void {
    // A face that only just reaches the plane is cut just inside its rim.
    const inset = Math.min(allowance, (highest - lowest) / 2), ends: number[] = [];
    const y = Math.max(lowest + inset, Math.min(highest - inset, this.plan.travelY));
    for (let to = 0, from = 3 * count - 3; to < 3 * count; from = to, to += 3) {
      if (c[from + 1] < y === c[to + 1] < y) continue;
      const t = (y - c[from + 1]) / (c[to + 1] - c[from + 1]);
      ends.push(
        c[from] + t * (c[to] - c[from]) - this.area.left,
        c[from + 2] + t * (c[to + 2] - c[from + 2]) - this.area.back,
      );
    }
    const [ax, az, bx, bz] = ends, length = Math.hypot(bx - ax, bz - az);
    if (!(length > 0)) return;
    // It is lengthened, so that it overlaps the walls that it meets.
    const dx = (bx - ax) / length, dz = (bz - az) / length, extra = 2 * allowance;
    const firstRow = Math.max(0, Math.floor(Math.min(az, bz)) - 1);
    const lastRow = Math.min(PLAN_CELLS, Math.max(az, bz) + 1);
    const firstColumn = Math.max(0, Math.floor(Math.min(ax, bx)) - 1);
    const lastColumn = Math.min(PLAN_CELLS, Math.max(ax, bx) + 1);
    for (let row = firstRow; row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        const x = ax - column - extra * dx, z = az - row - extra * dz;
        if (Math.abs(x * dz - z * dx) > 2) continue;
        this.wallOffProbe(row * PLAN_PROBES + column, x, z, dx, dz, length + 2 * extra);
        if (row === PLAN_CELLS || column === PLAN_CELLS) continue;
        this.listWall(row * PLAN_CELLS + column, x, z, dx, dz, length + 2 * extra);
      }
    }
  }

  /** The wall starts at (x, z) from the probe, and runs along the unit vector (dx, dz). */
  private wallOffProbe(
    probe: number,
    x: number,
    z: number,
    dx: number,
    dz: number,
    length: number,
  ) {
    const { plan } = this, endX = x + length * dx, endZ = z + length * dz;
    const isBeside = x * endX + z * endZ <= 0;
    if (isBeside && Math.abs(x * dz - z * dx) <= plan.allowance) plan.isLive[probe] = 0;
    if (crosses(x, z, endX, endZ, 1, 0)) plan.links[probe] &= ~LINKED_X;
    if (crosses(x, z, endX, endZ, 0, 1)) plan.links[probe] &= ~LINKED_Z;
    for (let k = 0; k < SAMPLES; k++) {
      if (crosses(x, z, endX, endZ, sampleX(k), sampleZ(k))) plan.samples[probe] &= ~(1 << k);
    }
  }

  /** The same from a cell's least corner. Only the part in the cell is kept, which float32 can hold. */
  private listWall(cell: number, x: number, z: number, dx: number, dz: number, length: number) {
    const low = -CELL_PADDING, high = 1 + CELL_PADDING;
    const x0 = (low - x) / dx, x1 = (high - x) / dx, z0 = (low - z) / dz, z1 = (high - z) / dz;
    const from = Math.max(0, Math.min(x0, x1), Math.min(z0, z1));
    const to = Math.min(length, Math.max(x0, x1), Math.max(z0, z1));
    if (!(from < to)) return;
    (this.walls[cell] ??= []).push(x + from * dx, z + from * dz, x + to * dx, z + to * dz);
  }

  private addLid(face: Face): void {
    const { plan, nearestAbove } = this, { travelY } = plan, lid = this.lid.set(face, this.area);
    const facesUp = face.ny > 0;
    // Whatever a solid's other faces hide, these hide too, or the solid holds the travelling light.
    const canHide = !face.isOfSolid || (facesUp ? face.lowest < travelY : face.highest > travelY);
    for (let row = lid.firstRow; row <= lid.lastRow; row++) {
      for (let column = lid.firstColumn; column <= lid.lastColumn; column++) {
        const probe = row * PLAN_PROBES + column;
        if (face.isOfSolid && lid.depthAt(column, row) >= 0) {
          // The solid is swollen here, so that one that only just reaches a probe holds it.
          const height = lid.heightAt(column, row) + 2 * lid.lowering;
          if (height > travelY && height < Math.abs(nearestAbove[probe])) {
            nearestAbove[probe] = facesUp ? height : -height;
          }
        }
        if (!canHide) continue;
        if (face.lowest < travelY) this.coverSamples(column, row);
        if (row < PLAN_CELLS && column < PLAN_CELLS) this.listLid(column, row);
      }
    }
  }

  private coverSamples(column: number, row: number): void {
    const { lid, plan } = this;
    for (let k = 0; k < SAMPLES; k++) {
      const x = column + sampleX(k), z = row + sampleZ(k), height = lid.heightAt(x, z);
      if (height > 0 && height < plan.travelY && lid.depthAt(x, z) >= 0) {
        plan.samples[row * PLAN_PROBES + column] &= ~(1 << k);
      }
    }
  }

  private listLid(column: number, row: number): void {
    const { lid, plan } = this, cell = row * PLAN_CELLS + column, ceiling = HEADER * cell + 3;
    const height = lid.heightAt(column, row);
    if (lid.isHorizontal && height > plan.travelY && lid.coversCell(column, row, CELL_PADDING)) {
      plan.cells[ceiling] = Math.min(plan.cells[ceiling], height);
    } else if (lid.touchesCell(column, row)) lid.write(this.lids[cell] ??= [], column, row);
  }

  /** Leaves out the samples that are off the floor, and the probes that have no others. */
  private cutTo(bounds: Receiver): void {
    const last = PLAN_PROBES;
    if (
      this.isOn(bounds, -1, -1) && this.isOn(bounds, last, -1) && this.isOn(bounds, -1, last) &&
      this.isOn(bounds, last, last)
    ) return;
    const { samples, isLive } = this.ownPlan();
    for (let probe = 0; probe < samples.length; probe++) {
      const column = probe % PLAN_PROBES, row = Math.floor(probe / PLAN_PROBES);
      let covered = 0;
      for (let k = 0; k < SAMPLES; k++) {
        if (this.isOn(bounds, column + sampleX(k), row + sampleZ(k))) covered |= 1 << k;
      }
      samples[probe] &= covered;
      if (covered === 0) isLive[probe] = 0;
    }
  }

  private isOn(bounds: Receiver, x: number, z: number): boolean {
    const { sample, lattice, area } = this;
    sample.ox = lattice.toWorld(area.left + x);
    sample.oy = lattice.floorY;
    sample.oz = lattice.toWorld(area.back + z);
    return bounds.covers(sample, 0);
  }

  private finish(plan: Plan): void {
    const { samples, links, isLive } = plan, cells = Array.from(plan.cells);
    for (let probe = 0; probe < isLive.length; probe++) {
      if (isLive[probe]) continue;
      samples[probe] = links[probe] = 0;
      if (probe % PLAN_PROBES > 0) links[probe - 1] &= ~LINKED_X;
      if (probe >= PLAN_PROBES) links[probe - PLAN_PROBES] &= ~LINKED_Z;
    }
    for (let cell = 0; cell < PLAN_CELLS ** 2; cell++) {
      cells[HEADER * cell] = cells.length;
      this.walls[cell]?.forEach((number) => cells.push(number));
      cells[HEADER * cell + 1] = cells.length;
      this.lids[cell]?.forEach((number) => cells.push(number));
      cells[HEADER * cell + 2] = cells.length;
    }
    plan.cells = new Float32Array(cells);
    this.walls = [];
    this.lids = [];
  }
}
