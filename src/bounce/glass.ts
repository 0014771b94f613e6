import { grow } from "../grow.ts";
import { type Area, countSamples, SAMPLES } from "./lattice.ts";
import { SampleMasks } from "./shadow-stamp.ts";

/** Numbers for one probe: red, green and blue at each sample. */
const FILTER = 3 * SAMPLES;

/** What translucent structure leaves of one light, sample by sample. */
export class Glass {
  /** The shadow of the entity that is being stamped. */
  readonly shadow: SampleMasks = new SampleMasks();
  /** Only probes with glass over them have a filter. This holds where it ends, or 0. */
  private ends: Uint32Array = new Uint32Array(0);
  private filters: Float32Array = new Float32Array(0);
  private length = 0;

  reset(area: Area, within: Area): void {
    this.shadow.reset(area, within);
    this.ends = grow(this.ends, area.count).fill(0, 0, area.count);
    this.length = 0;
  }

  /** Multiplies the samples in `shadow` by the colour that starts `at`, and empties `shadow`. */
  tint(colours: Float32Array, at: number): void {
    const { shadow, ends } = this, { masks, area } = shadow;
    const end = Math.min(area.count, area.indexOf(area.left, shadow.lastRow + 1));
    for (let i = Math.max(0, area.indexOf(area.left, shadow.firstRow)); i < end; i++) {
      if (masks[i] === 0) continue;
      if (ends[i] === 0) {
        ends[i] = this.length += FILTER;
        this.filters = grow(this.filters, this.length).fill(1, this.length - FILTER, this.length);
      }
      for (let k = 0, to = ends[i] - FILTER; k < SAMPLES; k++, to += 3) {
        for (let c = 0; c < 3 && masks[i] & 1 << k; c++) this.filters[to + c] *= colours[at + c];
      }
      masks[i] = 0;
    }
    shadow.firstRow = Infinity;
    shadow.lastRow = -Infinity;
  }

  /** Each probe's mean colour over its `lit` samples, or nothing if there was no glass. */
  findTints(lit: Uint16Array): Float32Array | undefined {
    if (this.length === 0) return undefined;
    const { ends, filters } = this, { count } = this.shadow.area;
    const tints = new Float32Array(3 * count).fill(1);
    for (let i = 0; i < count; i++) {
      for (let c = 0; c < 3 && ends[i] > 0 && lit[i] > 0; c++) {
        let sum = 0;
        for (let k = 0; k < SAMPLES; k++) {
          if (lit[i] & 1 << k) sum += filters[ends[i] - FILTER + 3 * k + c];
        }
        tints[3 * i + c] = sum / countSamples(lit[i]);
      }
    }
    return tints;
  }
}
