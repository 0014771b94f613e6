import { vec3 } from "gl-matrix";
import type { Level } from "../assets/assets.ts";
import { cornersOf, MOST_CELLS, type Region, WHOLE_CUBE } from "../assets/level-faces.ts";
import { invertAxes } from "../geometry/pose.ts";
import type { Ray } from "../geometry/ray.ts";
import { TriangleList } from "../geometry/triangle-list.ts";
import { vector } from "../geometry/vector.ts";
import type { Caster } from "../scene/caster.ts";
import type { Light } from "../scene/light.ts";

// What a level does to a beam. The last also cuts the source itself.
export const ALL_ALIKE = 0;
export const ALL_HIDDEN = 1;
export const IN_PART = 2;
export const CUTS_SOURCE = 3;

/**
 * Spares a soft light's samples where it can: a level's bounds hold every beam, yet most beams meet
 * none of its edges. A beam is the pyramid from a point to the square round the source.
 */
export class LevelInBeam {
  private readonly faces = new TriangleList();
  private readonly region: Region = { ...WHOLE_CUBE };
  // In the cube: the beam's tip, and its axis and the square's half-sides. Then, for a face's
  // corners, how much of those three leads there from the tip.
  private readonly tip = vector();
  private readonly axes = new Float64Array(9);
  private readonly toBeam = new Float64Array(9);
  private readonly corners = new Float64Array(3 * 4);
  private readonly work = vector();

  /** The ray leads to the source's centre. `right` and `up` are unit vectors across it. */
  classify(
    caster: Caster,
    ray: Ray,
    right: Float64Array,
    up: Float64Array,
    { radius }: Light,
  ): number {
    const { tip, axes, toBeam: m, corners, work, region } = this, isLamp = ray.tMax === 1;
    caster.toCube(tip, vec3.set(work, ray.ox, ray.oy, ray.oz), 1);
    axes.set(caster.toCube(work, vec3.set(work, ray.dx, ray.dy, ray.dz), 0), 0);
    axes.set(caster.toCube(work, vec3.scale(work, right, radius), 0), 3);
    axes.set(caster.toCube(work, vec3.scale(work, up, radius), 0), 6);
    invertAxes(m, axes);
    // A sun's beam is followed until all of it is over or under the level.
    const leastRise = Math.abs(axes[1]) - Math.abs(axes[4]) - Math.abs(axes[7]);
    const far = isLamp ? 1 : 1.01 * (1 + Math.abs(tip[1])) / leastRise;
    if (!(far > 0 && far < Infinity)) return IN_PART;
    const halfX = Math.abs(axes[3]) + Math.abs(axes[6]),
      halfZ = Math.abs(axes[5]) + Math.abs(axes[8]);
    const slack = caster.perLength, pad = 4 * caster.greatestAllowance;
    region.left = tip[0] + Math.min(0, far * (axes[0] - halfX)) - pad * slack[0];
    region.right = tip[0] + Math.max(0, far * (axes[0] + halfX)) + pad * slack[0];
    region.back = tip[2] + Math.min(0, far * (axes[2] - halfZ)) - pad * slack[2];
    region.front = tip[2] + Math.max(0, far * (axes[2] + halfZ)) + pad * slack[2];
    const { cell } = caster.asset as Level;
    const area = Math.min(2, region.right - region.left) * Math.min(2, region.front - region.back);
    if (area > MOST_CELLS * cell[0] * cell[1]) return CUTS_SOURCE;
    const faces = caster.shape.level!.faces(this.faces.clear(), caster, region),
      p = faces.positions;
    let result = ALL_ALIKE;
    for (let triangle = 0, count; triangle < faces.triangleCount; triangle += count - 2) {
      count = cornersOf(faces, triangle);
      for (let i = 0, at = 3 * faces.indices[3 * triangle]; i < 3 * count; i += 3, at += 3) {
        const x = p[at] - tip[0], y = p[at + 1] - tip[1], z = p[at + 2] - tip[2];
        for (let k = 0; k < 3; k++) {
          corners[i + k] = (m[3 * k] * x + m[3 * k + 1] * y + m[3 * k + 2] * z) / far;
        }
      }
      const effect = classifyFace(corners, count);
      if (effect === ALL_HIDDEN) return effect;
      result = Math.max(result, effect);
    }
    return result;
  }
}

/** A face that is so near to the tip or the source, as a share of the beam, is left to the samples. */
const NEAR = 0.01;

/** For corners (t, a, b) in the space where the beam is |a| ≤ t, |b| ≤ t and t ≤ 1. */
function classifyFace(c: Float64Array, count: number): number {
  const et = c[3] - c[0], ea = c[4] - c[1], eb = c[5] - c[2];
  const ft = c[6] - c[0], fa = c[7] - c[1], fb = c[8] - c[2];
  const nt = ea * fb - eb * fa, na = eb * ft - et * fb, nb = et * fa - ea * ft;
  // The plane is n·p = offset. Over the source's square, n·p runs from nt - spread to nt + spread.
  const offset = nt * c[0] + na * c[1] + nb * c[2], spread = Math.abs(na) + Math.abs(nb);
  if (offset > Math.max(0, nt + spread) || offset < Math.min(0, nt - spread)) return ALL_ALIKE;
  const partly = Math.abs(offset - nt) <= spread + NEAR * Math.abs(nt) ? CUTS_SOURCE : IN_PART;
  // A point of the plane in the beam. With no edge there, the face holds all such points or none.
  const sign = offset < 0 ? -1 : 1, t = offset / (nt + sign * spread) || 0;
  const a = na < 0 ? -sign * t : sign * t, b = nb < 0 ? -sign * t : sign * t;
  let holdsPoint = true;
  for (let to = 0, from = 3 * (count - 1); to < 3 * count; from = to, to += 3) {
    let enter = 0, leave = 1;
    for (let side = 0; side < 5; side++) {
      const axis = 1 + (side >> 1), outwards = side & 1 ? 1 : -1;
      const before = side === 4 ? c[from] - 1 - NEAR : outwards * c[from + axis] - c[from];
      const after = side === 4 ? c[to] - 1 - NEAR : outwards * c[to + axis] - c[to];
      if (before > 0) enter = after > 0 ? 2 : Math.max(enter, before / (before - after));
      else if (after > 0) leave = Math.min(leave, before / (before - after));
    }
    if (enter <= leave) return partly;
    const gt = c[to] - c[from], ga = c[to + 1] - c[from + 1], gb = c[to + 2] - c[from + 2];
    const ht = t - c[from], ha = a - c[from + 1], hb = b - c[from + 2];
    holdsPoint &&=
      nt * (ga * hb - gb * ha) + na * (gb * ht - gt * hb) + nb * (gt * ha - ga * ht) >= 0;
  }
  if (!holdsPoint) return ALL_ALIKE;
  return partly === IN_PART && t > NEAR ? ALL_HIDDEN : partly;
}
