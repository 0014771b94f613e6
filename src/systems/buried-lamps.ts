import type { Light } from "../scene/light.ts";
import type { Mounts } from "../scene/mounts.ts";
import type { Scene } from "../scene/scene.ts";

/** Lamps are looked at once in so many runs, and so many at a time, so that no frame feels it. */
const RUNS_BETWEEN_LOOKS = 4;
const LAMPS_IN_A_LOOK = 32;
/** In runs: half a second. A torch that is carried through a wall is out again sooner. */
const PATIENCE = 30;

/** Looks for a lamp that stays inside a level, and so lights nothing. */
export class BuriedLamps {
  private readonly scene: Scene;
  private next = 0;
  private suspect: Light | undefined = undefined;
  private suspectedAt = 0;

  constructor(scene: Scene) {
    this.scene = scene;
  }

  /** Call it after each run. */
  find(mounts: Mounts): Light | undefined {
    const { lights, version } = this.scene;
    if (version % RUNS_BETWEEN_LOOKS !== 0) return undefined;
    if (this.suspect && this.isBuried(this.suspect, mounts)) {
      return version - this.suspectedAt >= PATIENCE ? this.suspect : undefined;
    }
    this.suspect = undefined;
    this.suspectedAt = version;
    for (let i = Math.min(lights.length, LAMPS_IN_A_LOOK); i > 0 && !this.suspect; i--) {
      const light = lights[this.next = (this.next + 1) % lights.length];
      if (this.isBuried(light, mounts)) this.suspect = light;
    }
    return undefined;
  }

  private isBuried(light: Light, mounts: Mounts): boolean {
    return this.scene.lightOf(light.entity) === light && light.position[3] === 1 &&
      light.intensity > 0 && mounts.of(light).isBuried;
  }
}
