import type { Light } from "../scene/light.ts";
import type { Scene } from "../scene/scene.ts";
import type { Source } from "../scene/source.ts";
import { HardShadow } from "./hard-shadow.ts";
import type { Probe } from "./probe.ts";
import { SoftShadow } from "./soft-shadow.ts";

/**
 * How much of red, green and blue gets from a source to the probe's point: none past what is opaque,
 * and else the product over the translucent entities in the way. The probe is aimed at the source.
 */
export class Transmittance {
  private readonly scene: Scene;
  private readonly probe: Probe;
  private readonly hard: HardShadow;
  /** Its samples are laid out only for a game that has soft lights. */
  private soft: SoftShadow | undefined = undefined;

  constructor(scene: Scene, probe: Probe) {
    this.scene = scene;
    this.probe = probe;
    this.hard = new HardShadow(scene, probe);
  }

  /** The mean over the light's disc. */
  measure(light: Light, out: Float64Array): void {
    if (light.radius === 0) this.hard.measure(light, out);
    else (this.soft ??= new SoftShadow(this.scene, this.probe)).measure(light, out);
  }

  /** For the light's centre, from within its range. */
  measureCentre(light: Light, out: Float64Array): void {
    this.hard.measure(light, out);
  }

  /** For the probe's ray as it is, which may lead to an eye, or to any part of a light's disc. */
  measureRay(source: Source, out: Float64Array): void {
    this.hard.measureRay(source, out);
  }
}
