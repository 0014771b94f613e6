// Solids as seen from a point on them, where only directions matter.
import { type ReadonlyVec3, vec3 } from "gl-matrix";
import { ANGLE_EPSILON } from "../constants.ts";

/** The directions that lie behind all of some faces, given by their normals. With none, all do. */
export type Wedge = number[][];

/** For a point that lies on nothing, as nearly all do. */
export const NO_WEDGES: readonly Wedge[] = [];
/** For a point inside a solid. */
export const INSIDE_WEDGES: readonly Wedge[] = [[]];

// Radians. A test direction is tilted off a plane, and turned off an edge within that plane. Each
// angle is far greater than the one before, so that it decides only what that one leaves open.
const TILT = 10 * ANGLE_EPSILON;
const TURN = 10 * TILT;

/** One unit normal for each plane in which the wedges have a face. Their normals are of unit length. */
function planesOf(wedges: readonly Wedge[]): number[][] {
  const planes: number[][] = [];
  for (const normal of wedges.flat()) {
    if (!planes.some((plane) => areParallel(plane, normal))) planes.push(normal);
  }
  return planes;
}

/** The normals of those faces that have the wedges on one side and none of them on the other. */
export function outerFacesOf(wedges: readonly Wedge[]): number[][] {
  const planes = planesOf(wedges);
  return planes.flatMap((normal) => {
    const sectors = sectorsOf(normal, planes);
    return [normal, normal.map((x) => 0 - x)].filter((outwards) =>
      sectors.some((along) =>
        isSolidBeside(wedges, along, outwards, -1) && !isSolidBeside(wedges, along, outwards, 1)
      )
    );
  });
}

/** Whether a wedge lies in front of (`side` 1) or behind (-1) a unit direction along a plane. */
export function isSolidBeside(
  wedges: readonly Wedge[],
  along: ReadonlyVec3,
  normal: ReadonlyVec3,
  side: number,
): boolean {
  return wedges.some((wedge) =>
    wedge.every((face) =>
      vec3.dot(face, along) + side * TILT * vec3.dot(face, normal) <= ANGLE_EPSILON
    )
  );
}

/** For unit vectors. */
export function areAlike(a: ReadonlyVec3, b: ReadonlyVec3): boolean {
  return vec3.dot(a, b) > 0 && areParallel(a, b);
}

function areParallel(a: ReadonlyVec3, b: ReadonlyVec3): boolean {
  return 1 - vec3.dot(a, b) ** 2 <= ANGLE_EPSILON ** 2;
}

/** A direction in each of the sectors into which the other planes cut one plane. */
function sectorsOf(normal: number[], planes: number[][]): number[][] {
  if (planes.length === 1) return [[0, 0, 0]];
  return planes.filter((other) => other !== normal).flatMap((other) => {
    const edge = vec3.cross([0, 0, 0], normal, other) as number[];
    const aside = vec3.cross([0, 0, 0], normal, vec3.normalize(edge, edge));
    return [1, -1].map((sign) => edge.map((x, i) => sign * (x + TURN * aside[i])));
  });
}
