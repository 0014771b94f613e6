import { BOX } from "../../geometry/box-tree.ts";
import { grow } from "../../grow.ts";
import { Caster } from "../../scene/caster.ts";
import { BOUND } from "../../scene/casters.ts";
import type { Source } from "../../scene/source.ts";
import type { Context } from "../context.ts";
import { kindOf } from "../shaders/casters.ts";
import * as hard from "../shaders/hard-look.ts";
import { BEHIND, CUT, EDGE, FIRST, KIN } from "../shaders/soft-look.ts";
import { NO_KIN } from "../surfaces/region.ts";
import { addShapeTexels } from "../surfaces/shape-texels.ts";
import { Beam } from "./beam.ts";
import type { ShadowCutter } from "./shadow-cutter.ts";

/** Doubles in a half-space: the plane that is positive inside it; a vector and the role; a point and a height. */
const HALF_SPACE = 12;
/**
 * Numbers in an occluder: its first half-space; its kin's first and last; and for a shape its id,
 * which is -1 for a face, and its record's address. A shape's half-spaces only bound its shadow.
 */
const OCCLUDER = 5;

/** A shadow's box counts as small while its width and depth add up to fewer of a region's radii. */
const ROUGH = 4;

/** What `narrow` gives where one face hides the whole region. */
export const DARK = -1;

/**
 * What may come between one light and some surfaces: faces, whose shadows are where half-spaces
 * meet, and shapes, which need rays. Lists of them lie on a stack, and get shorter as regions shrink.
 */
export class Occluders {
  light!: Source;
  /** The length of the list that holds them all. */
  count = 0;
  hasFaces = false;
  /** A bit for each kind of shape among them. */
  kinds = 0;
  /** The address of a `ShadowGrid` that lists all shapes in place of these lists, or 0. */
  grid = 0;
  /** After `narrow`: whether a smaller region could have a shorter list. */
  canNarrow = false;
  /** The kin of the caster that is being added. */
  readonly kin: Int32Array = new Int32Array(2);
  readonly beam: Beam = new Beam();
  private readonly context: Context;
  private halfSpaces: Float64Array = new Float64Array(0);
  private halfSpaceCount = 0;
  private occluders: Int32Array = new Int32Array(0);
  /** Two numbers an entry: an occluder, and a bit for each of its half-spaces that still matters. */
  private stack: Int32Array = new Int32Array(0);
  /** Six numbers for each occluder: a box round a shape's shadow, or a ball round a face. */
  private boxes: Float64Array = new Float64Array(0);
  private readonly caster = new Caster();

  constructor(context: Context) {
    this.context = context;
  }

  start(light: Source): void {
    this.light = light;
    this.count = this.halfSpaceCount = 0;
    this.kinds = this.grid = 0;
    this.hasFaces = false;
    this.kin.fill(NO_KIN);
  }

  /** Its shadow on the present surfaces lies in `box`. */
  addShape(id: number, name: string, box: Float64Array): void {
    const at = BOX * this.count;
    if (at + BOX > this.boxes.length) this.boxes = grow(this.boxes, at + BOX);
    for (let i = 0; i < BOX; i++) this.boxes[at + i] = box[i];
    this.kinds |= 1 << kindOf(name);
    this.add(id);
  }

  /** The half-spaces that follow are this face's. Corners rule out more regions than those can. */
  startFace(corners?: readonly Float64Array[], count = 0, margin = 0): void {
    const at = BOX * this.count;
    if (at + BOX > this.boxes.length) this.boxes = grow(this.boxes, at + BOX);
    if (corners) writeBall(this.boxes, at, corners, count, margin);
    else this.boxes[at + 3] = Infinity;
    this.hasFaces = true;
    this.add(-1);
  }

  /** See `soft-look.ts` for the roles. Only a `CUT` has a height. */
  addHalfSpace(role: number, vector: Float64Array, point: Float64Array, height = 0): void {
    const at = HALF_SPACE * this.halfSpaceCount++, entry = 2 * this.count - 1;
    if (at + HALF_SPACE > this.halfSpaces.length) {
      this.halfSpaces = grow(this.halfSpaces, at + HALF_SPACE);
    }
    const out = this.halfSpaces, l = this.light.position;
    const vx = out[at + 4] = vector[0], vy = out[at + 5] = vector[1], vz = out[at + 6] = vector[2];
    const px = out[at + 8] = point[0], py = out[at + 9] = point[1], pz = out[at + 10] = point[2];
    // An edge's plane holds the light: its normal is the way to the light, crossed with the edge.
    const x = l[0] - l[3] * px, y = l[1] - l[3] * py, z = l[2] - l[3] * pz, isEdge = role === EDGE;
    const nx = out[at] = isEdge ? y * vz - z * vy : vx;
    const ny = out[at + 1] = isEdge ? z * vx - x * vz : vy;
    const nz = out[at + 2] = isEdge ? x * vy - y * vx : vz;
    this.stack[entry] = 2 * this.stack[entry] + 1;
    out[at + 3] = -(nx * px + ny * py + nz * pz);
    out[at + 7] = role;
    out[at + 11] = height;
  }

  /**
   * Puts what is left of a list, for the region of `beam`, on the stack behind it. Returns where
   * that ends. With `keepsDark` it never gives `DARK`. Unless it `isLast`, a shape whose shadow is
   * small beside the region is judged by its box alone, which in a crowd is several times as fast.
   */
  narrow(
    first: number,
    end: number,
    region: Float64Array,
    keepsDark: boolean,
    isLast: boolean,
  ): number {
    if (2 * (2 * end - first) > this.stack.length) {
      this.stack = grow(this.stack, 2 * (2 * end - first));
    }
    const { stack, occluders, boxes, halfSpaces: h, beam } = this;
    const { bounds } = this.context.scene.casters;
    const { x, y, z, halfX, halfY, halfZ, size } = beam, { radius } = this.light;
    let out = end, canNarrow = false;
    entries: for (let entry = first; entry < end; entry++) {
      const occluder = stack[2 * entry], firstHalfSpace = occluders[occluder];
      const id = occluders[occluder + 3];
      const box = BOX * (occluder / OCCLUDER | 0);
      if (id >= 0 && !boxesMeet(boxes, box, region)) continue;
      const hasKin = occluders[occluder + 1] !== NO_KIN;
      if (hasKin && occluders[occluder + 1] <= region[6] && occluders[occluder + 2] >= region[7]) {
        continue;
      }
      if (id < 0 && boxes[box + 3] < Infinity && !beam.meetsBall(boxes, box)) continue;
      let bits = stack[2 * entry + 1], cuts = 0;
      const isRough = id >= 0 && !isLast &&
        boxes[box + 3] - boxes[box] + boxes[box + 5] - boxes[box + 2] < ROUGH * size;
      if (id >= 0 && bits === 0 && !isRough && !beam.meetsBall(bounds, BOUND * id)) continue;
      const lastBit = isRough ? 0 : bits;
      for (
        let bit = 1, at = HALF_SPACE * firstHalfSpace;
        bit <= lastBit;
        bit *= 2, at += HALF_SPACE
      ) {
        if ((bits & bit) === 0) continue;
        if (h[at + 7] === CUT) {
          cuts |= bit;
          continue;
        }
        const value = h[at] * x + h[at + 1] * y + h[at + 2] * z + h[at + 3];
        let spread = Math.abs(h[at]) * halfX + Math.abs(h[at + 1]) * halfY +
          Math.abs(h[at + 2]) * halfZ;
        if (radius > 0 && h[at + 7] === EDGE) {
          // The penumbra widens with the distance from the edge.
          const dx = x - h[at + 8], dy = y - h[at + 9], dz = z - h[at + 10];
          const along = dx * h[at + 4] + dy * h[at + 5] + dz * h[at + 6];
          spread += radius *
            (Math.sqrt(Math.abs(dx * dx + dy * dy + dz * dz - along * along)) + size);
        }
        if (value + spread < 0) continue entries;
        if (value - spread > 0) bits ^= bit;
      }
      if (id < 0 && bits === 0) {
        if (!hasKin && !keepsDark) return DARK;
        bits = 1;
      }
      canNarrow ||= id >= 0 || bits !== cuts;
      stack[2 * out] = occluder;
      stack[2 * out++ + 1] = bits;
    }
    this.canNarrow = canNarrow;
    return out;
  }

  hasShapes(first: number, end: number): boolean {
    const { stack, occluders } = this;
    for (let entry = first; entry < end; entry++) {
      if (occluders[stack[2 * entry] + 3] >= 0) return true;
    }
    return false;
  }

  /** Hands over a list of a hard light's faces. */
  addTo(cutter: ShadowCutter, first: number, end: number): void {
    const { stack, halfSpaces: h } = this, l = this.light.position;
    for (let entry = first; entry < end; entry++) {
      const bits = stack[2 * entry + 1];
      let distance = 0, count = 0;
      for (
        let bit = 1, at = HALF_SPACE * this.occluders[stack[2 * entry]];
        bit <= bits;
        bit *= 2, at += HALF_SPACE
      ) {
        if ((bits & bit) === 0) continue;
        cutter.addPlane(h[at], h[at + 1], h[at + 2], h[at + 3]);
        for (let i = 0; i < 3; i++) {
          distance += l[3] > 0 ? (h[at + 8 + i] - l[i]) ** 2 : -h[at + 8 + i] * l[i];
        }
        count++;
      }
      cutter.endFace(distance / count);
    }
  }

  /** Writes a list to the records, and the four numbers of `listed` to `out`. */
  write(first: number, end: number, out: Float32Array): void {
    const { stack, occluders } = this, { records } = this.context;
    for (let entry = first; entry < end && this.kinds !== 0; entry++) {
      const occluder = stack[2 * entry];
      if (occluders[occluder + 3] >= 0) {
        occluders[occluder + 4] ||= this.writeShape(occluders[occluder + 3]);
      }
    }
    out[0] = records.length;
    for (let entry = first; entry < end; entry++) {
      if (occluders[stack[2 * entry] + 3] < 0) {
        this.writeFace(stack[2 * entry], stack[2 * entry + 1]);
      }
    }
    out[1] = out[2] = records.length;
    for (let entry = first; entry < end && this.kinds !== 0; entry++) {
      const occluder = stack[2 * entry];
      if (occluders[occluder + 3] < 0) continue;
      records.push(occluders[occluder + 1], occluders[occluder + 2], occluders[occluder + 4], 0);
    }
    out[3] = records.length;
    if (this.grid > 0) out[2] = -this.grid;
  }

  private add(id: number): void {
    const entry = this.count++, at = OCCLUDER * entry;
    if (at + OCCLUDER > this.occluders.length) this.occluders = grow(this.occluders, at + OCCLUDER);
    const { occluders } = this;
    occluders[at] = this.halfSpaceCount;
    occluders[at + 1] = this.kin[0];
    occluders[at + 2] = this.kin[1];
    occluders[at + 3] = id;
    occluders[at + 4] = 0;
    if (2 * this.count > this.stack.length) this.stack = grow(this.stack, 2 * this.count);
    this.stack[2 * entry] = at;
    this.stack[2 * entry + 1] = 0;
  }

  private writeFace(occluder: number, bits: number): void {
    const { halfSpaces: h, occluders } = this, { records, screen: { centre } } = this.context;
    const x = centre[0], y = centre[1], z = centre[2], isSoft = this.light.radius > 0;
    for (
      let bit = 1, at = HALF_SPACE * occluders[occluder];
      bit <= bits;
      bit *= 2, at += HALF_SPACE
    ) {
      if ((bits & bit) === 0) continue;
      const isFirst = (bits & (bit - 1)) === 0, role = h[at + 7];
      if (isSoft) {
        records.push(h[at + 4], h[at + 5], h[at + 6], role + (isFirst ? FIRST : 0));
        records.push(h[at + 8] - x, h[at + 9] - y, h[at + 10] - z, h[at + 11]);
        continue;
      }
      const a = h[at], b = h[at + 1], c = h[at + 2];
      const length = !isFirst
        ? hard.LATER_EDGE
        : role === BEHIND
        ? hard.BEHIND_FACE
        : hard.FIRST_EDGE;
      const scale = length / Math.sqrt(a * a + b * b + c * c);
      records.push(a * scale, b * scale, c * scale, (h[at + 3] + a * x + b * y + c * z) * scale);
    }
    if (occluders[occluder + 1] === NO_KIN) return;
    records.push(occluders[occluder + 1], occluders[occluder + 2], 0, isSoft ? KIN : hard.KIN);
    if (isSoft) records.push(0, 0, 0, 0);
  }

  /** Returns the record's address. */
  private writeShape(id: number): number {
    this.caster.load(this.context.scene.casters, id, this.light);
    return this.writeLoaded(id, this.caster);
  }

  /** The same for a caster that has been loaded for the light. */
  writeLoaded(id: number, caster: Caster): number {
    const { context } = this, { records, scene: { casters }, screen: { centre } } = context;
    const address = records.length, at = BOUND * id, { bounds } = casters;
    const { name, convex } = caster.shape;
    records.push(
      bounds[at] - centre[0],
      bounds[at + 1] - centre[1],
      bounds[at + 2] - centre[2],
      bounds[at + 3],
    );
    addShapeTexels(records, caster, context);
    const kind = kindOf(name);
    records.push(kind, +convex, +isFlat(name), caster.allowance);
    this.kinds |= 1 << kind;
    return address;
  }
}

function boxesMeet(boxes: Float64Array, at: number, box: Float64Array): boolean {
  return boxes[at] <= box[3] && boxes[at + 3] >= box[0] && boxes[at + 2] <= box[5] &&
    boxes[at + 5] >= box[2] && boxes[at + 1] <= box[4] && boxes[at + 4] >= box[1];
}

/** Whether a shape lies in its cube's plane y = 0. */
export function isFlat(name: string): boolean {
  return name === "cutout" || name === "disc" || name === "triangle";
}

function writeBall(
  out: Float64Array,
  at: number,
  corners: readonly Float64Array[],
  count: number,
  margin: number,
): void {
  let squared = 0;
  for (let i = 0; i < 3; i++) {
    let sum = 0;
    for (let corner = 0; corner < count; corner++) sum += corners[corner][i];
    out[at + i] = sum / count;
  }
  for (let i = 0; i < count; i++) {
    const c = corners[i];
    squared = Math.max(
      squared,
      (c[0] - out[at]) ** 2 + (c[1] - out[at + 1]) ** 2 + (c[2] - out[at + 2]) ** 2,
    );
  }
  out[at + 3] = Math.sqrt(squared) + margin;
}
