import type { Face } from "./faces.ts";
import { Area, SAMPLES, sampleX, sampleZ } from "./lattice.ts";

/** A face's own plane, and one through the light for each of its edges. */
const MOST_PLANES = 5;
/** Steps. Rows are tried this far past a shadow's corners, which its widening moves. */
const ROW_PADDING = 1 / 8;

/** A set of floor samples: one mask for each probe of an area. */
export class SampleMasks {
  masks: Uint16Array = new Uint16Array(0);
  readonly area: Area = new Area();
  /** Stamps leave the probes outside this alone. */
  readonly within: Area = new Area();
  // Only these rows of the lattice have been stamped.
  firstRow: number = Infinity;
  lastRow: number = -Infinity;

  reset(area: Area, within: Area): void {
    this.area.setAround(area, 0);
    this.within.setAround(within, 0);
    if (this.masks.length < area.count) this.masks = new Uint16Array(area.count);
    else this.masks.fill(0, 0, area.count);
    this.firstRow = Infinity;
    this.lastRow = -Infinity;
  }

  /** Whether every probe `within` has all of these samples. */
  holdsAll(samples: number): boolean {
    const { masks, area, within: { left, back, columns, rows } } = this;
    for (let row = back; row < back + rows; row++) {
      for (let i = area.indexOf(left, row), end = i + columns; i < end; i++) {
        if (samples & ~masks[i]) return false;
      }
    }
    return true;
  }
}

/** The shadow of one face from one point of a light, as planes `a·x + b·y + c·z + d ≥ 0`. */
export class ShadowStamp {
  private readonly planes = new Float64Array(4 * MOST_PLANES);
  private count = 0;
  private readonly overhead = Float64Array.of(0, 1, 0, 0);
  /** The same on the floor: each bounds x by `slope·z + offset`, first from below and then above. */
  private readonly edges = new Float64Array(2 * MOST_PLANES);
  // The shadow on the floor lies between these.
  private leastZ = 0;
  private mostZ = 0;

  /** `light` is homogeneous, and not in the face's plane. The face is widened by its allowance. */
  set(face: Face, light: Float64Array): void {
    const { planes } = this, { corners: c, count, nx, ny, nz, allowance } = face;
    const lx = light[0], ly = light[1], lz = light[2], w = light[3];
    const away = heightOver(face, light) > 0 ? -1 : 1;
    planes[0] = away * nx;
    planes[1] = away * ny;
    planes[2] = away * nz;
    // A point on a receiver belongs to its front. One on any other face is behind it.
    planes[3] = (face.isReceiver ? away : 1) * allowance -
      away * (nx * c[0] + ny * c[1] + nz * c[2]);
    let leastZ = Infinity, mostZ = -Infinity;
    for (let to = 0, from = 3 * count - 3, at = 4; to < 3 * count; from = to, to += 3, at += 4) {
      const ex = c[to] - c[from], ey = c[to + 1] - c[from + 1], ez = c[to + 2] - c[from + 2];
      const outwards = allowance / (Math.sqrt(ex * ex + ey * ey + ez * ez) || 1);
      const x = c[to] + outwards * (ey * nz - ez * ny);
      const y = c[to + 1] + outwards * (ez * nx - ex * nz);
      const z = c[to + 2] + outwards * (ex * ny - ey * nx);
      const dx = lx - w * x, dy = ly - w * y, dz = lz - w * z;
      planes[at] = away * (ey * dz - ez * dy);
      planes[at + 1] = away * (ez * dx - ex * dz);
      planes[at + 2] = away * (ex * dy - ey * dx);
      planes[at + 3] = -(planes[at] * x + planes[at + 1] * y + planes[at + 2] * z);
      // A corner that is no lower than the light has no shadow, and the face's is endless.
      const shadowZ = z - y * dz / dy;
      leastZ = Math.min(leastZ, dy > allowance ? shadowZ : -Infinity);
      mostZ = Math.max(mostZ, dy > allowance ? shadowZ : Infinity);
    }
    const last = 3 * count - 1;
    if (leastZ === -Infinity) {
      // It still lies on the far side of the face.
      const least = Math.min(c[2], c[5], c[8], c[last]), most = Math.max(c[2], c[5], c[8], c[last]);
      if (w * least > lz) leastZ = least;
      if (w * most < lz) mostZ = most;
    }
    this.leastZ = leastZ - ROW_PADDING;
    this.mostZ = mostZ + ROW_PADDING;
    this.count = count + 1;
  }

  /** All that is straight above or under a face. */
  setFootprint(face: Face): void {
    this.set(face, this.overhead);
    this.planes.fill(0, 0, 4);
  }

  holds(point: Float64Array): boolean {
    const { planes: p } = this, x = point[0], y = point[1], z = point[2];
    for (let i = 0; i < 4 * this.count; i += 4) {
      if (p[i] * x + p[i + 1] * y + p[i + 2] * z + p[i + 3] < 0) return false;
    }
    return true;
  }

  /** Of each probe's `samples`, marks those that it holds. */
  stamp(samples: number, out: SampleMasks): void {
    const { planes, edges } = this, { masks, area, within } = out;
    let leastZ = Math.max(this.leastZ, within.back - 0.5);
    let mostZ = Math.min(this.mostZ, within.back + within.rows - 0.5);
    let lower = 0, upper = edges.length;
    for (let i = 0; i < 4 * this.count; i += 4) {
      const a = planes[i], c = planes[i + 2], d = planes[i + 3];
      if (Math.abs(a) > Number.EPSILON * Math.abs(c)) {
        const at = a > 0 ? (lower += 2) - 2 : upper -= 2;
        edges[at] = -c / a;
        edges[at + 1] = -d / a;
      } else if (c > 0) leastZ = Math.max(leastZ, -d / c);
      else if (c < 0) mostZ = Math.min(mostZ, -d / c);
      else if (d < 0) return;
    }
    if (!(leastZ <= mostZ)) return;
    out.firstRow = Math.min(out.firstRow, Math.floor(leastZ));
    out.lastRow = Math.max(out.lastRow, Math.ceil(mostZ));
    const left = within.left - 0.5, right = left + within.columns;
    for (let k = 0; k < SAMPLES; k++) {
      const bit = samples & 1 << k, offsetX = sampleX(k), offsetZ = sampleZ(k);
      if (bit === 0) continue;
      const lastRow = Math.floor(mostZ - offsetZ) | 0;
      for (let row = Math.ceil(leastZ - offsetZ) | 0; row <= lastRow; row++) {
        const z = row + offsetZ;
        let from = left, to = right;
        for (let i = 0; i < lower; i += 2) {
          const x = edges[i] * z + edges[i + 1];
          if (x > from) from = x;
        }
        for (let i = upper; i < 2 * MOST_PLANES; i += 2) {
          const x = edges[i] * z + edges[i + 1];
          if (x < to) to = x;
        }
        if (!(from <= to)) continue;
        const start = area.indexOf(0, row), last = start + Math.floor(to - offsetX) | 0;
        for (let i = start + Math.ceil(from - offsetX) | 0; i <= last; i++) masks[i] |= bit;
      }
    }
  }
}

/** How far a homogeneous point is in front of a face. */
export function heightOver({ corners: c, nx, ny, nz }: Face, point: Float64Array): number {
  const w = point[3];
  return nx * (point[0] - w * c[0]) + ny * (point[1] - w * c[1]) + nz * (point[2] - w * c[2]);
}
