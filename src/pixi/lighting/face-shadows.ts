import { vec3 } from "gl-matrix";
import { ROUNDING } from "../../constants.ts";
import { vector } from "../../geometry/vector.ts";
import { Caster, INSIDE } from "../../scene/caster.ts";
import type { Receiver } from "../../scene/receiver.ts";
import type { Context } from "../context.ts";
import { leastAlong } from "../surfaces/boxes.ts";
import { Face, FaceReader } from "../surfaces/faces.ts";
import type { OccluderSearch } from "./occluder-search.ts";
import { SHADOW_PLANES } from "./polygons/shadow-regions.ts";
import type { ShownLight } from "./shown-light.ts";

/** In units of a shader's rounding: how far under a floor the lowest pixel of a wall may show a point. */
const UNDER_A_FOOT = 16;
/** In heights of a perspective eye: how far from it that is still allowed for. */
const FURTHEST_FOOT = 100;

/** A face that is turned to a light. Its shadow is behind it, and inside the planes through its edges. */
export class FaceShadow {
  face!: Face;
  /** The light's height over it. */
  height = 0;
  /** Whether a hard light is in its plane, so that it hides nothing. */
  isEdgeOn = false;
  /** It grows by this much, so that faces that abut let nothing through. */
  swell = 0;
  /** The face's own plane is the first. `findEdgePlanes` writes the others. All are positive inside. */
  readonly planes: Float64Array = new Float64Array(SHADOW_PLANES);
  /** The radius that the edges' planes were found for, or NaN for a new face. */
  radius: number = NaN;
  private readonly start = vector();
  private readonly inward = vector();

  /**
   * With a `radius`, they bound the umbra of a source that is more than that in front of the face. With
   * minus its radius, they bound its penumbra.
   */
  findEdgePlanes(light: Float64Array, centre: Float64Array, radius: number): void {
    const { face, planes, start, inward, swell } = this, { edges } = face, w = light[3];
    if (radius === this.radius) return;
    this.radius = radius;
    for (let edge = 0, at = 4; edge < 4; edge++, at += 4) {
      planes[at] = planes[at + 1] = planes[at + 2] = 0;
      planes[at + 3] = 1;
      if (!face.readEdge(edge, start, inward)) continue;
      const px = start[0] - swell * inward[0], py = start[1] - swell * inward[1];
      const pz = start[2] - swell * inward[2];
      const ex = edges[3 * edge], ey = edges[3 * edge + 1], ez = edges[3 * edge + 2];
      const lx = light[0] - w * px, ly = light[1] - w * py, lz = light[2] - w * pz;
      // The plane holds the light: its normal is the way to the light, crossed with the edge.
      const x = ly * ez - lz * ey, y = lz * ex - lx * ez, z = lx * ey - ly * ex;
      const distance = Math.sqrt(x * x + y * y + z * z);
      if (!(distance > Math.abs(radius))) continue;
      // It turns about the edge until it touches the lamp's ball.
      const sine = radius / distance, sin = sine / distance;
      const cos = Math.sqrt(1 - sine * sine) / distance;
      const nx = planes[at] = cos * x + sin * (ey * z - ez * y);
      const ny = planes[at + 1] = cos * y + sin * (ez * x - ex * z);
      const nz = planes[at + 2] = cos * z + sin * (ex * y - ey * x);
      planes[at + 3] = nx * (centre[0] - px) + ny * (centre[1] - py) + nz * (centre[2] - pz);
    }
  }

  /** Whether a lamp is over the face, or at most `reach` beyond each edge. */
  isUnder(lamp: Float64Array, reach: number): boolean {
    const { face, start, inward } = this;
    for (let edge = 0; edge < 4; edge++) {
      if (!face.readEdge(edge, start, inward)) continue;
      if (vec3.dot(inward, lamp) - vec3.dot(inward, start) < -reach) return false;
    }
    return true;
  }
}

/** Goes through those faces of a caster that may hide a light from some of a region. */
export class FaceShadows {
  private readonly context: Context;
  private readonly search: OccluderSearch;
  private readonly reader = new FaceReader();
  private readonly caster = new Caster();
  private readonly receiverFace = new Face();
  private readonly shadow = new FaceShadow();
  private light!: ShownLight;
  private region!: Float64Array;
  private visit!: (shadow: FaceShadow) => void;
  /** Whether both sides of a face cast, and how near to its plane a hard light sees it edge-on. */
  private isTwoSided = false;
  private edgeOn = 0;

  constructor(context: Context, search: OccluderSearch) {
    this.context = context;
    this.search = search;
  }

  /** Every way into a solid passes a face that is turned to the light, unless the light is in the solid. */
  forEach(
    light: ShownLight,
    id: number,
    region: Float64Array,
    visit: (shadow: FaceShadow) => void,
  ): void {
    const { casters } = this.context.scene, { caster } = this, { source } = light;
    const receiver = casters.receiverOf(id);
    this.light = light;
    this.region = region;
    this.visit = visit;
    this.edgeOn = 0;
    if (receiver) return this.addReceiver(receiver);
    caster.load(casters, id, source);
    const { solid, isLevel } = caster.shape;
    if (solid && caster.locate(source) === INSIDE) return;
    this.isTwoSided = !solid;
    if (source.position[3] === 0) this.edgeOn = ROUNDING;
    else if (this.isTwoSided) this.edgeOn = Math.max(caster.allowance, source.allowance);
    const castsByFronts = solid && isLevel && source.radius === 0 && this.edgeOn === 0;
    this.reader.forEach(
      caster,
      isLevel ? this.search.partOf(id, source, region) : region,
      this.addFace,
      castsByFronts ? caster.placeOf(light) : undefined,
    );
  }

  private readonly addFace = (face: Face): void => {
    this.addSide(face, face.allowance / 4);
    if (!this.isTwoSided) return;
    face.flip();
    this.addSide(face, face.allowance / 4);
  };

  /** A point in a receiver's plane belongs to its front. */
  private addReceiver(receiver: Receiver): void {
    const { centre, rounding, isParallel } = this.context.screen, { region } = this;
    let away = 0;
    for (let i = 0; i < 6 && !isParallel; i++) {
      away = Math.max(away, Math.abs(region[i] - centre[i % 3]));
    }
    away = Math.min(away, FURTHEST_FOOT * Math.abs(centre[1]));
    const depth = receiver.allowance + UNDER_A_FOOT * (rounding + ROUNDING * away);
    const face = this.receiverFace.setReceiver(receiver);
    this.edgeOn = this.light.position[3] === 0 ? ROUNDING : 0;
    this.addSide(face, depth);
    face.flip();
    this.addSide(face, -depth);
  }

  /** A point has to be `depth` behind the face to be hidden. */
  private addSide(face: Face, depth: number): void {
    const { shadow, light } = this, { planes } = shadow, { normal: n, corners } = face;
    const { centre, rounding } = this.context.screen, { radius } = light.source;
    const height = face.heightOf(light.position), plane = vec3.dot(n, corners) - depth;
    if (height < -Math.max(radius, this.edgeOn)) return;
    const reachesDisc = height < radius && light.position[3] > 0;
    if (
      !reachesDisc && leastAlong(this.region, 0, n[0], n[1], n[2]) > plane + 2 * Math.min(depth, 0)
    ) return;
    for (let i = 0; i < 3; i++) planes[i] = -n[i];
    planes[3] = plane - vec3.dot(n, centre);
    face.measureEdges();
    shadow.face = face;
    shadow.radius = NaN;
    shadow.height = height;
    shadow.isEdgeOn = radius === 0 && height <= this.edgeOn;
    shadow.swell = face.allowance / 4 + rounding +
      ROUNDING * Math.min(vec3.distance(corners, centre), Math.abs(height));
    this.visit(shadow);
  }
}
