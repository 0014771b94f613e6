import { Ray } from "../geometry/ray.ts";
import { vector } from "../geometry/vector.ts";
import { grow } from "../grow.ts";
import { findEmission } from "../queries/emission.ts";
import type { Cookie } from "../scene/cookie.ts";
import type { Light } from "../scene/light.ts";
import type { Scene } from "../scene/scene.ts";
import { Diffusion } from "./diffusion.ts";
import { FloorShadows } from "./floor-shadows.ts";
import {
  ALL_SAMPLES,
  Area,
  countSamples,
  FURTHEST,
  type Lattice,
  SAMPLES,
  sampleX,
  sampleZ,
  STEPS_PER_SPREAD,
} from "./lattice.ts";
import type { Patch } from "./patch.ts";
import type { Plans } from "./plans.ts";

/** Steps. A lamp's bounce ends this far past its range, where under 1% of it is left. */
export const TAIL: number = 4 * STEPS_PER_SPREAD;
/** Steps. It fades out over the end of that tail, so that nothing pops as the lamp moves. */
const FADE = STEPS_PER_SPREAD;
/** Steps. A change of structure up to this height is looked for only near a sun's patch. */
const LOW = 16;

// Where in a cell the emission is read: at the probe, at one sample in each quarter, or at all.
const AT_PROBE = 0;
const QUARTERS = 1 << 2 | 1 << 4 | 1 << 11 | 1 << 13;

/** Works out patches: the light on the floor round each probe, spread over the links. */
export class Solver {
  private readonly lattice: Lattice;
  private readonly plans: Plans;
  private readonly shadows: FloorShadows;
  private readonly diffusion = new Diffusion();
  // By probe of the patch in hand.
  private seen: Uint16Array = new Uint16Array(0);
  private links: Uint8Array = new Uint8Array(0);
  private channels = [0, 1, 2].map(() => new Float64Array(0));
  /** If its light is a sun with a cookie, that is all of its emission. */
  private clouds: Cookie | undefined = undefined;
  private readonly within = new Area();
  private readonly ray = new Ray();
  private readonly emission = vector();
  private readonly mean = vector();

  constructor(scene: Scene, lattice: Lattice, plans: Plans) {
    this.lattice = lattice;
    this.plans = plans;
    this.shadows = new FloorShadows(scene, lattice);
  }

  /** Unless `recasts`, the patch's shadows still hold. */
  solve(patch: Patch, light: Light, recasts: boolean): void {
    const { lattice, within, diffusion } = this, { area } = patch, { count } = area;
    if (this.seen.length < count) {
      this.seen = new Uint16Array(count);
      this.links = new Uint8Array(count);
      this.channels = this.channels.map(() => new Float64Array(count));
    }
    this.plans.read(area, this.seen, this.links);
    within.setOverlap(area, findReach(light, lattice, 1, within));
    if (recasts) this.cast(patch, light);
    patch.channels = this.gather(patch, light);
    patch.values = grow(patch.values, patch.channels * count);
    if (patch.channels > 0) diffusion.link(this.links, area);
    for (let c = 0; c < patch.channels; c++) {
      const values = this.channels[c], kept = patch.values;
      if (!isEven(values, count)) diffusion.spread(values);
      if (light.range < Infinity) this.fadeOut(values, area, light);
      for (let i = 0, at = c * count; i < count; i++) kept[at + i] = values[i];
    }
  }

  private cast(patch: Patch, light: Light): void {
    const { lattice } = this, { area, lowBeam, highBeam } = patch;
    if (patch.lit.length < area.count) patch.lit = new Uint16Array(area.count);
    highBeam.set(lattice.writeBox(area, lowBeam));
    highBeam[1] = lowBeam[4] = lattice.floorY + LOW * lattice.step;
    this.shadows.cast(patch, light, this.within, this.seen);
  }

  /** Writes each probe's source to `channels`, and returns how many of them it takes. */
  private gather({ area, lit, tints, weight, emission }: Patch, light: Light): number {
    this.clouds = emission.cookie?.repeats ? emission.cookie : undefined;
    const { channels, seen, within, mean } = this, [reds, greens, blues] = channels;
    const taps = chooseTaps(light, this.lattice.step), { left, back, columns, rows } = within;
    let isLit = false, isGrey = true;
    for (const values of channels) values.fill(0, 0, area.count);
    for (let row = back; row < back + rows; row++) {
      for (let column = left, i = area.indexOf(left, row); column < left + columns; column++, i++) {
        const samples = lit[i];
        if (samples === 0) continue;
        if (taps === AT_PROBE) this.readEmission(light, column, row, mean);
        else this.readMeanEmission(light, column, row, samples & taps || samples);
        const part = samples === seen[i]
          ? weight
          : weight * countSamples(samples) / countSamples(seen[i]);
        for (let c = 0; tints && c < 3; c++) mean[c] *= tints[3 * i + c];
        const red = reds[i] = part * mean[0], green = greens[i] = part * mean[1];
        const blue = blues[i] = part * mean[2];
        isLit ||= red > 0;
        isGrey &&= red === green && red === blue;
      }
    }
    return isGrey ? +isLit : 3;
  }

  /** Into `mean`. */
  private readMeanEmission(light: Light, column: number, row: number, samples: number): void {
    const { emission, mean } = this, weight = 1 / countSamples(samples);
    mean[0] = mean[1] = mean[2] = 0;
    for (let k = 0; k < SAMPLES; k++) {
      if (!(samples & 1 << k)) continue;
      this.readEmission(light, column + sampleX(k), row + sampleZ(k), emission);
      for (let c = 0; c < 3; c++) mean[c] += weight * emission[c];
    }
  }

  private readEmission(light: Light, x: number, z: number, out: Float64Array): void {
    const { lattice, ray } = this, { position } = light, w = position[3];
    ray.dx = position[0] - w * (ray.ox = lattice.toWorld(x));
    ray.dy = position[1] - w * (ray.oy = lattice.floorY);
    ray.dz = position[2] - w * (ray.oz = lattice.toWorld(z));
    out[0] = out[1] = out[2] = 1;
    if (this.clouds) this.clouds.filter(ray, out);
    else findEmission(light, ray, out, 1);
  }

  private fadeOut(values: Float64Array, { left, back, columns, rows }: Area, light: Light): void {
    const { lattice } = this, end = radiusOnFloor(light, lattice) + TAIL;
    const x = lattice.toLattice(light.position[0]) - left;
    const z = lattice.toLattice(light.position[2]) - back;
    for (let row = 0, i = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++, i++) {
        const squared = (column - x) * (column - x) + (row - z) * (row - z);
        if (squared <= (end - FADE) * (end - FADE)) continue;
        values[i] *= squared < end * end ? (end - Math.sqrt(squared)) / FADE : 0;
      }
    }
  }
}

/** Steps. The radius of the circle in which a light's range meets the floor, or NaN if it does not. */
function radiusOnFloor({ range, position }: Light, lattice: Lattice): number {
  return Math.sqrt((range / lattice.step) ** 2 - lattice.toHeight(position[1]) ** 2);
}

/** The probes that are at most `border` outside the square round that circle. */
export function findReach(light: Light, lattice: Lattice, border: number, out: Area): Area {
  const radius = radiusOnFloor(light, lattice) + border;
  if (!(radius > 0)) return out.set(0, 0, 0, 0);
  const x = lattice.toLattice(light.position[0]), z = lattice.toLattice(light.position[2]);
  const left = Math.max(-FURTHEST, Math.ceil(x - radius));
  const back = Math.max(-FURTHEST, Math.ceil(z - radius));
  const columns = Math.min(FURTHEST, Math.floor(x + radius) + 1) - left;
  const rows = Math.min(FURTHEST, Math.floor(z + radius) + 1) - back;
  return columns > 0 && rows > 0 ? out.set(left, back, columns, rows) : out.set(0, 0, 0, 0);
}

/** The fewest readings in a cell that follow the light's emission as it moves. */
function chooseTaps(light: Light, step: number): number {
  const { range, inner, power, cookie } = light;
  if (light.cosAngle >= -1 || light.feather > 0 || (cookie && !cookie.repeats)) return ALL_SAMPLES;
  // The world length over which the emission can go from dark to bright.
  let detail = range === Infinity ? Infinity : power < 1 ? 0 : (range - inner) / (2 * power + 2);
  if (cookie) {
    const { toImage: m, image } = cookie;
    const perLength = Math.max(
      image.columns * Math.hypot(m[0], m[2]),
      image.rows * Math.hypot(m[4], m[6]),
    );
    detail = Math.min(detail, 1 / perLength);
  }
  return detail >= 0.75 * step ? AT_PROBE : detail >= 0.2 * step ? QUARTERS : ALL_SAMPLES;
}

/** Diffusion would leave such light as it is. */
function isEven(values: Float64Array, count: number): boolean {
  for (let i = 1; i < count; i++) if (values[i] !== values[0]) return false;
  return true;
}
