import { ROUNDING } from "../constants.ts";
import { magnitude } from "../geometry/vector.ts";
import { Mount } from "../scene/mounts.ts";
import type { Scene } from "../scene/scene.ts";
import type { Probe } from "./probe.ts";

/** A point on the probe's ray, and how it lies on the levels that are in the ray's way. */
export class RayPoint {
  /** Homogeneous. */
  readonly position: Float64Array = Float64Array.of(0, 0, 0, 1);
  allowance = 0;
  readonly mount: Mount = new Mount();
  private readonly scene: Scene;
  private readonly probe: Probe;

  constructor(scene: Scene, probe: Probe) {
    this.scene = scene;
    this.probe = probe;
  }

  moveTo(t: number): this {
    const { position } = this, { ray } = this.probe;
    position[0] = ray.ox + t * ray.dx;
    position[1] = ray.oy + t * ray.dy;
    position[2] = ray.oz + t * ray.dz;
    this.allowance = ROUNDING * magnitude(position);
    return this;
  }

  findMount(): Mount {
    const { probe } = this, { casters } = this.scene;
    const near = probe.mounts.listNear(this), { ids, count } = near;
    near.count = 0;
    for (let i = 0; i < count; i++) {
      if (casters.isLevel(ids[i]) && probe.heeds(ids[i])) ids[near.count++] = ids[i];
    }
    return probe.mounts.find(this, near, this.mount);
  }
}
