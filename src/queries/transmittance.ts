import type { Light } from "../scene/light.ts";
import type { Scene } from "../scene/scene.ts";
import { HardShadow } from "./hard-shadow.ts";
import type { Probe } from "./probe.ts";
import { SoftShadow } from "./soft-shadow.ts";

/** How much of each channel gets from a light to the probe's point. The probe is aimed at it. */
export class Transmittance {
  private readonly hard: HardShadow;
  private readonly soft: SoftShadow;
  private readonly disc = { visible: 0 };

  constructor(scene: Scene, probe: Probe) {
    this.hard = new HardShadow(scene, probe);
    this.soft = new SoftShadow(scene, probe);
  }

  /** The mean over the light's disc. It may leave the probe aimed elsewhere. */
  measure(light: Light, out: Float64Array): void {
    if (light.radius === 0) return this.measureCentre(light, out);
    this.soft.measure(light, this.disc);
    out[0] = out[1] = out[2] = this.disc.visible;
  }

  measureCentre(light: Light, out: Float64Array): void {
    out[0] = out[1] = out[2] = this.hard.isHidden(light) ? 0 : 1;
  }
}
