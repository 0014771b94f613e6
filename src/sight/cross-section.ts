import { Grid } from "../assets/grid.ts";
import type { Region } from "../assets/level-faces.ts";
import { Path } from "../assets/path.ts";
import { LARGEST, LIFT } from "../constants.ts";
import { CUBE_FACES } from "../geometry/cube.ts";
import { EDGES_IN_LEAF, RECTANGLE } from "../geometry/edge-tree.ts";
import { vector } from "../geometry/vector.ts";
import { areAlike } from "../geometry/wedges.ts";
import { Caster } from "../scene/caster.ts";
import type { Casters } from "../scene/casters.ts";
import type { Mount } from "../scene/mounts.ts";
import type { Source } from "../scene/source.ts";
import { FaceSlicer } from "./face-slicer.ts";
import type { Plan } from "./plan.ts";

/** A part of a grid with no more cells than this is drawn, and not split to see what is hidden. */
const SMALL_PART = 36;

const UP = [0, 1, 0];
const isUp = (normal: number[]): boolean => areAlike(normal, UP);

/** Draws where a source's horizontal plane cuts levels and boxes. */
export class CrossSection {
  /** Where the source is, or just above that if it stands on a top. */
  readonly origin: Float64Array = vector();
  /** Nothing further away is needed. */
  range = 0;
  private sourceAllowance = 0;
  private standsOnTop = false;
  private readonly reach: number;
  private readonly plan: Plan;
  private readonly slicer: FaceSlicer;
  private readonly caster = new Caster();
  /** The origin in the caster's cube, and the part of that cube which is in range. */
  private readonly place = vector();
  private readonly region: Region = { left: 0, right: 0, back: 0, front: 0 };
  /** The cells of a grid that are at least this high reach the plane. */
  private leastCell = 0;

  constructor(plan: Plan, reach: number) {
    this.reach = reach;
    this.plan = plan;
    this.slicer = new FaceSlicer(plan);
  }

  start({ position, range, allowance }: Source, mount: Mount): void {
    const { origin } = this;
    this.range = Math.min(range < Infinity ? range : this.reach, LARGEST);
    this.sourceAllowance = allowance;
    this.standsOnTop = mount.normals.some(isUp);
    for (let i = 0; i < 3; i++) origin[i] = position[i];
    if (this.standsOnTop) origin[1] += LIFT * mount.allowance;
    // An allowance holds along each axis, so it reaches a little further at a slant.
    this.plan.touching = mount.isOnOpaque ? 2 * mount.allowance : 0;
  }

  /** The caster is a level or a box, and the source is buried in no level. */
  add(casters: Casters, id: number): void {
    const { caster, plan, slicer, origin } = this;
    caster.hold(casters, id);
    const { shape, pose, asset } = caster;
    const allowance = Math.max(caster.allowance, this.sourceAllowance);
    // The gap that two swells close, as `swellOf` has them. A call would box its numbers.
    const size = shape.isLevel ? caster.grain : 2 / caster.perLength[0];
    plan.allowance = Math.min(allowance, Math.max(allowance / 4, size / 128));
    // Solids are closed, so a top or a bottom in the plane cuts it, unless the source stands on
    // top.
    slicer.allowance = this.standsOnTop ? 0 : allowance;
    if (!shape.isLevel) return this.addBox();
    this.findRegion();
    if (pose[1] !== 0 || pose[7] !== 0) {
      shape.faces(slicer.start(pose, origin, asset instanceof Path), caster, this.region);
    } else if (Math.abs(this.place[1]) <= 1 + slicer.allowance * caster.perLength[1]) {
      this.layOutCube();
      if (asset instanceof Grid) this.addGrid(asset);
      else this.addEdges(asset as Path, 1);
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
  private layOutCube(): void {
    const { plan, origin, caster: { pose } } = this, y = this.place[1];
    plan.xx = pose[0];
    plan.xz = pose[2];
    plan.zx = pose[6];
    plan.zz = pose[8];
    plan.originX = pose[9] + y * pose[3] - origin[0];
    plan.originZ = pose[11] + y * pose[5] - origin[2];
  }

  /**
   * Goes through a node of the path's tree from near to far, and leaves out what is hidden by then.
   */
  private addEdges(path: Path, node: number): void {
    const { plan, region, place } = this, { points, tree: { rectangles: r, firstLeaf } } = path;
    const at = RECTANGLE * node;
    if (
      r[at] > region.right || r[at + 1] > region.front || r[at + 2] < region.left ||
      r[at + 3] < region.back
    ) return;
    if (node > 1 && plan.setLine(r[at], r[at + 1], r[at + 2], r[at + 3]).hidesRectangle()) return;
    if (node < firstLeaf) {
      // Along the step between its children's middles, doubled, the source is nearer to one of
      // them.
      let lead = 0;
      for (let axis = 0, first = 2 * at; axis < 2; axis++, first++) {
        const a = r[first] + r[first + 2], b = r[first + RECTANGLE] + r[first + RECTANGLE + 2];
        lead += (b - a) * (4 * place[2 * axis] - a - b);
      }
      const nearer = 2 * node + +(lead > 0);
      this.addEdges(path, nearer);
      return this.addEdges(path, nearer ^ 1);
    }
    const first = (node - firstLeaf) * EDGES_IN_LEAF;
    const end = Math.min(first + EDGES_IN_LEAF, path.edgeCount(this.caster.shape.solid));
    // A closed path may cross itself, so its edges are sheets too.
    for (let i = 2 * first; i < 2 * end; i += 2) {
      plan.setLine(points[i], points[i + 1], points[i + 2], points[i + 3]).addSheet();
    }
  }

  private addGrid(grid: Grid): void {
    const { plan, place, caster } = this, { columns, rows, top } = grid;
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
    const { left, back, right, front } = this.region;
    if (left > right || back > front) return;
    this.addCells(
      grid,
      Math.floor((left + 1) * columns / 2) | 0,
      Math.floor((back + 1) * rows / 2) | 0,
      Math.ceil((right + 1) * columns / 2) | 0,
      Math.ceil((front + 1) * rows / 2) | 0,
    );
  }

  /** Goes from near to far, and leaves out each part that is hidden by then. */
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
