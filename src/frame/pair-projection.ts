import { vec3 } from "gl-matrix";
import { HORIZON_EPSILON, ROUNDING } from "../constants.ts";
import { Outline } from "../geometry/outline.ts";
import { POSE } from "../geometry/pose.ts";
import { Projection } from "../geometry/projection.ts";
import { magnitude } from "../geometry/vector.ts";
import { Caster, INSIDE, ON_SURFACE } from "../scene/caster.ts";
import { BALL, BOUND, PANEL } from "../scene/casters.ts";
import { Light } from "../scene/light.ts";
import type { Source } from "../scene/source.ts";
import { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import { Span } from "../shapes/shape.ts";

// A caster's placement between the plane and the light's height. The last three are bits.
/** None of it is between the two, or it holds the light. It casts nothing. */
export const ABSENT = -1;
/** All of it is between the two. */
export const CLEAR = 0;
/** It reaches under the plane. */
export const SUNK = 1;
/** It reaches the light's height, so its shadow has no end. */
export const ENDLESS = 2;
/** It has been moved off a light that sits on it. */
const NUDGED = 4;

/** Allowances by which a caster is moved off a light that sits on it. */
const CLEARANCE = 4;
/** An endless receiver casts as a rectangle this many times larger than all that matters. */
const STAND_IN = 1000;

/** One light and one receiver, and a caster at a time between them. */
export class PairProjection {
  light: Source = new Light();
  receiver: Receiver = new Receiver();
  readonly world: Projection = new Projection();
  /** The projection from the cube of the caster that entered last. */
  readonly local: Outline = new Outline();
  /** That caster. Its pose and inverse are only there after `caster.load`. */
  readonly caster: Caster = new Caster();
  /** Heights up to this count as in the plane, for that caster. */
  allowance = 0;
  readonly reach: number;
  private readonly scene: Scene;
  private readonly span = new Span();
  private readonly plane = new Float64Array(4);

  constructor(scene: Scene, reach: number) {
    this.scene = scene;
    this.reach = reach;
  }

  set(light: Source, receiver: Receiver): void {
    this.light = light;
    this.receiver = receiver;
    receiver.project(light, this.world);
  }

  /** Sets `local` up for a caster, and returns its placement. */
  enter(id: number): number {
    const { caster, local } = this, { casters } = this.scene, shape = casters.shapes[id]!;
    if (casters.traits[id] & (BALL | PANEL) || shape.hinged || shape.isLevel) {
      return this.enterExactly(id);
    }
    local.setLocal(this.world, casters.poses, POSE * id);
    // The usual case needs only the cube: it rests on the plane or floats, well under the light.
    const half = local.rise();
    const high = local.h0 + half, least = ROUNDING * casters.bounds[BOUND * id + 3];
    if (
      local.h0 - half < -least || 1 - high * local.convergence < HORIZON_EPSILON ||
      local.h0 <= this.receiver.allowance
    ) {
      return this.enterExactly(id);
    }
    caster.shape = shape;
    caster.detail = casters.details[id];
    caster.asset = casters.assets[id];
    this.allowance = least;
    return CLEAR;
  }

  /** Whether the shadow of the caster that entered lies wholly beyond one of the receiver's edges. */
  missesReceiver(): boolean {
    const { local, span, caster, receiver, plane } = this;
    for (let edge = 0; edge < 4; edge++) {
      if ((edge < 2 ? receiver.halfWidth : receiver.halfDepth) === Infinity) continue;
      local.findEdgePlane(plane, 0, receiver, edge);
      span.set(plane[0], plane[1], plane[2]);
      const centre = plane[3];
      const cube = Math.abs(span.x) + Math.abs(span.y) + Math.abs(span.z);
      if (centre > cube) continue;
      if (centre + cube <= 0) return true;
      span.lowEnough = Infinity;
      span.highEnough = -centre;
      caster.shape.extent(span, caster);
      if (centre + span.high <= 0) return true;
    }
    return false;
  }

  /**
   * Widens the cube in `local`, for a caster that is loaded, so that its shadow overlaps its
   * neighbours'. One that does not reach under the plane is raised so that it still does not.
   */
  swell(placement: number): void {
    // So near the light, a hair more would hide a wide angle.
    if (placement & NUDGED) return;
    const { local, world } = this, { swell } = this.caster;
    const x = Math.abs(local.hx), y = Math.abs(local.hy), z = Math.abs(local.hz);
    // How far the cube reaches under its centre, before and after.
    const before = x + y + z, after = before + x * swell[0] + y * swell[1] + z * swell[2];
    local.widen(swell);
    const lift = placement & SUNK ? 0 : Math.max(0, after - Math.max(before, local.h0));
    local.u0 += lift * (world.ux * world.hx + world.uy * world.hy + world.uz * world.hz);
    local.v0 += lift * (world.vx * world.hx + world.vy * world.hy + world.vz * world.hz);
    local.h0 += lift;
  }

  private enterExactly(id: number): number {
    const { caster, local, span, light, receiver } = this, { casters } = this.scene;
    const other = casters.receiverOf(id);
    if (other === receiver) return ABSENT;
    caster.load(casters, id, light);
    if (other) caster.allowance = other.allowance;
    const allowance = this.allowance = Math.max(caster.allowance, receiver.allowance);
    const place = other ? this.locateOn(other) : caster.locate(light);
    if (place === INSIDE) return ABSENT;
    const lightAllowance = Math.max(allowance, light.allowance);
    // Seen from a light on it, a face has no area, though it hides half the world.
    const isNudged = place === ON_SURFACE && (other !== undefined || !caster.shape.wedgesAt);
    if (isNudged) {
      for (let i = 0; i < 3; i++) {
        caster.pose[9 + i] -= CLEARANCE * lightAllowance * caster.normal[i];
      }
    }
    const endless = other?.area === Infinity;
    if (other && endless) this.stretchStandIn(other);
    local.setLocal(this.world, caster.pose, 0);
    // Rounding tilts parallel planes a little, and far enough out they would cross.
    if (other && endless && areParallel(other, receiver)) local.hx = local.hz = 0;

    span.set(local.hx, local.hy, local.hz);
    const ceiling = 1 / local.convergence - lightAllowance;
    const top = local.h0 + local.rise();
    span.lowEnough = -allowance - local.h0;
    span.highEnough = (top < ceiling ? allowance : Math.max(allowance, ceiling)) - local.h0;
    caster.shape.extent(span, caster);
    const low = local.h0 + span.low, high = local.h0 + span.high;
    if (high <= allowance || low >= ceiling) return ABSENT;
    return (low < -allowance ? SUNK : CLEAR) | (isNudged ? NUDGED : CLEAR) |
      (high >= ceiling || endless || place === ON_SURFACE ? ENDLESS : CLEAR);
  }

  /** A light in a receiver's plane belongs to its front. */
  private locateOn(other: Receiver): number | undefined {
    const { light } = this;
    if (light.position[3] === 0 || Math.abs(other.heightOf(light)) > other.allowanceFor(light)) {
      return undefined;
    }
    this.caster.normal.set(other.normal);
    return ON_SURFACE;
  }

  private stretchStandIn(other: Receiver): void {
    const { pose } = this.caster, { light, receiver } = this;
    const scene = magnitude(other.origin) + magnitude(light.position) +
      receiver.allowance / ROUNDING;
    const size = STAND_IN * (this.reach + scene);
    for (let at = 0; at <= 6; at += 6) {
      if ((at === 0 ? other.halfWidth : other.halfDepth) < Infinity) continue;
      const scale = size / magnitude(at === 0 ? other.axisX : other.axisZ);
      for (let i = at; i < at + 3; i++) pose[i] *= scale;
    }
  }
}

function areParallel(a: Receiver, b: Receiver): boolean {
  return 1 - vec3.dot(a.normal, b.normal) ** 2 < ROUNDING * ROUNDING;
}
