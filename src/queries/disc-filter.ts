import { countSamples, lowestBit, SAMPLES, WORDS } from "../geometry/disc-cover.ts";
import { vector } from "../geometry/vector.ts";

/** The transmittance of the ray to each open sample of a disc. */
export class DiscFilter {
  /** The factor that all samples share. */
  private readonly shared = vector();
  /** Red, green and blue by sample, once they differ. */
  private readonly own = new Float64Array(3 * SAMPLES);
  private isEven = true;

  clear(): void {
    this.shared[0] = this.shared[1] = this.shared[2] = 1;
    this.isEven = true;
  }

  /** Multiplies the `open` samples that are not `missed` by the colour that starts `at`. */
  multiply(open: Int32Array, missed: Int32Array, colours: Float32Array, at: number): void {
    const { shared, own } = this, r = colours[at], g = colours[at + 1], b = colours[at + 2];
    let anyMissed = 0, anyMet = 0;
    for (let word = 0; word < WORDS; word++) {
      anyMissed |= open[word] & missed[word];
      anyMet |= open[word] & ~missed[word];
    }
    if (anyMet === 0) return;
    if (anyMissed === 0) {
      shared[0] *= r;
      shared[1] *= g;
      shared[2] *= b;
      return;
    }
    if (this.isEven) own.fill(1);
    this.isEven = false;
    for (let word = 0; word < WORDS; word++) {
      for (let left = open[word] & ~missed[word]; left !== 0; left &= left - 1) {
        const to = 3 * (32 * word + lowestBit(left));
        own[to] *= r;
        own[to + 1] *= g;
        own[to + 2] *= b;
      }
    }
  }

  /** Writes the mean over the whole disc, where what is not `open` counts as 0. */
  average(open: Int32Array, out: Float64Array): void {
    const { shared, own, isEven } = this;
    let r = isEven ? countSamples(open) : 0, g = r, b = r;
    for (let word = 0; word < WORDS && !isEven; word++) {
      for (let left = open[word]; left !== 0; left &= left - 1) {
        const at = 3 * (32 * word + lowestBit(left));
        r += own[at];
        g += own[at + 1];
        b += own[at + 2];
      }
    }
    out[0] = shared[0] * r / SAMPLES;
    out[1] = shared[1] * g / SAMPLES;
    out[2] = shared[2] * b / SAMPLES;
  }
}
