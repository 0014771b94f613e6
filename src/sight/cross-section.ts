import { Grid } from "../assets/grid.ts";
import type { Region } from "../assets/level-faces.ts";
import { Path } from "../assets/path.ts";
import { CUBE_FACES } from "../geometry/cube.ts";
import { vector } from "../geometry/vector.ts";
import { swellOf } from "../geometry/way.ts";
import { IdList } from "../id-list.ts";
import { Caster } from "../scene/caster.ts";
import type { Casters } from "../scene/casters.ts";
import type { Source } from "../scene/source.ts";
import { FaceSlicer } from "./face-slicer.ts";
import { Plan } from "./plan.ts";

/** A part of a grid with no more cells than this is drawn, and not split to see what is hidden. */
const SMALL_PART = 36;

/** Draws where a source's horizontal plane cuts levels and boxes. */
export class CrossSection {
  /** Where the source is, once it has stepped off the faces that it is mounted on. */
  readonly origin: Float64Array = vector();
  /** Nothing further away is needed. */
  range = 0;
  private readonly plan: Plan;
  private readonly slicer: FaceSlicer;
  private readonly caster = new Caster();
  /** The origin in the caster's cube, and the part of that cube which is in range. */
  private readonly place = vector();
  private readonly region: Region = { left: 0, right: 0, back: 0, front: 0 };
  private readonly edges = new IdList();
  /** The cells of a grid that are at least this high reach the plane. */
  private leastCell = 0;

  constructor(plan: Plan) {
    this.plan = plan;
    this.slicer = new FaceSlicer(plan);
  }

  /** The caster is a level or a box, and the source is buried in no level. */
  add(casters: Casters, id: number, source: Source): void {
    const { caster, plan, slicer, origin } = this;
    caster.hold(casters, id);
    const { shape, pose, asset } = caster, allowance = Math.max(caster.allowance, source.allowance);
    // Two things that swell by this much each still touch.
    const size = shape.isLevel ? caster.grain : 2 / caster.perLength[0];
    plan.allowance = 2 * swellOf(allowance, allowance, size);
    // Solids are closed, so a top or a bottom in the plane cuts it, unless the source stands on top.
    slicer.allowance = origin[1] > source.position[1] ? 0 : allowance;
    if (!shape.isLevel) return this.addBox();
    this.findRegion();
    if (pose[1] !== 0 || pose[7] !== 0) {
      shape.faces(slicer.start(pose, origin, asset instanceof Path), caster, this.region);
    } else if (Math.abs(this.place[1]) <= 1 + slicer.allowance * caster.perLength[1]) {
      if (asset instanceof Grid) this.addGrid(asset);
      else this.addPath(asset as Path);
    }
  }

  /** All sides of a box that holds the source are turned away, so it vanishes as it should. */
  private addBox(): void {
    const slicer = this.slicer.start(this.caster.pose, this.origin, false);
    for (let face = 0; face < CUBE_FACES.length; face++) {
      for (let i = 0; i < 4; i++) {
        const corner = CUBE_FACES[face][i];
        slicer.addVertex(corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, corner & 4 ? 1 : -1);
      }
      slicer.closePolygon();
    }
  }

  private findRegion(): void {
    const { caster, region, range } = this, { perLength } = caster;
    const place = caster.toCube(this.place, this.origin, 1);
    region.left = Math.max(-1, place[0] - range * perLength[0]);
    region.right = Math.min(1, place[0] + range * perLength[0]);
    region.back = Math.max(-1, place[2] - range * perLength[2]);
    region.front = Math.min(1, place[2] + range * perLength[2]);
  }

  /** Gives the plan the coordinates of an upright level's cube, at the source's height. */
  private layOutCube(): Plan {
    const { plan, origin, caster: { pose } } = this, y = this.place[1];
    plan.xx = pose[0];
    plan.xz = pose[2];
    plan.zx = pose[6];
    plan.zz = pose[8];
    plan.originX = pose[9] + y * pose[3] - origin[0];
    plan.originZ = pose[11] + y * pose[5] - origin[2];
    return plan;
  }

  /** A closed path may cross itself, so its edges are sheets too. */
  private addPath(path: Path): void {
    const plan = this.layOutCube(), { left, right, back, front } = this.region, { points } = path;
    const edgeCount = path.edgeCount(this.caster.shape.solid), edges = this.edges.clear();
    const halfX = (right - left) / 2, halfZ = (front - back) / 2;
    path.edgesNear(left + halfX, back + halfZ, 0, 0, halfX, halfZ, edges);
    for (let i = 0; i < edges.count; i++) {
      const at = 2 * edges.ids[i];
      if (at >= 2 * edgeCount) continue;
      plan.setLine(points[at], points[at + 1], points[at + 2], points[at + 3]).addSheet();
    }
  }

  private addGrid(grid: Grid): void {
    const plan = this.layOutCube(), { place, caster } = this, { columns, rows, top } = grid;
    // From here on, the plan and `place` are in cells.
    plan.originX -= plan.xx + plan.zx;
    plan.originZ -= plan.xz + plan.zz;
    plan.xx *= 2 / columns;
    plan.xz *= 2 / columns;
    plan.zx *= 2 / rows;
    plan.zz *= 2 / rows;
    place[0] = (place[0] + 1) * columns / 2;
    place[2] = (place[2] + 1) * rows / 2;
    const height = (place[1] + 1 - this.slicer.allowance * caster.perLength[1]) * top / 2;
    this.leastCell = Math.max(height, Number.MIN_VALUE);
    this.addCells(grid, 0, 0, columns, rows);
  }

  /** Goes from near to far, and leaves out each part that is hidden by then or out of range. */
  private addCells(grid: Grid, left: number, back: number, right: number, front: number): void {
    if (this.plan.setLine(left, back, right, front).hidesRectangle()) return;
    const width = right - left, depth = front - back;
    if (width * depth <= SMALL_PART) return this.addSidesOfCells(grid, left, back, right, front);
    const middle = width > depth ? (left + right) >> 1 : (back + front) >> 1;
    const startsHigh = this.place[width > depth ? 0 : 2] > middle;
    for (let half = 0; half < 2; half++) {
      const isHigh = startsHigh === (half === 0);
      if (width > depth) {
        this.addCells(grid, isHigh ? middle : left, back, isHigh ? right : middle, front);
      } else this.addCells(grid, left, isHigh ? middle : back, right, isHigh ? front : middle);
    }
  }

  private addSidesOfCells(
    grid: Grid,
    left: number,
    back: number,
    right: number,
    front: number,
  ): void {
    const { plan, leastCell } = this, { cells, columns, rows } = grid;
    const sourceX = this.place[0], sourceZ = this.place[2];
    for (let z = back; z < front; z++) {
      for (let x = left, at = z * columns + left; x < right; x++, at++) {
        if (cells[at] < leastCell) continue;
        if (sourceX < x && (x === 0 || cells[at - 1] < leastCell)) {
          plan.setLine(x, z, x, z + 1).addSide();
        } else if (sourceX > x + 1 && (x + 1 === columns || cells[at + 1] < leastCell)) {
          plan.setLine(x + 1, z + 1, x + 1, z).addSide();
        }
        if (sourceZ < z && (z === 0 || cells[at - columns] < leastCell)) {
          plan.setLine(x + 1, z, x, z).addSide();
        } else if (sourceZ > z + 1 && (z + 1 === rows || cells[at + columns] < leastCell)) {
          plan.setLine(x, z + 1, x + 1, z + 1).addSide();
        }
      }
    }
  }
}
