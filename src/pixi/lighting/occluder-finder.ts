import { vec3 } from "gl-matrix";
import { vector } from "../../geometry/vector.ts";
import { IdList } from "../../id-list.ts";
import { Caster, INSIDE, isEdgeOnTo } from "../../scene/caster.ts";
import { BOUND } from "../../scene/casters.ts";
import type { Receiver } from "../../scene/receiver.ts";
import { Span } from "../../shapes/shape.ts";
import type { Context } from "../context.ts";
import { clampBox, includePoint } from "../surfaces/region.ts";
import { MeshDetail, TO_CAST_SOFT } from "../surfaces/mesh-detail.ts";
import type { ShownReceiver } from "../surfaces/shown-receiver.ts";
import { FaceShadows } from "./face-shadows.ts";
import { isFlat, type Occluders } from "./occluders.ts";
import { ShadowGrid } from "./shadow-grid.ts";
import { ShapeShadows } from "./shape-shadows.ts";

/** Casters. For fewer, the lists of tiles cost little, and spare the GPU more than a grid. */
const CROWD = 256;

/** Writes the range of numbers of the points that a caster does not shade. */
export type KinOf = (caster: number, out: Int32Array) => void;

/** Fills a light's `Occluders` from the scene, for a region at which their beam is aimed. */
export class OccluderFinder {
  private readonly context: Context;
  private readonly occluders: Occluders;
  private readonly faceShadows: FaceShadows;
  private readonly shapeShadows: ShapeShadows;
  private readonly grid: ShadowGrid;
  private readonly meshes: MeshDetail;
  private readonly caster = new Caster();
  private readonly found = new IdList();
  private readonly planes = new Float64Array(4 * 12);
  private planeCount = 0;
  private readonly box = new Float64Array(6);
  private readonly limits = new Float64Array(6);
  private readonly vector = vector();
  private readonly span = new Span();

  constructor(context: Context, occluders: Occluders) {
    this.context = context;
    this.occluders = occluders;
    this.shapeShadows = new ShapeShadows(occluders, context.screen);
    this.grid = new ShadowGrid(context.records);
    this.meshes = new MeshDetail(context.screen);
    this.faceShadows = new FaceShadows(occluders, context.screen);
  }

  /** Adds all that may hide the light from the region, whose points lie on a `ground` or have kin. */
  addAll(region: Float64Array, ground?: ShownReceiver, kinOf?: KinOf, takesGrid = false): void {
    const { scene } = this.context, found = this.search(region), { ids, count } = found;
    this.faceShadows.ground = ground?.receiver;
    if (ground && this.occluders.light.radius > 0) this.faceShadows.addHorizon(ground.receiver);
    const isInGrid = takesGrid && count >= CROWD && this.addCrowd(found, region, kinOf);
    for (let i = 0; i < count && !isInGrid; i++) this.consider(ids[i], region, ground, kinOf);
    for (const { panel } of scene.endlessReceivers) this.consider(panel, region, ground, kinOf);
  }

  /** Adds a `Box`, `Blocks` or a `Wall` that is known to cast. */
  addFaces(id: number, region: Float64Array, ground: Receiver): void {
    this.faceShadows.ground = ground;
    const { casters } = this.context.scene;
    if (!this.occluders.beam.meetsBall(casters.bounds, BOUND * id)) return;
    this.caster.load(casters, id);
    this.addLoadedFaces(id, region);
  }

  /** False, with nothing added, if the shadows turn out too long for a grid. */
  private addCrowd({ ids, count }: IdList, region: Float64Array, kinOf?: KinOf): boolean {
    const { grid, occluders, shapeShadows } = this, { records, screen } = this.context;
    const { length } = records;
    grid.start(region, count);
    shapeShadows.grid = grid;
    for (let i = 0; i < count && !grid.isOverfull; i++) {
      this.consider(ids[i], region, undefined, kinOf);
    }
    shapeShadows.grid = undefined;
    occluders.grid = grid.isOverfull || occluders.kinds === 0 ? 0 : grid.write(screen.centre);
    if (occluders.grid > 0) return true;
    records.length = length;
    occluders.start(occluders.light);
    return false;
  }

  private consider(id: number, region: Float64Array, ground?: ShownReceiver, kinOf?: KinOf): void {
    const { scene } = this.context, { casters } = scene, { occluders, caster } = this;
    const { light, beam } = occluders, receiver = casters.receiverOf(id);
    if (receiver?.area !== Infinity && !beam.meetsBall(casters.bounds, BOUND * id)) return;
    if (!scene.mayHide(id, light)) return;
    kinOf?.(id, occluders.kin);
    if (receiver) {
      if (!ground?.isLevelWith(receiver)) this.faceShadows.addReceiver(receiver);
      return;
    }
    const { name, isLevel: level, solid } = casters.shapes[id]!;
    caster.load(casters, id, light);
    if (level) this.addLoadedFaces(id, region);
    else if (solid && caster.locate(light) === INSIDE) return;
    else if (name === "box" || (light.radius > 0 && this.meshes.isCoarse(caster, TO_CAST_SOFT))) {
      this.addLoadedFaces(id, region);
    } else if (
      !(ground && this.isUnder(ground.receiver)) &&
      !(light.radius === 0 && isFlat(name) && isEdgeOnTo(caster, light))
    ) {
      this.shapeShadows.add(id, caster, region);
    }
  }

  /** Whether the loaded caster is wholly in a receiver's plane or under it. */
  private isUnder({ normal, origin, allowance }: Receiver): boolean {
    const { caster, span } = this, { pose } = caster;
    let height = 0;
    for (let i = 0; i < 3; i++) height += normal[i] * (pose[9 + i] - origin[i]);
    const slack = Math.max(allowance, caster.allowance);
    if (height > slack) return false;
    span.x = normal[0] * pose[0] + normal[1] * pose[1] + normal[2] * pose[2];
    span.y = normal[0] * pose[3] + normal[1] * pose[4] + normal[2] * pose[5];
    span.z = normal[0] * pose[6] + normal[1] * pose[7] + normal[2] * pose[8];
    caster.shape.extent(span, caster);
    return height + span.high <= slack;
  }

  private addLoadedFaces(id: number, region: Float64Array): void {
    const { box, limits } = this;
    if (this.caster.shape.isLevel) {
      this.context.scene.casters.writeBox(id, limits, 0);
      this.boundBeam(region, limits);
      clampBox(box, limits);
    }
    this.faceShadows.addCaster(this.caster, box);
  }

  /** Sets `box` round the beam. A sun's is followed until it has left `limits`. */
  private boundBeam(region: Float64Array, limits?: Float64Array): void {
    const { box } = this, { position, radius, allowance } = this.occluders.light;
    for (let i = 0; i < 6; i++) box[i] = region[i];
    if (position[3] > 0) {
      const reach = radius + 4 * allowance;
      includePoint(box, position[0] - reach, position[1] - reach, position[2] - reach);
      includePoint(box, position[0] + reach, position[1] + reach, position[2] + reach);
    } else if (limits) {
      let way = 1e15;
      for (let i = 0; i < 3; i++) {
        const left = position[i] > 0 ? limits[3 + i] - region[i] : region[3 + i] - limits[i];
        const speed = Math.abs(position[i]) - radius;
        if (speed > 0) way = Math.min(way, Math.max(0, left) / speed);
      }
      for (let i = 0; i < 3; i++) {
        box[i] += way * Math.min(0, position[i] - radius);
        box[3 + i] += way * Math.max(0, position[i] + radius);
      }
    }
  }

  /** The bounded casters that may lie between the light and the region, valid until the next call. */
  search(region: Float64Array): IdList {
    const { scene } = this.context, { vector } = this, { position, radius } = this.occluders.light;
    if (position[3] > 0) {
      this.boundBeam(region);
      return scene.findCastersInBox(this.box, this.found);
    }
    // A sun's beam never leaves the box's sides that face away from it, nor the box's outline.
    this.planeCount = 0;
    for (let side = 0; side < 6; side++) {
      const axis = side >> 1, sign = side & 1 ? -1 : 1;
      vector.fill(0)[axis] = sign;
      if (sign * position[axis] >= radius) this.addPlane(region);
      const sine = vec3.length(vec3.cross(vector, vector, position));
      if (sine < 1e-6) continue;
      vec3.scaleAndAdd(vector, vec3.scale(vector, vector, 1 / sine), position, radius);
      this.addPlane(region);
    }
    return scene.findCasters(this.planes, this.planeCount, this.found);
  }

  /** Adds the plane with the normal `vector` that has the region just inside it. */
  private addPlane(region: Float64Array): void {
    const { planes, vector } = this, at = 4 * this.planeCount++;
    planes.set(vector, at);
    planes[at + 3] = 0;
    for (let i = 0; i < 3; i++) planes[at + 3] -= vector[i] * region[vector[i] > 0 ? i : 3 + i];
  }
}
