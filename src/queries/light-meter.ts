import { vector } from "../geometry/vector.ts";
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
  /** After `sumShares`: the shares added up, at most 1… */
  level = 0;
  /** …and the same for each channel, with the lights' colours. */
  readonly colour: Float64Array = vector();
  private readonly scene: Scene;
  private readonly hard: HardShadow;
  private readonly soft: SoftShadow;
  private readonly share = new Share();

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
    let level = 0, red = 0, green = 0, blue = 0;
    for (let i = 0; i < count; i++) {
      const light = lights[ids[i]];
      if (!this.measure(light, this.share)) continue;
      const share = this.share.strength * this.share.visible;
      level += share;
      red += share * light.colour[0];
      green += share * light.colour[1];
      blue += share * light.colour[2];
    }
    this.level = level < 1 ? level : 1;
    this.colour[0] = red < 1 ? red : 1;
    this.colour[1] = green < 1 ? green : 1;
    this.colour[2] = blue < 1 ? blue : 1;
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
