import { BOX } from "../geometry/box-tree.ts";
import { vector } from "../geometry/vector.ts";
import { IdList } from "../id-list.ts";
import type { Scene } from "../scene/scene.ts";
import type { FaceReader } from "./faces.ts";
import type { Area, Lattice } from "./lattice.ts";

/** A beam is read in at most so many pieces for each level. */
const MOST_PIECES = 32;

/**
 * The space between an area of a floor and a light, in the world. It is the box `foot`, whose sides
 * move by `drift` for each unit of t: up to 1 for a lamp, and without end for a sun.
 */
export class Beam {
  readonly foot: Float64Array = new Float64Array(BOX);
  private readonly drift = new Float64Array(BOX);
  private end = 0;
  private readonly scene: Scene;
  private readonly lattice: Lattice;
  private readonly found = new IdList();
  private readonly box = new Float64Array(BOX);
  private readonly planes = new Float64Array(4 * 9);
  private readonly lamp = vector();

  constructor(scene: Scene, lattice: Lattice) {
    this.scene = scene;
    this.lattice = lattice;
  }

  /** `light` is homogeneous and in lattice space. `radius` is a lamp's, in the world. */
  set(area: Area, light: Float64Array, radius: number): void {
    const { foot, drift, lattice, lamp } = this, isSun = light[3] === 0;
    lattice.writeBox(area, foot);
    foot[1] = foot[4] = lattice.floorY;
    lamp[0] = lattice.toWorld(light[0]);
    lamp[1] = lattice.floorY + light[1] * lattice.step;
    lamp[2] = lattice.toWorld(light[2]);
    this.end = isSun ? Infinity : 1;
    for (let side = 0; side < BOX; side++) {
      const axis = side % 3;
      drift[side] = isSun ? light[axis] : lamp[axis] + (side < 3 ? -radius : radius) - foot[side];
    }
  }

  /** Widens a box along x and z, to hold the beam up to the box's top. */
  addTo(out: Float64Array): void {
    const end = this.end < Infinity ? this.end : (out[4] - this.foot[1]) / Math.abs(this.drift[4]);
    const box = this.writePiece(0, end);
    for (let i = 0; i < 3; i += 2) {
      out[i] = Math.min(out[i], box[i]);
      out[3 + i] = Math.max(out[3 + i], box[3 + i]);
    }
  }

  /** The casters that may reach into it, valid until the next call. */
  findCasters(): IdList {
    const { scene, found } = this, box = this.writePiece(0, this.end);
    if (this.end < Infinity) scene.tree().collectInBox(box, found);
    else scene.tree().collect(this.planes, this.writePlanes(box), found);
    for (const { panel } of scene.endlessReceivers) found.push(panel);
    return found;
  }

  /**
   * Reads a level piece by piece, since one box round a long, slanting beam would hold all of it.
   * It starts at the floor, and stops once `isDone`.
   */
  readLevel(reader: FaceReader, bounds: Float64Array, isDone: () => boolean): void {
    const { foot, drift } = this;
    let from = 0, to = this.end;
    for (let side = 0; side < BOX; side++) {
      // Each side of the beam must be short of the opposite side of the bounds.
      const sign = side < 3 ? 1 : -1, room = sign * (bounds[(side + 3) % BOX] - foot[side]);
      const speed = sign * drift[side];
      if (speed > 0) to = Math.min(to, room / speed);
      else if (speed < 0) from = Math.max(from, room / speed);
      else if (room < 0) return;
    }
    if (from > to) return;
    const speed = Math.max(Math.abs(drift[0] + drift[3]), Math.abs(drift[2] + drift[5])) / 2;
    const width = Math.min(foot[3] - foot[0], foot[5] - foot[2]);
    const pieces = Math.min(MOST_PIECES, Math.floor((to - from) * speed / width) + 1);
    for (let i = 0, length = (to - from) / pieces; i < pieces && !isDone(); i++) {
      reader.read(this.writePiece(from + i * length, from + (i + 1) * length));
    }
  }

  private writePiece(from: number, to: number): Float64Array {
    const { foot, drift, box } = this;
    for (let side = 0; side < BOX; side++) {
      const isGrowing = drift[side] !== 0 && drift[side] < 0 === side < 3;
      box[side] = foot[side] + drift[side] * (isGrowing ? to : from);
    }
    return box;
  }

  /** For a sun: the finite sides of the beam's box, and the four planes along its rays. */
  private writePlanes(box: Float64Array): number {
    const { foot, drift } = this, planes = this.planes.fill(0);
    let at = 0;
    for (let side = 0; side < BOX; side++) {
      const axis = side % 3, inwards = side < 3 ? 1 : -1;
      if (Number.isFinite(box[side]) && side !== 4) {
        planes[at + axis] = inwards;
        planes[at + 3] = -inwards * box[side];
        at += 4;
      }
      if (axis === 1 || drift[1] === 0) continue;
      planes[at + axis] = inwards * drift[1];
      planes[at + 1] = -inwards * drift[axis];
      planes[at + 3] = -(planes[at + axis] * foot[side] + planes[at + 1] * foot[1]);
      at += 4;
    }
    return at / 4;
  }
}
