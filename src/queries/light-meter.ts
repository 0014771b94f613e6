import type { Light } from "../scene/light.ts";
import type { Scene } from "../scene/scene.ts";
import { HardShadow } from "./hard-shadow.ts";
import { Probe } from "./probe.ts";
import { SoftShadow } from "./soft-shadow.ts";

/** One light's share at a point is the product of these. */
export class Share {
  /** Intensity × falloff. */
  strength = 0;
  /** The part of the source that can be seen. */
  visible = 0;
}

/** The rules of light at the probe's point. Results go into objects, so that none is boxed. */
export class LightMeter {
  readonly probe: Probe;
  /** After `sumShares`: the shares added up, at most 1. */
  level = 0;
  readonly scene: Scene;
  private readonly hard: HardShadow;
  private readonly soft: SoftShadow;
  readonly share: Share = new Share();

  constructor(scene: Scene) {
    this.scene = scene;
    this.probe = new Probe(scene);
    this.hard = new HardShadow(scene, this.probe);
    this.soft = new SoftShadow(scene, this.probe);
  }

  /** Finds a light's share. False if it would not reach the point even with nothing in the way. */
  measure(light: Light, out: Share): boolean {
    if (!this.findStrength(light, out)) return false;
    if (light.radius === 0) out.visible = this.hard.isHidden(light) ? 0 : 1;
    else this.soft.measure(light, out);
    return true;
  }

  isInShadow(): boolean {
    const { lights, lightIndex } = this.scene, { ids, count } = lightIndex.near(this.probe.ray);
    for (let i = 0; i < count; i++) {
      const light = lights[ids[i]];
      if (this.findStrength(light, this.share) && !this.hard.isHidden(light)) return false;
    }
    return true;
  }

  sumShares(): void {
    const { lights, lightIndex } = this.scene, { ids, count } = lightIndex.near(this.probe.ray);
    const { share } = this;
    let level = 0;
    for (let i = 0; i < count; i++) {
      if (this.measure(lights[ids[i]], share)) level += share.strength * share.visible;
    }
    this.level = level < 1 ? level : 1;
  }

  /** Also aims the probe at the light. */
  private findStrength(light: Light, out: Share): boolean {
    const { probe } = this;
    if (probe.onlyLight !== 0 && probe.onlyLight !== light.entity) return false;
    probe.aimAt(light);
    out.strength = light.intensity;
    return light.intensity > 0 &&
      ((light.range === Infinity && light.angle === 0 && light.cosAngle < -1) ||
        this.fade(light, out));
  }

  /** Applies the range and the cone. False if the point is outside either. */
  private fade({ range, axis, cosAngle, angle, feather }: Light, out: Share): boolean {
    const { dx, dy, dz } = this.probe.ray, squared = dx * dx + dy * dy + dz * dz;
    const left = 1 - squared / (range * range);
    if (!(left > 0)) return false;
    out.strength *= left * left;
    if (cosAngle < -1 && feather === 0) return true;
    const along = -(dx * axis[0] + dy * axis[1] + dz * axis[2]), distance = Math.sqrt(squared);
    if (along < cosAngle * distance) return false;
    if (feather === 0 || along >= distance) return true;
    const t = (angle - Math.acos(Math.max(-1, along / distance))) / (feather * angle);
    if (t < 1) out.strength *= t * t * (3 - 2 * t);
    return t > 0;
  }
}

/** `sumShares` for each channel, with the lights' colours. Only what draws needs it. */
export function sumColours(meter: LightMeter, out: Float64Array): Float64Array {
  const { scene: { lights, lightIndex }, probe, share } = meter;
  const { ids, count } = lightIndex.near(probe.ray);
  out[0] = out[1] = out[2] = 0;
  for (let i = 0; i < count; i++) {
    const light = lights[ids[i]];
    if (!meter.measure(light, share)) continue;
    for (let c = 0; c < 3; c++) {
      out[c] = Math.min(1, out[c] + share.strength * share.visible * light.colour[c]);
    }
  }
  return out;
}
