import { vec3 } from "gl-matrix";
import { ROUNDING } from "../../constants.ts";
import { magnitude, vector } from "../../geometry/vector.ts";
import { IdList } from "../../id-list.ts";
import type { SceneReader } from "../../scene-reader.ts";
import type { Source } from "../../scene/source.ts";
import { clampBox, createBox, includePoint } from "../surfaces/boxes.ts";

/** How far a horizontal sun's rays are followed. Its square is finite. */
const LONGEST_WAY = 1e15;
/** Relative. A beam is this much wider, so that it holds a whole crowd's boxes, which are padded. */
const PADDING = 16 * ROUNDING;

const CROWD = 256;

/** Finds what may lie on the ways from a region's points to a source. */
export class OccluderSearch {
  private readonly scene: SceneReader;
  private readonly found = new IdList();
  private readonly planes = new Float64Array(4 * 12);
  private planeCount = 0;
  private padding = 0;
  private readonly box = createBox();
  private readonly limits = createBox();
  private readonly normal = vector();

  constructor(scene: SceneReader) {
    this.scene = scene;
  }

  /** The ids of the casters, valid until the next call. */
  find(source: Source, region: Float64Array): IdList {
    const { scene, found } = this;
    if (source.position[3] > 0) scene.findCastersInBox(this.boundWays(source, region), found);
    else scene.findCasters(this.planes, this.boundSunbeam(source, region), found);
    for (const { panel } of scene.endlessReceivers) found.push(panel);
    // A crowd's columns are read much faster in order.
    if (found.count > CROWD) found.ids.subarray(0, found.count).sort();
    return found;
  }

  /** A box round the part of a level that those ways pass, valid until the next call. */
  partOf(level: number, source: Source, region: Float64Array): Float64Array {
    const { limits } = this, box = this.boundWays(source, region), { position, radius } = source;
    this.scene.casters.writeBox(level, limits, 0);
    if (position[3] === 0) {
      let way = LONGEST_WAY;
      for (let i = 0; i < 3; i++) {
        const room = position[i] > 0 ? limits[3 + i] - region[i] : region[3 + i] - limits[i];
        const speed = Math.abs(position[i]) - radius;
        if (speed > 0) way = Math.min(way, Math.max(0, room) / speed);
      }
      for (let i = 0; i < 3; i++) {
        box[i] += Math.min(0, way * (position[i] - radius));
        box[3 + i] += Math.max(0, way * (position[i] + radius));
      }
    }
    clampBox(box, limits);
    return box;
  }

  /** The region, and for a lamp its disc too. */
  private boundWays(
    { position: p, radius, allowance }: Source,
    region: Float64Array,
  ): Float64Array {
    const { box } = this, reach = radius + 4 * allowance;
    box.set(region);
    if (p[3] === 0) return box;
    includePoint(box, p[0] - reach, p[1] - reach, p[2] - reach);
    includePoint(box, p[0] + reach, p[1] + reach, p[2] + reach);
    return box;
  }

  /** A sun's beam never leaves the box's sides that face away from it, nor the box's outline. */
  private boundSunbeam({ position, radius }: Source, region: Float64Array): number {
    const { normal } = this;
    this.planeCount = 0;
    this.padding = PADDING * (magnitude(region) + vec3.distance(region, region.subarray(3)));
    for (let side = 0; side < 6; side++) {
      const axis = side >> 1, sign = side & 1 ? -1 : 1;
      normal.fill(0)[axis] = sign;
      if (sign * position[axis] >= radius) this.addPlane(region);
      const sine = vec3.length(vec3.cross(normal, normal, position));
      if (sine < ROUNDING) continue;
      vec3.scaleAndAdd(normal, vec3.scale(normal, normal, 1 / sine), position, radius);
      this.addPlane(region);
    }
    return this.planeCount;
  }

  /** Adds the plane with this `normal` that has the region just inside it. */
  private addPlane(region: Float64Array): void {
    const { planes, normal } = this, at = 4 * this.planeCount++;
    planes.set(normal, at);
    planes[at + 3] = this.padding;
    for (let i = 0; i < 3; i++) planes[at + 3] -= normal[i] * region[normal[i] > 0 ? i : 3 + i];
  }
}
