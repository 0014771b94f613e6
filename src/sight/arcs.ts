import { ANGLE_EPSILON, MIN_SEGMENTS, ROUNDING } from "../constants.ts";
import type { Wedge } from "../geometry/wedges.ts";
import type { Mount } from "../scene/mounts.ts";
import { ALL_ROUND, type Source } from "../scene/source.ts";
import { Edge, type Horizon } from "./horizon.ts";

const TURN = 2 * Math.PI;
/** A world length that no float32 tells from 0. An arc of this radius shuts its directions. */
const AT_THE_SOURCE = 2 ** -200;

/** Adds to a horizon the limits that go by direction alone: a range, a field, and a mount. */
export class Arcs {
  private readonly horizon: Horizon;
  private readonly segments: number;
  private readonly edge = new Edge();
  /**
   * The next arc: the angle from +x of its middle, half the angle that it spans, and its radius.
   */
  private middle = 0;
  private half = 0;
  private radius = 0;

  constructor(horizon: Horizon, segments: number) {
    this.horizon = horizon;
    this.segments = segments;
  }

  /**
   * Shuts what is outside an eye's field, and what leads straight into a solid that the source is
   * on.
   */
  shut(source: Source, { solid, allowance }: Mount): void {
    this.radius = AT_THE_SOURCE;
    // Even at the origin, where nothing is rounded, all of such an arc is one corner.
    this.edge.allowance = allowance + 2 * AT_THE_SOURCE;
    this.spanField(source);
    this.middle += Math.PI;
    this.half = Math.PI - this.half;
    this.add(MIN_SEGMENTS);
    for (let i = 0; i < solid.length; i++) {
      this.spanWedge(solid[i]);
      this.add(MIN_SEGMENTS);
    }
  }

  /** Ends the field at a range. */
  close(source: Source, { range }: { range: number }): void {
    this.radius = range;
    this.edge.allowance = 0;
    this.spanField(source);
    this.add(this.segments);
  }

  private spanField({ isEye, cosAngle, axis }: Source): void {
    let half = isEye && cosAngle > ALL_ROUND ? Math.acos(cosAngle) : Math.PI;
    // No float32 is a right angle, but a field of half a turn should have a straight back.
    if (Math.abs(half - Math.PI / 2) < ROUNDING) half = Math.PI / 2;
    // An eye that faces straight up or down has every horizontal ray at a right angle to its axis.
    if (axis[0] === 0 && axis[2] === 0) half = half < Math.PI / 2 ? 0 : Math.PI;
    this.middle = half < Math.PI ? Math.atan2(axis[2], axis[0]) : Math.PI;
    this.half = half;
  }

  /**
   * Each face leaves the half turn behind it. A source sees along a top, but not along an
   * underside.
   */
  private spanWedge(wedge: Wedge): void {
    this.middle = 0;
    this.half = Math.PI;
    for (let i = 0; i < wedge.length; i++) {
      const normal = wedge[i], behind = Math.atan2(-normal[2], -normal[0]);
      if (Math.abs(normal[0]) + Math.abs(normal[2]) <= ANGLE_EPSILON) {
        if (normal[1] > 0) this.half = 0;
        continue;
      }
      if (this.half === Math.PI) this.middle = behind;
      const offset = behind - this.middle - TURN * Math.round((behind - this.middle) / TURN);
      const low = Math.max(-this.half, offset - Math.PI / 2);
      const high = Math.min(this.half, offset + Math.PI / 2);
      this.middle += (low + high) / 2;
      this.half = Math.max(0, (high - low) / 2);
    }
  }

  /** With so many edges to a full circle. */
  private add(segments: number): void {
    const { edge, horizon, middle, half, radius } = this;
    // A quarter of the circle has a quarter of its edges, though float32 rounds that angle up.
    const steps = Math.ceil(segments * half / Math.PI * (1 - ROUNDING));
    const cos = Math.cos(2 * half / steps), sin = Math.sin(2 * half / steps);
    let x = radius * Math.cos(middle - half), z = radius * Math.sin(middle - half);
    for (let step = 0; step < steps; step++) {
      const nextX = cos * x - sin * z, nextZ = sin * x + cos * z;
      edge.setEnds(x, z, nextX, nextZ);
      horizon.add(edge);
      x = nextX;
      z = nextZ;
    }
  }
}
