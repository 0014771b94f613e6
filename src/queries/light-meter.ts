import { BounceMeter } from "../bounce/bounce-meter.ts";
import type { BounceFloors } from "../bounce/floors.ts";
import { type Vector, vector } from "../geometry/vector.ts";
import type { Light } from "../scene/light.ts";
import type { Scene } from "../scene/scene.ts";
import { findEmission } from "./emission.ts";
import { Probe } from "./probe.ts";
import { Transmittance } from "./transmittance.ts";

/** One light's contribution at a point is its colour times these two, channel by channel. */
export class Contribution {
  readonly emission: Float64Array = vector();
  readonly transmittance: Float64Array = vector();
}

/** Adds up the light at the probe's point. Results go into fields, so that none is garbage. */
export class LightMeter {
  readonly probe: Probe;
  readonly bounce: BounceMeter;
  /** The result of `measureBrightness`. */
  brightness = 0;
  private readonly scene: Scene;
  private readonly transmittance: Transmittance;
  private readonly contribution = new Contribution();
  private readonly colour = vector();

  constructor(scene: Scene, floors: BounceFloors) {
    this.scene = scene;
    this.bounce = new BounceMeter(scene, floors);
    this.probe = new Probe(scene);
    this.transmittance = new Transmittance(scene, this.probe);
  }

  /** Finds a light's contribution. False if it would be 0 even with nothing in the way. */
  measure(light: Light, out: Contribution): boolean {
    if (!this.aim(light, out.emission)) return false;
    this.transmittance.measure(light, out.transmittance);
    return true;
  }

  isInShadow(): boolean {
    this.addUpLights(true);
    return this.brightness === 0;
  }

  /** The mean over the channels of all light, the lights' own colours aside. At most 1. */
  measureBrightness(): void {
    this.measureDirectBrightness();
    this.addBounce();
  }

  /** The same without the bounce. */
  measureDirectBrightness(): void {
    this.addUpLights(false);
  }

  /** Adds the bounce to `brightness`. */
  addBounce(): void {
    if (!this.takesBounce() || this.brightness === 1) return;
    this.brightness = Math.min(1, this.brightness + this.bounce.measure(this.probe.ray)[3]);
  }

  /**
   * All contributions and the bounce added up, as red, green and blue. Valid until the next call.
   * `normal` is that of the surface that the point is on, where it is known.
   */
  measureColour(normal?: Vector): Float64Array {
    const { colour } = this;
    this.addUpLights(false);
    if (this.takesBounce()) {
      const bounce = this.bounce.measure(this.probe.ray, normal);
      for (let c = 0; c < 3; c++) colour[c] += bounce[c];
    }
    return colour;
  }

  /**
   * Writes the direct light to `colour` and `brightness`. With `anyCentreWillDo` it looks only at the
   * lights' centres, and stops at the first that gives any.
   *
   * All queries share this loop, which makes it too large for an engine to inline into the public
   * calls. They then stay small enough to be inlined themselves, and box no coordinates.
   */
  private addUpLights(anyCentreWillDo: boolean): void {
    const { lights, lightIndex } = this.scene, { ids, count } = lightIndex.near(this.probe.ray);
    const { colour } = this, { emission, transmittance } = this.contribution;
    let sum = colour[0] = colour[1] = colour[2] = 0;
    for (let i = 0; i < count && !(anyCentreWillDo && sum > 0); i++) {
      const light = lights[ids[i]];
      if (!this.aim(light, emission)) continue;
      if (anyCentreWillDo) this.transmittance.measureCentre(light, transmittance);
      else this.transmittance.measure(light, transmittance);
      const red = emission[0] * transmittance[0], green = emission[1] * transmittance[1];
      const blue = emission[2] * transmittance[2];
      colour[0] += light.colour[0] * red;
      colour[1] += light.colour[1] * green;
      colour[2] += light.colour[2] * blue;
      sum += red + green + blue;
    }
    this.brightness = sum < 3 ? sum / 3 : 1;
  }

  private takesBounce(): boolean {
    return this.scene.bounceFloors.length > 0 && this.probe.onlyLight === 0;
  }

  /** Aims the probe at the light, and writes its emission. False if it has none, or does not count. */
  private aim(light: Light, emission: Float64Array): boolean {
    const { probe } = this;
    if (probe.onlyLight !== 0 && probe.onlyLight !== light.entity) return false;
    probe.aimAt(light);
    return findEmission(light, probe.ray, emission);
  }
}
