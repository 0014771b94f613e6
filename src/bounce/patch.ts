import { BOX } from "../geometry/box-tree.ts";
import type { ChangeLog } from "../scene/change-log.ts";
import type { Light } from "../scene/light.ts";
import { Entry } from "./cache.ts";
import { EmissionCopy } from "./emission-copy.ts";
import { Area } from "./lattice.ts";

/** One light's bounce over an area of a floor, at an intensity of 1 and with no colours. */
export class Patch extends Entry {
  readonly area: Area = new Area();
  /** Channel after channel. There are none if it is dark, and three only if they differ. */
  values: Float32Array = new Float32Array(0);
  channels = 0;
  /** The scene's version in which `values` or `paint` last changed. */
  changedAt = 0;

  // Its shadows, which outlast a change of the light's emission.
  /** By probe: the samples that it sees and the light reaches. */
  lit: Uint16Array = new Uint16Array(0);
  /** By probe: the mean red, green and blue that glass leaves to those. */
  tints: Float32Array | undefined = undefined;
  weight = 1;

  // Structure that changes in these world boxes may change it. They are a lower and an upper part,
  // since one box round a sun's beam would hold a quarter of the world.
  readonly lowBeam: Float64Array = new Float64Array(BOX);
  readonly highBeam: Float64Array = new Float64Array(BOX);

  /** What `values` were solved for. */
  readonly emission: EmissionCopy = new EmissionCopy();
  /** The light's colour, and then its intensity. */
  readonly paint: Float64Array = new Float64Array(4);

  /** Whether its shadows may have changed since it was last used. */
  isDisturbed(light: Light, log: ChangeLog): boolean {
    const { usedAt } = this;
    return light.movedAt > usedAt || log.touches(this.lowBeam, usedAt) ||
      log.touches(this.highBeam, usedAt);
  }

  /** False if the light's colour and intensity are as they were. */
  notePaint({ colour, intensity }: Light): boolean {
    const { paint } = this;
    const isSame = paint[0] === colour[0] && paint[1] === colour[1] && paint[2] === colour[2] &&
      paint[3] === intensity;
    paint.set(colour);
    paint[3] = intensity;
    return !isSame;
  }

  get byteLength(): number {
    return this.values.byteLength + this.lit.byteLength + (this.tints?.byteLength ?? 0);
  }
}
