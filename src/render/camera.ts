import { mat4, vec3 } from "gl-matrix";
import {
  checkKeys,
  checkNumber,
  checkNumbers,
  checkVector,
  complaint,
  NOT_NEGATIVE,
  POSITIVE,
  type Rule,
  show,
} from "../checks.ts";
import { ROUNDING } from "../constants.ts";
import { type Vector, vector } from "../geometry/vector.ts";
import type { WritableNumbers } from "../queries/queries.ts";

type Triple = [number, number, number];

/** Maps the world to pixels, with y down. A camera never changes: to move one, make another. */
export interface Camera {
  /**
   * `[px, py, depth]` for a world point. Depth is a world length that grows away from the viewer,
   * and is negative behind a perspective eye.
   */
  project<T extends WritableNumbers = Triple>(x: number, y: number, z: number, out?: T): T;
  /**
   * The world ray through a pixel position, with a direction of unit length. It starts at the eye
   * or, for a parallel camera, at y = 100,000.
   */
  ray(px: number, py: number): { origin: Triple; direction: Triple };
}

/** What the views need to know of a camera. */
export interface Lens {
  /** Column-major. It takes (x, y, z, 1) to (px·w, py·w, ·, w), with w > 0 in front. */
  readonly matrix: Float64Array;
  /** The eye as a homogeneous point: for a parallel camera, the unit vector towards it and 0. */
  readonly eye: Float64Array;
  /** The pixel position p gives the world vector `corner + p.x·perX + p.y·perY`. It is a ray's
   * direction in perspective, and a ray's point at y = 0 otherwise. */
  readonly corner: Float64Array;
  readonly perX: Float64Array;
  readonly perY: Float64Array;
  /** The horizontal unit vector that runs to the right on the screen. */
  readonly right: Float64Array;
  /** Pixels to a world unit; 1 in perspective. */
  readonly scale: number;
}

const LENS = Symbol.for("bitecs-shadows.lens");
export const PARALLEL_RAY_START = 100_000;
/** World lengths. The depth given to a point that has none, so that it can be divided by. */
const DEPTH_EPSILON = 1e-20;
const FIELD_OF_VIEW: Rule = {
  min: ROUNDING,
  max: Math.PI - ROUNDING,
  wanted: "between 0 and π radians",
};

/**
 * The view of a top-down game: `px = scale·x` and `py = scale·(z - lift·y)`, plus `origin`, which is
 * the pixel of the world's origin. `scale` and `lift` are 1 by default.
 */
export function topDownCamera(
  options: { scale?: number; lift?: number; origin?: Vector } = {},
): Camera {
  checkKeys("topDownCamera: options", options, ["scale", "lift", "origin"]);
  const { lift = 1 } = options;
  checkNumber("topDownCamera: lift", lift, NOT_NEGATIVE);
  return parallelCamera("topDownCamera", options, [1, 0, 0], [0, -lift, 1]);
}

/**
 * The view of an isometric game: `px = scale·(x - z)` and `py = scale·(ratio·(x + z) - y)`, plus
 * `origin`, which is the pixel of the world's origin. `ratio` is a tile's height over its width, 0.5
 * by default. `scale` is 1 by default.
 */
export function isometricCamera(
  options: { scale?: number; ratio?: number; origin?: Vector } = {},
): Camera {
  checkKeys("isometricCamera: options", options, ["scale", "ratio", "origin"]);
  const { ratio = 0.5 } = options;
  checkNumber("isometricCamera: ratio", ratio, POSITIVE);
  return parallelCamera("isometricCamera", options, [1, 0, -1], [ratio, -1, ratio]);
}

/**
 * A view from the world point `eye` to `target`, with y up, on a picture of `width` by `height`
 * pixels. `fov` is the vertical angle in radians, π/4 by default.
 */
export function perspectiveCamera(
  options: { eye: Vector; target: Vector; fov?: number; width: number; height: number },
): Camera {
  const call = "perspectiveCamera";
  checkKeys(`${call}: options`, options, ["eye", "target", "fov", "width", "height"]);
  const { fov = Math.PI / 4 } = options, eye = checkVector(`${call}: eye`, options.eye, 3);
  const target = checkVector(`${call}: target`, options.target, 3);
  const centreX = checkNumber(`${call}: width`, options.width, POSITIVE) / 2;
  const centreY = checkNumber(`${call}: height`, options.height, POSITIVE) / 2;
  const focus = centreY / Math.tan(checkNumber(`${call}: fov`, fov, FIELD_OF_VIEW) / 2);
  const forward = vec3.normalize(vector(), vec3.subtract(vector(), target, eye));
  if (vec3.length(forward) === 0) {
    throw new RangeError(`${call}: eye and target must differ, but both are ${show(eye)}`);
  }
  // Straight down there is no horizontal direction to go by, so x runs to the right as on a map.
  const right = Float64Array.of(-forward[2], 0, forward[0]);
  if (vec3.length(right) < ROUNDING * ROUNDING) right[0] = 1;
  vec3.normalize(right, right);
  const down = vec3.cross(vector(), forward, right);
  const sum = (a: number, b: number, c: number): Float64Array =>
    right.map((_, i) => a * right[i] + b * down[i] + c * forward[i]);
  const row = (v: Float64Array): number[] => [...v, -vec3.dot(v, eye)], depth = row(sum(0, 0, 1));
  return cameraOf({
    matrix: fromRows(row(sum(focus, 0, centreX)), row(sum(0, focus, centreY)), depth, depth),
    eye: Float64Array.of(...eye, 1),
    corner: sum(-centreX / focus, -centreY / focus, 1),
    perX: sum(1 / focus, 0, 0),
    perY: sum(0, 1 / focus, 0),
    right,
    scale: 1,
  });
}

export function lensOf(name: string, camera: unknown): Lens {
  const lens = (camera as { [LENS]?: Lens } | undefined)?.[LENS];
  if (lens) return lens;
  throw new TypeError(
    complaint(name, "a topDownCamera, isometricCamera or perspectiveCamera", camera),
  );
}

/** `across` and `down` give px and py from a world point, before scale and origin. */
function parallelCamera(
  call: string,
  { scale = 1, origin = [0, 0] }: { scale?: number; origin?: Vector },
  across: Triple,
  down: Triple,
): Camera {
  checkNumber(`${call}: scale`, scale, POSITIVE);
  const [left, top] = checkVector(`${call}: origin`, origin, 2);
  const forward = vec3.normalize(vector(), vec3.cross(vector(), across, down));
  // The inverse of the mapping on the plane y = 0.
  const area = scale * (across[0] * down[2] - across[2] * down[0]);
  const perX = Float64Array.of(down[2] / area, 0, -down[0] / area);
  const perY = Float64Array.of(-across[2] / area, 0, across[0] / area);
  const row = (v: Triple, offset: number): number[] => [...v.map((x) => scale * x), offset];
  return cameraOf({
    matrix: fromRows(row(across, left), row(down, top), [...forward, 0], [0, 0, 0, 1]),
    eye: Float64Array.of(-forward[0], -forward[1], -forward[2], 0),
    corner: perX.map((x, i) => -left * x - top * perY[i]),
    perX,
    perY,
    right: Float64Array.from(vec3.normalize(vector(), across)),
    scale,
  });
}

function fromRows(...rows: number[][]): Float64Array {
  const matrix = Float64Array.from(rows.flat());
  mat4.transpose(matrix, matrix);
  return matrix;
}

function cameraOf(lens: Lens): Camera {
  const { matrix: m, eye, corner, perX, perY } = lens;
  const camera: Camera = {
    project<T extends WritableNumbers>(x: number, y: number, z: number, out?: T): T {
      if (!(Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z))) {
        checkNumbers("camera.project", { x, y, z });
      }
      const result: WritableNumbers = out ?? [0, 0, 0];
      // A point in the plane of the eye lands far away, but not at infinity.
      const w = m[3] * x + m[7] * y + m[11] * z + m[15] || DEPTH_EPSILON;
      result[0] = (m[0] * x + m[4] * y + m[8] * z + m[12]) / w;
      result[1] = (m[1] * x + m[5] * y + m[9] * z + m[13]) / w;
      result[2] = m[2] * x + m[6] * y + m[10] * z + m[14];
      return result as T;
    },

    ray(px, py) {
      if (!(Number.isFinite(px) && Number.isFinite(py))) checkNumbers("camera.ray", { px, py });
      const x = corner[0] + px * perX[0] + py * perY[0],
        y = corner[1] + px * perX[1] + py * perY[1];
      const z = corner[2] + px * perX[2] + py * perY[2];
      if (eye[3] === 0) {
        const back = PARALLEL_RAY_START / eye[1];
        return {
          origin: [x + back * eye[0], PARALLEL_RAY_START, z + back * eye[2]],
          direction: [0 - eye[0], 0 - eye[1], 0 - eye[2]],
        };
      }
      const length = Math.sqrt(x * x + y * y + z * z);
      return { origin: [eye[0], eye[1], eye[2]], direction: [x / length, y / length, z / length] };
    },
  };
  return Object.defineProperty(camera, LENS, { value: lens });
}
