import { vector } from "../geometry/vector.ts";
import type { Light } from "../scene/light.ts";
import type { Scene } from "../scene/scene.ts";
import { HardShadow } from "./hard-shadow.ts";
import { Probe } from "./probe.ts";
import { SoftShadow } from "./soft-shadow.ts";

/** The rules of light at the probe's point. Results are fields, so that none is boxed. */
export class LightMeter {
  readonly probe: Probe;
  /** After `reaches`: intensity × falloff. */
  strength = 0;
  /** After `look`: the part of the source that can be seen. */
  visible = 0;
  /** After `sumShares`: the shares added up, at most 1… */
  level = 0;
  /** …and the same for each channel, with the lights' colours. */
  readonly colour: Float64Array = vector();
  private readonly scene: Scene;
  private readonly hard: HardShadow;
  private readonly soft: SoftShadow;

  constructor(scene: Scene) {
    this.scene = scene;
    this.probe = new Probe(scene);
    this.hard = new HardShadow(scene, this.probe);
    this.soft = new SoftShadow(scene, this.probe);
  }

  /** Aims the probe, and says whether the light would reach it if nothing were in the way. */
  reaches(light: Light): boolean {
    const { probe } = this, { range, cosAngle } = light;
    if (probe.onlyLight !== 0 && probe.onlyLight !== light.entity) return false;
    probe.aimAt(light);
    this.strength = light.intensity;
    if (range === Infinity && cosAngle < -1) return light.intensity > 0;
    return this.isInBeam(light);
  }

  private isInBeam(light: Light): boolean {
    const { ray } = this.probe, { range, cosAngle, axis } = light;
    const squared = ray.dx * ray.dx + ray.dy * ray.dy + ray.dz * ray.dz;
    const left = 1 - squared / (range * range);
    this.strength = light.intensity * left * left;
    if (!(left > 0 && light.intensity > 0)) return false;
    return cosAngle < -1 ||
      -(ray.dx * axis[0] + ray.dy * axis[1] + ray.dz * axis[2]) >= cosAngle * Math.sqrt(squared);
  }

  /** Follows `reaches`. */
  look(light: Light): void {
    if (light.radius === 0) this.visible = this.hard.isHidden(light) ? 0 : 1;
    else {
      this.soft.measure(light);
      this.visible = this.soft.visible;
    }
  }

  isInShadow(): boolean {
    const { lights, lightIndex } = this.scene, { ids, count } = lightIndex.near(this.probe.ray);
    for (let i = 0; i < count; i++) {
      const light = lights[ids[i]];
      if (this.reaches(light) && !this.hard.isHidden(light)) return false;
    }
    return true;
  }

  sumShares(): void {
    const { lights, lightIndex } = this.scene, { ids, count } = lightIndex.near(this.probe.ray);
    let level = 0, red = 0, green = 0, blue = 0;
    for (let i = 0; i < count; i++) {
      const light = lights[ids[i]];
      if (!this.reaches(light)) continue;
      this.look(light);
      const share = this.strength * this.visible;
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
}
