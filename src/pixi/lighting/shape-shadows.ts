import { vector } from "../../geometry/vector.ts";
import type { Caster } from "../../scene/caster.ts";
import type { Screen } from "../screen.ts";
import { BEHIND, EDGE } from "../shaders/soft-look.ts";
import { boxPose } from "../surfaces/region.ts";
import { isFlat, type Occluders } from "./occluders.ts";
import type { ShadowGrid } from "./shadow-grid.ts";

/** Bounds the shadows of shapes that need rays, so that few tiles have to list them. */
export class ShapeShadows {
  /** While there is one, it takes the shapes. */
  grid: ShadowGrid | undefined = undefined;
  private readonly occluders: Occluders;
  private readonly screen: Screen;
  private readonly box = new Float64Array(6);
  private readonly point = vector();
  private readonly vector = vector();

  constructor(occluders: Occluders, screen: Screen) {
    this.occluders = occluders;
    this.screen = screen;
  }

  /** The caster is loaded, and the surfaces to be lit lie in `region`. */
  add(id: number, caster: Caster, region: Float64Array): void {
    const { grid, occluders, box } = this, { name } = caster.shape;
    this.boxShadow(caster, region);
    if (grid) return grid.add(box, occluders.kin, occluders.writeLoaded(id, caster));
    occluders.addShape(id, name, box);
    if (isFlat(name)) this.addSheet(caster);
  }

  /** Sweeps the box round the caster away from the light, until it is under the region. */
  private boxShadow({ pose, greatestAllowance }: Caster, region: Float64Array): void {
    const { box } = this, { position, radius, allowance } = this.occluders.light, w = position[3];
    const margin = 4 * (greatestAllowance + allowance + this.screen.rounding);
    boxPose(box, pose, margin);
    // A point p of the box throws its shadow to p + t (w p - light), for any point of the source.
    const fall = position[1] - radius - w * box[4], drop = box[4] - region[1];
    const t = fall > 0 ? Math.max(0, drop) / fall : Infinity;
    for (let i = 0; i < 3; i++) {
      const least = w * box[i] - position[i] - radius, most = w * box[3 + i] - position[i] + radius;
      if (least < 0) box[i] += t * least;
      if (most > 0) box[3 + i] += t * most;
    }
  }

  /** A flat shape's shadow lies behind its rectangle, and inside the planes through its edges. */
  private addSheet({ pose, inverse, allowance }: Caster): void {
    const { occluders, point, vector } = this, { position, radius } = occluders.light;
    const perLength = Math.sqrt(inverse[3] ** 2 + inverse[4] ** 2 + inverse[5] ** 2);
    let height = 0;
    for (let i = 0; i < 3; i++) {
      point[i] = pose[9 + i];
      height += inverse[3 + i] * (position[i] - position[3] * point[i]) / perLength;
    }
    if (Math.abs(height) <= radius + allowance) return;
    const away = -Math.sign(height) / perLength;
    for (let i = 0; i < 3; i++) vector[i] = away * inverse[3 + i];
    occluders.addHalfSpace(BEHIND, vector, point);

    // Edges run counter-clockwise as the light sees them.
    const turning = vector[0] * (pose[1] * pose[8] - pose[2] * pose[7]) +
      vector[1] * (pose[2] * pose[6] - pose[0] * pose[8]) +
      vector[2] * (pose[0] * pose[7] - pose[1] * pose[6]);
    const swell = allowance + this.screen.rounding;
    for (let out = 0; out <= 6; out += 6) {
      const along = 6 - out;
      const length = Math.sqrt(pose[along] ** 2 + pose[along + 1] ** 2 + pose[along + 2] ** 2);
      const reach = 1 +
        swell * Math.sqrt(inverse[out] ** 2 + inverse[out + 1] ** 2 + inverse[out + 2] ** 2);
      const way = (turning < 0 === (out === 0) ? 1 : -1) / length;
      for (let side = -1; side <= 1; side += 2) {
        for (let i = 0; i < 3; i++) {
          point[i] = pose[9 + i] + side * reach * pose[out + i];
          vector[i] = side * way * pose[along + i];
        }
        occluders.addHalfSpace(EDGE, vector, point);
      }
    }
  }
}
