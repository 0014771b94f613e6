import type { FaceSink } from "../assets/level-faces.ts";
import { isMirrored, POSE } from "../geometry/pose.ts";
import type { Vector } from "../geometry/vector.ts";
import type { Plan } from "./plan.ts";

/** A face of a level or a box is a triangle or a quadrilateral. */
const MOST_CORNERS = 4;

/**
 * Takes the faces of a shape in any pose, and draws where the source's horizontal plane cuts them.
 */
export class FaceSlicer implements FaceSink {
  /** The world length within which a corner counts as in the plane. */
  allowance = 0;
  private readonly plan: Plan;
  /** From the cube to offsets from the source. */
  private readonly pose = new Float64Array(POSE);
  private readonly corners = new Float64Array(3 * MOST_CORNERS);
  private end = 0;
  /** 1, or -1 if the pose mirrors the faces. */
  private winding = 1;
  private areSheets = false;

  constructor(plan: Plan) {
    this.plan = plan;
  }

  start(pose: Float64Array, source: Vector, areSheets: boolean): this {
    const m = this.pose;
    for (let i = 0; i < POSE; i++) m[i] = i < 9 ? pose[i] : pose[i] - source[i - 9];
    this.winding = isMirrored(m) ? -1 : 1;
    this.areSheets = areSheets;
    this.plan.reset();
    return this;
  }

  addVertex(x: number, y: number, z: number): void {
    const { pose: m, corners, end } = this, height = m[1] * x + m[4] * y + m[7] * z + m[10];
    corners[end] = m[0] * x + m[3] * y + m[6] * z + m[9];
    corners[end + 1] = Math.abs(height) <= this.allowance ? 0 : height;
    corners[end + 2] = m[2] * x + m[5] * y + m[8] * z + m[11];
    this.end += 3;
  }

  /** The face is convex, so the cut runs between the outermost of its points in the plane. */
  closePolygon(): void {
    const { corners: c, end, plan, winding } = this;
    this.end = 0;
    // The normal's horizontal part, turned by a quarter so that the outside is where `Plan` has it.
    const alongX = winding * ((c[3] - c[0]) * (c[7] - c[1]) - (c[4] - c[1]) * (c[6] - c[0]));
    const alongZ = winding * ((c[5] - c[2]) * (c[7] - c[1]) - (c[4] - c[1]) * (c[8] - c[2]));
    let least = Infinity, most = -Infinity;
    for (let at = 0; at < end; at += 3) {
      const to = (at + 3) % end, height = c[at + 1];
      if (height !== 0 && !(height * c[to + 1] < 0)) continue;
      const t = height === 0 ? 0 : height / (height - c[to + 1]);
      const x = c[at] + t * (c[to] - c[at]), z = c[at + 2] + t * (c[to + 2] - c[at + 2]);
      const along = x * alongX + z * alongZ;
      if (along < least) {
        least = along;
        plan.ax = x;
        plan.az = z;
      }
      if (along > most) {
        most = along;
        plan.bx = x;
        plan.bz = z;
      }
    }
    if (!(least < most)) return;
    if (this.areSheets) plan.addSheet();
    else plan.addSide();
  }
}
