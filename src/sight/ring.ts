import { FULL_TURN, xAt, zAt } from "../geometry/bearing.ts";
import { DOUBLE_EPSILON, ROUNDING } from "../constants.ts";
import type { Vector } from "../geometry/vector.ts";
import { grow } from "../grow.ts";
import { IdList } from "../id-list.ts";
import type { Horizon } from "./horizon.ts";
import { Prefixes } from "./prefixes.ts";

/** Doubles in a point: x and z from the source, and how far it may be off through rounding. */
const POINT = 3;
/** Radians. Only a point within a few allowances of the source has a wider blur. */
const WIDEST_SLIT = 0.05;

/** Turns a horizon into a polygon that has no slits, and corners only where its outline turns. */
export class Ring {
  private readonly result = new Prefixes(new Float32Array(0));
  /** For each span, the points at its start and its end. */
  private points: Float64Array = new Float64Array(0);
  /** For each point, the bearings that its rounding takes up as seen from the source. */
  private blurs: Float64Array = new Float64Array(0);
  private readonly spans = new IdList();
  private readonly corners = new IdList();

  empty(): Float32Array {
    return this.result.take(0);
  }

  /** World x, z pairs, valid until the next call. */
  trace(horizon: Horizon, source: Vector): Float32Array {
    this.placePoints(horizon);
    const { ids, count } = this.findCorners(this.closeSlits(horizon)), { points } = this;
    if (count < 3) return this.empty();
    const out = this.result.reserve(2 * count);
    for (let i = 0; i < count; i++) {
      out[2 * i] = source[0] + points[ids[i]];
      out[2 * i + 1] = source[2] + points[ids[i] + 1];
    }
    return this.result.take(2 * count);
  }

  private placePoints({ spanCount, starts, shown, lines }: Horizon): void {
    const points = this.points = grow(this.points, 2 * POINT * spanCount);
    const blurs = this.blurs = grow(this.blurs, 2 * spanCount);
    for (let i = 0; i < 2 * spanCount; i++) {
      const bearing = starts[(i + 1) >> 1], line = shown[i >> 1], allowance = lines[line + 2];
      const x = xAt(bearing), z = zAt(bearing), nearness = lines[line] * x + lines[line + 1] * z;
      const blur = allowance * nearness / Math.sqrt(x * x + z * z);
      points[POINT * i] = x / nearness;
      points[POINT * i + 1] = z / nearness;
      points[POINT * i + 2] = allowance + ROUNDING / nearness;
      // A point at the source itself has no bearing that could be off.
      blurs[i] = ROUNDING + (blur < WIDEST_SLIT ? blur : 0);
    }
  }

  /**
   * Things that touch let no sight between them, but rounding leaves a slit. So this lists the
   * spans without those that are no wider than the blur of their own ends, or of the end next to
   * them.
   */
  private closeSlits({ spanCount, starts }: Horizon): IdList {
    const { blurs } = this, kept = this.spans.clear(spanCount + 1), { ids } = kept;
    let widest = 0;
    for (let span = 1; span < spanCount; span++) {
      if (starts[span + 1] - starts[span] > starts[widest + 1] - starts[widest]) widest = span;
    }
    ids[kept.count++] = widest;
    // The widest comes once more at the end, to close the slits before it.
    for (let i = 1; i <= spanCount; i++) {
      const span = (widest + i) % spanCount, last = ids[kept.count - 1];
      const blur = Math.max(blurs[2 * last + 1], blurs[2 * span], blurs[2 * span + 1]);
      if (i < spanCount && turnBetween(starts[last + 1], starts[span + 1]) <= blur) continue;
      while (
        kept.count > 1 && turnBetween(starts[ids[kept.count - 1]], starts[span]) <= blurs[2 * span]
      ) kept.count--;
      if (i < spanCount) ids[kept.count++] = span;
    }
    return kept;
  }

  /**
   * Lists the places in `points` of the corners. A side goes on for as long as one line from its
   * corner passes all its points within their rounding. Each point narrows the slopes of such
   * lines.
   */
  private findCorners(spans: IdList): IdList {
    const { points } = this, corners = this.corners.clear(), count = 2 * spans.count;
    const first = this.findFurthest(spans);
    let corner = placeOf(spans, first), last = corner;
    // The side's direction, and so far its length and the slopes to that direction that are left.
    let alongX = 0, alongZ = 0, length = 0, least = 0, most = 0;
    corners.push(corner);
    for (let i = 1; i <= count; i++) {
      const next = placeOf(spans, (first + i) % count);
      const allowance = points[next + 2], apart = Math.max(allowance, points[last + 2]);
      const stepX = points[next] - points[last], stepZ = points[next + 1] - points[last + 1];
      if (stepX * stepX + stepZ * stepZ <= apart * apart) continue;
      const x = points[next] - points[corner], z = points[next + 1] - points[corner + 1];
      const ahead = x * alongX + z * alongZ, slope = (z * alongX - x * alongZ) / ahead;
      if (ahead > length && slope >= least && slope <= most) {
        length = ahead;
        least = Math.max(least, slope - allowance / ahead);
        most = Math.min(most, slope + allowance / ahead);
      } else {
        if (last !== corner) corners.push(corner = last);
        length = Math.sqrt(stepX * stepX + stepZ * stepZ);
        alongX = stepX / length;
        alongZ = stepZ / length;
        most = allowance / length + DOUBLE_EPSILON;
        least = -most;
      }
      last = next;
    }
    return corners;
  }

  /** The point that is furthest from the source is sure to be a corner. */
  private findFurthest(spans: IdList): number {
    const { points } = this;
    let furthest = 0;
    for (let i = 0, greatest = 0; i < 2 * spans.count; i++) {
      const at = placeOf(spans, i), squared = points[at] ** 2 + points[at + 1] ** 2;
      if (squared <= greatest) continue;
      greatest = squared;
      furthest = i;
    }
    return furthest;
  }
}

/** The place in `points` of one of the listed spans' ends, which are counted in order. */
function placeOf({ ids }: IdList, end: number): number {
  return POINT * (2 * ids[end >> 1] + (end & 1));
}

function turnBetween(from: number, to: number): number {
  return to >= from ? to - from : to + FULL_TURN - from;
}
