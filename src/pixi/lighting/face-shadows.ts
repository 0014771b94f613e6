import { vec3 } from "gl-matrix";
import { ROUNDING } from "../../constants.ts";
import { vector } from "../../geometry/vector.ts";
import { buries, type Caster } from "../../scene/caster.ts";
import type { Receiver } from "../../scene/receiver.ts";
import type { Screen } from "../screen.ts";
import { BEHIND, CUT, EDGE } from "../shaders/soft-look.ts";
import { Faces } from "../surfaces/faces.ts";
import { ENDLESS } from "../surfaces/region.ts";
import type { Occluders } from "./occluders.ts";

/** In units of a shader's rounding. */
const UNDER_A_FOOT = 16;

/** Turns faces into the half-spaces of their shadows. */
export class FaceShadows {
  /** The receiver whose plane holds all the points, if one does. */
  ground: Receiver | undefined = undefined;
  private readonly occluders: Occluders;
  private readonly screen: Screen;
  private readonly faces = new Faces();
  private readonly point = vector();
  private readonly vector = vector();
  /** Within this distance the light lies on a face. */
  private touch = 0;
  /** Faces grow by this much, so that those that abut let nothing through. */
  private swell = 0;
  /** Whether faces wall off the part of a lamp's disc that is behind them. A mesh's do not. */
  private isWall = true;

  constructor(occluders: Occluders, screen: Screen) {
    this.occluders = occluders;
    this.screen = screen;
  }

  /** Every way into a solid passes a face that is turned to the light, unless the light is on it. */
  addCaster(caster: Caster, within: Float64Array): void {
    const { faces } = this, { light } = this.occluders, { solid } = caster.shape;
    if (buries(caster, light)) return this.addDarkness();
    let isTouched = false;
    this.isWall = solid || caster.shape.isLevel;
    this.touch = light.position[3] === 0 ? ROUNDING : Math.max(caster.allowance, light.allowance);
    for (faces.start(caster, within); faces.next();) {
      if (solid) isTouched = this.addFace(faces.allowance / 4, true) || isTouched;
      else if (Math.abs(this.height()) > this.touch || light.radius > 0) {
        this.addFace(faces.allowance / 4, false);
        faces.flip();
        this.addFace(faces.allowance / 4, false);
      }
    }
    if (!isTouched || light.radius > 0) return;
    // Where faces meet in a hollow, the way in passes none of them, but the way out does.
    for (faces.start(caster, within); faces.next();) {
      if (this.height() >= -this.touch) continue;
      faces.flip();
      this.addFace(faces.allowance / 4, false);
    }
  }

  /** A point or a light in a receiver's plane belongs to its front. */
  addReceiver(receiver: Receiver): void {
    const { faces } = this;
    this.touch = receiver.allowanceFor(this.occluders.light);
    // A wall's lowest pixel may show a point that is a hair under the floor.
    const { x, y, z } = this.occluders.beam, { centre, rounding } = this.screen;
    const away = this.screen.isParallel ? 0 : Math.min(
      Math.hypot(x - centre[0], y - centre[1], z - centre[2]),
      100 * Math.abs(centre[1]),
    );
    const margin = receiver.allowance + UNDER_A_FOOT * (rounding + ROUNDING * away);
    this.isWall = true;
    faces.setReceiver(receiver);
    this.addFace(margin, true);
    faces.flip();
    this.addFace(-margin, false);
  }

  /** Hides the part of a soft light's disc that is under the ground being lit. */
  addHorizon(receiver: Receiver): void {
    const { occluders, vector } = this, height = receiver.heightOf(occluders.light);
    if (height >= occluders.light.radius) return;
    occluders.startFace();
    occluders.addHalfSpace(
      CUT,
      vec3.negate(vector, receiver.normal) as Float64Array,
      vector,
      -height,
    );
  }

  private addDarkness(): void {
    const { occluders, vector, point } = this;
    occluders.startFace();
    vector.fill(0)[1] = 1;
    occluders.addHalfSpace(BEHIND, vector, point.fill(-1000 * ENDLESS));
  }

  private height(): number {
    return Faces.distance(this.faces.normal, this.faces.corners[0], this.occluders.light.position);
  }

  /**
   * A point has to be `margin` behind the face to be hidden. With `holdsLight`, a light in the
   * face's plane counts as in front of it. Says whether the light lies on the face.
   */
  private addFace(margin: number, holdsLight: boolean): boolean {
    const { faces, occluders, touch } = this, { radius, position } = occluders.light;
    const height = this.height(), isLamp = position[3] > 0;
    if (height < -Math.max(radius, touch)) return false;
    this.swell = faces.allowance / 4 + this.screen.rounding +
      ROUNDING * Math.min(vec3.distance(faces.corners[0], this.screen.centre), Math.abs(height));
    const isOnIt = isLamp && holdsLight && Math.abs(height) <= touch && this.isWithin(touch);
    if (radius > 0) {
      this.addPenumbra(margin, height);
      const wallsOff = this.isWall && isLamp && height > touch && height < radius &&
        this.isWithin(radius);
      if (wallsOff || isOnIt) this.addWalledOff(height, isOnIt);
    } else if (isOnIt) this.addTangentCone(margin);
    else if (height > touch) this.addPenumbra(margin, height);
    else if (!this.ground) this.addEdgeOn();
    return isOnIt;
  }

  /** Whether the light is over the face, or at most `reach` beyond each edge. */
  private isWithin(reach: number): boolean {
    for (let edge = 0; edge < this.faces.count; edge++) {
      if (this.faces.readEdge(edge) && this.insideEdge(edge) < -reach) return false;
    }
    return true;
  }

  private insideEdge(edge: number): number {
    const { inward, corners } = this.faces;
    return Faces.distance(inward, corners[edge], this.occluders.light.position);
  }

  private startBehind(margin: number): void {
    const { occluders, point, vector } = this, { normal, corners } = this.faces;
    vec3.negate(vector, normal);
    vec3.scaleAndAdd(point, corners[0], vector, margin);
    if (this.isWall) occluders.startFace();
    else occluders.startFace(corners, this.faces.count, 4 * this.swell);
    occluders.addHalfSpace(BEHIND, vector, point);
  }

  /** A point on the edge that was read last, moved out by the swell. */
  private onEdge(edge: number): Float64Array {
    const { corners, inward } = this.faces;
    return vec3.scaleAndAdd(this.point, corners[edge], inward, -this.swell) as Float64Array;
  }

  /** For a hard light it is the shadow itself. */
  private addPenumbra(margin: number, height: number): void {
    const { faces, occluders } = this;
    this.startBehind(margin);
    if (height < occluders.light.radius) {
      occluders.addHalfSpace(CUT, faces.normal, this.point, height);
    }
    this.addEdges();
  }

  private addEdges(): void {
    const { faces, occluders } = this;
    for (let edge = 0; edge < faces.count; edge++) {
      if (!faces.readEdge(edge) || this.isBuried(edge)) continue;
      occluders.addHalfSpace(EDGE, faces.along, this.onEdge(edge));
    }
  }

  /** No light passes under an edge that lies in the ground. */
  private isBuried(edge: number): boolean {
    const { ground } = this, { corners, count, inward } = this.faces;
    if (!ground || vec3.dot(ground.normal, inward) <= ROUNDING) return false;
    const level = vec3.dot(ground.normal, ground.origin) + ground.allowance + this.swell;
    return vec3.dot(ground.normal, corners[edge]) <= level &&
      vec3.dot(ground.normal, corners[(edge + 1) % count]) <= level;
  }

  /** It hides nothing, but pixels that it cuts through still have to go by their centres. */
  private addEdgeOn(): void {
    const { faces, occluders, point } = this, { normal, corners } = faces, margin = 4 * this.swell;
    this.startBehind(margin);
    occluders.addHalfSpace(
      BEHIND,
      normal,
      vec3.scaleAndAdd(point, corners[0], normal, margin) as Float64Array,
    );
    for (let edge = 0; edge < faces.count; edge++) {
      if (faces.readEdge(edge)) occluders.addHalfSpace(BEHIND, faces.inward, this.onEdge(edge));
    }
  }

  /** A light on a face loses all behind it, up to the edges that it lies on. */
  private addTangentCone(margin: number): void {
    const { faces, occluders } = this;
    this.startBehind(margin);
    for (let edge = 0; edge < faces.count; edge++) {
      if (!faces.readEdge(edge) || this.insideEdge(edge) > this.touch) continue;
      occluders.addHalfSpace(BEHIND, faces.inward, this.onEdge(edge));
    }
  }

  /** The part of a lamp's disc that lies in the face's shadow, as cast from the lamp's centre. */
  private addWalledOff(height: number, isOnIt: boolean): void {
    const { faces, occluders, vector, point } = this, { radius, position } = occluders.light;
    occluders.startFace();
    occluders.addHalfSpace(CUT, vec3.negate(vector, faces.normal) as Float64Array, point, -height);
    for (let edge = 0; edge < faces.count; edge++) {
      if (!faces.readEdge(edge) || this.insideEdge(edge) > (isOnIt ? this.touch : radius)) continue;
      if (isOnIt) vector.set(faces.inward);
      else {
        vec3.cross(vector, vec3.subtract(vector, position, faces.corners[edge]), faces.along);
        vec3.normalize(vector, vector);
      }
      // Neighbours overlap a little.
      occluders.addHalfSpace(CUT, vector, point, 0.001 * radius);
    }
  }
}
