// Where lamps and eyes are, and how far they reach.
import { vec3 } from "gl-matrix";
import { perpendiculars, type Vector, vector } from "../../geometry/vector.ts";
import { ALL_ROUND, type Source } from "../../scene/source.ts";
import { addPolyline, faint, HAIRLINE, type Pen } from "./pen.ts";

/** Edges to a whole circle. */
const SEGMENTS = 64;
/** Lines from a spot's tip to the end of its cone. */
const CONE_LINES = 4;

/** A line from a source down to the floor at height `floor`, with a dot where it stands. */
export function addStalk(pen: Pen, { position }: Source, floor: number, colour: Vector): void {
  const foot = [position[0], floor, position[2]];
  pen.addLine(position, foot, HAIRLINE, colour);
  pen.addDot(foot, 2, colour);
}

/**
 * What a source reaches of the floor: a circle, or an eye's sector of it. One that does not reach the
 * floor gets it at its own height. `horizon` stands in for a range that has no end.
 */
export function addRange(
  pen: Pen,
  source: Source,
  floor: number,
  horizon: number,
  colour: Vector,
): void {
  const { position, axis, range, cosAngle, isEye } = source, height = Math.abs(position[1] - floor);
  const centre = [position[0], range > height ? floor : position[1], position[2]];
  const radius = range > height ? Math.sqrt(range * range - height * height) : range;
  const isSector = isEye && cosAngle !== ALL_ROUND;
  const middle = Math.atan2(axis[2], axis[0]), half = isSector ? Math.acos(cosAngle) : Math.PI;
  const steps = Math.max(1, Math.ceil(SEGMENTS * half / Math.PI));
  const length = radius < Infinity ? radius : horizon;
  const arc = Array.from({ length: steps + 1 }, (_, i) => {
    const angle = middle + half * (2 * i / steps - 1);
    return [centre[0] + length * Math.cos(angle), centre[1], centre[2] + length * Math.sin(angle)];
  });
  if (radius < Infinity) addPolyline(pen, arc, colour);
  if (isSector) addPolyline(pen, [arc[0], centre, arc[steps]], colour);
}

/** A spot's cone, which ends at its range or on the floor. */
export function addCone(
  pen: Pen,
  source: Source,
  floor: number,
  horizon: number,
  colour: Vector,
): void {
  const { position, axis, range, cosAngle } = source, sinAngle = Math.sqrt(1 - cosAngle * cosAngle);
  const across = vector(), up = vector(), height = position[1] - floor;
  perpendiculars(axis, across, up);
  const rim = Array.from({ length: SEGMENTS + 1 }, (_, i) => {
    const turn = 2 * Math.PI * i / SEGMENTS, ray = vector();
    vec3.scale(ray, axis, cosAngle);
    vec3.scaleAndAdd(ray, ray, across, sinAngle * Math.cos(turn));
    vec3.scaleAndAdd(ray, ray, up, sinAngle * Math.sin(turn));
    const toFloor = height > 0 && ray[1] < 0 ? -height / ray[1] : Infinity;
    return vec3.scaleAndAdd(
      ray,
      position,
      ray,
      Math.min(toFloor, range < Infinity ? range : horizon),
    );
  });
  addPolyline(pen, rim, colour);
  for (let i = 0; i < SEGMENTS; i += SEGMENTS / CONE_LINES) {
    pen.addLine(position, rim[i], HAIRLINE, faint(colour));
  }
}
