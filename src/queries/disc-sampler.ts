import { LIFT, ROUNDING } from "../constants.ts";
import { countBits, countSamples, DiscCover, lowestBit, WORDS } from "../geometry/disc-cover.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import type { Source } from "../scene/source.ts";
import type { CasterRays } from "./caster-rays.ts";
import type { LightCone } from "./light-cone.ts";
import type { Probe } from "./probe.ts";

/** With more samples of a patch to test than this, its four corners are tried first. */
const WORTH_CORNERS = 12;

/**
 * Follows the rays to a disc's samples one by one, for the casters that cannot say at once which of
 * them they cover. It takes those that are hidden out of a set, and leaves the probe aimed anywhere.
 */
export class DiscSampler {
  private readonly scene: Scene;
  private readonly probe: Probe;
  private readonly cone: LightCone;
  /** What the bounds of a caster cover. */
  private readonly bounds = new DiscCover();
  /** The place on the unit disc that is being tested. */
  private a = 0;
  private b = 0;

  constructor(scene: Scene, probe: Probe, cone: LightCone) {
    this.scene = scene;
    this.probe = probe;
    this.cone = cone;
  }

  /** Takes out the samples that a caster hides from the point. */
  dropHidden(id: number, light: Source, samples: Int32Array): void {
    const { probe, cone, bounds } = this, ray = cone.aimAtCentre(probe.ray);
    const receiver = this.scene.casters.receiverOf(id);
    if (receiver) return this.dropBehind(receiver, light, samples);
    if (countSamples(samples) === 0) return;
    const rays = probe.raysOf(id, light);
    rays.coverBounds(ray, cone, light, bounds.clear());
    if (bounds.pieceCount === 0) return;
    const missed = bounds.openSamples();
    for (let word = 0; word < WORDS; word++) {
      let left = samples[word] & ~missed[word];
      if (
        rays.shape.convex && countBits(left) > WORTH_CORNERS && this.hidesPatch(rays, light, word)
      ) {
        samples[word] &= ~left;
        continue;
      }
      for (; left !== 0; left &= left - 1) {
        this.aimAt(word, left);
        if (rays.blocks(ray, light)) samples[word] &= ~(left & -left);
      }
    }
  }

  /** Takes out the samples that a caster walls off from a lamp's centre. */
  dropWalledOff(id: number, light: Source, samples: Int32Array): void {
    const { probe, cone: { point, step, axis } } = this, { ray } = probe;
    const wall = this.scene.casters.receiverOf(id),
      rays = wall ? undefined : probe.raysOf(id, light);
    // A disc that lies flat on a wall is lifted off it, towards the point.
    const allowance = Math.max((wall ?? rays!).allowance, light.allowance);
    const lift = LIFT * (allowance + ROUNDING * light.radius);
    for (let word = 0; word < WORDS; word++) {
      for (let left = samples[word]; left !== 0; left &= left - 1) {
        this.aimAt(word, left);
        ray.ox = point[0] + ray.dx - lift * axis[0];
        ray.oy = point[1] + ray.dy - lift * axis[1];
        ray.oz = point[2] + ray.dz - lift * axis[2];
        ray.dx = point[0] + step[0] - ray.ox;
        ray.dy = point[1] + step[1] - ray.oy;
        ray.dz = point[2] + step[2] - ray.oz;
        if (wall ? probe.isBehind(wall, light) : rays!.blocks(ray, light)) {
          samples[word] &= ~(left & -left);
        }
      }
    }
  }

  private dropBehind(receiver: Receiver, light: Source, samples: Int32Array): void {
    for (let word = 0; word < WORDS; word++) {
      for (let left = samples[word]; left !== 0; left &= left - 1) {
        this.aimAt(word, left);
        if (this.probe.isBehind(receiver, light)) samples[word] &= ~(left & -left);
      }
    }
  }

  /** What a convex shape hides is convex, so it hides a rectangle if it hides the corners. */
  private hidesPatch(rays: CasterRays, light: Source, word: number): boolean {
    const { patches } = this.bounds, at = 4 * word;
    for (let corner = 0; corner < 4; corner++) {
      this.a = patches[at] + (corner & 1 ? 1 : -1) * patches[at + 2];
      this.b = patches[at + 1] + (corner & 2 ? 1 : -1) * patches[at + 3];
      this.aim();
      if (!rays.blocks(this.probe.ray, light)) return false;
    }
    return true;
  }

  /** At the sample of a word's lowest bit. */
  private aimAt(word: number, bits: number): void {
    const { points } = this.bounds, at = 2 * (32 * word + lowestBit(bits));
    this.a = points[at];
    this.b = points[at + 1];
    this.aim();
  }

  private aim(): void {
    const { a, b, cone: { step, right, up } } = this, { ray } = this.probe;
    ray.dx = step[0] + a * right[0] + b * up[0];
    ray.dy = step[1] + a * right[1] + b * up[1];
    ray.dz = step[2] + a * right[2] + b * up[2];
  }
}
