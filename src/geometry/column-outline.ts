import { GENTLE_PERSPECTIVE } from "../constants.ts";
import { ONE_ELLIPSE, ONE_POINT, type Outline, STEEP } from "./outline.ts";

const GENTLE_SQUARED = GENTLE_PERSPECTIVE * GENTLE_PERSPECTIVE;

/**
 * The outline of the cube's cylinder, or with `pointed` of its cone. Tuned: `addSpheroid`,
 * the tangents and `addPoint` share their terms here, which takes a seventh off a frame of solids.
 */
export function outlineColumn(out: Outline, pointed: boolean): void {
  const { numbers, convergence } = out;
  let { at } = out;
  // From the base's centre, which lands at (u, v), an offset d lands (p·d, q·d) / (1 - s·d) away.
  const scale = 1 / (1 - convergence * (out.h0 - out.hy)), toS = convergence * scale;
  const u = (out.u0 - out.uy) * scale, v = (out.v0 - out.vy) * scale;
  const sx = out.hx * toS, sy = out.hy * toS, sz = out.hz * toS;
  // The square of the fraction by which depth from the light varies across the base.
  const tilt = sx * sx + sz * sz;
  const px = out.ux * scale + u * sx, py = out.uy * scale + u * sy, pz = out.uz * scale + u * sz;
  const qx = out.vx * scale + v * sx, qy = out.vy * scale + v * sy, qz = out.vz * scale + v * sz;
  let gain = 1 / (1 - tilt), du = (px * sx + pz * sz) * gain, dv = (qx * sx + qz * sz) * gain;
  numbers[at++] = u + du;
  numbers[at++] = v + dv;
  numbers[at++] = (px * px + pz * pz) * gain + du * du;
  numbers[at++] = (px * qx + pz * qz) * gain + du * dv;
  numbers[at++] = (qx * qx + qz * qz) * gain + dv * dv;

  const topW = 1 - 2 * sy, rise = 2 / topW, topU = py * rise, topV = qy * rise;
  let form = tilt > GENTLE_SQUARED ? STEEP : 0;
  if (pointed) {
    numbers[at++] = u + topU;
    numbers[at++] = v + topV;
    form += ONE_ELLIPSE + ONE_POINT;
  } else {
    const ax = px + topU * sx, az = pz + topU * sz, bx = qx + topV * sx, bz = qz + topV * sz;
    gain = 1 / (topW * topW - tilt);
    du = (ax * sx + az * sz) * gain;
    dv = (bx * sx + bz * sz) * gain;
    numbers[at++] = u + topU + du;
    numbers[at++] = v + topV + dv;
    numbers[at++] = (ax * ax + az * az) * gain + du * du;
    numbers[at++] = (ax * bx + az * bz) * gain + du * dv;
    numbers[at++] = (bx * bx + bz * bz) * gain + dv * dv;
    form = (tilt > GENTLE_SQUARED * topW * topW ? STEEP : form) + 2 * ONE_ELLIPSE;
  }

  // The light is the homogeneous offset p × q. A cone's grazing planes pass through the apex, so
  // there it is moved along its line to the apex until it is in the base's plane.
  const x = py * qz - pz * qy, y = pz * qx - px * qz, z = px * qy - py * qx;
  const w = sx * x + sy * y + sz * z - (pointed ? y / 2 : 0), squared = x * x + z * z;
  if (squared > w * w) {
    // The two tangent points, as homogeneous offsets whose w is `squared`.
    const across = Math.sqrt(squared - w * w), x1 = x * w - z * across, z1 = z * w + x * across;
    const x2 = x * w + z * across, z2 = z * w - x * across;
    const u1 = px * x1 + pz * z1, v1 = qx * x1 + qz * z1, w1 = squared - sx * x1 - sz * z1;
    const u2 = px * x2 + pz * z2, v2 = qx * x2 + qz * z2, w2 = squared - sx * x2 - sz * z2;
    const first = 1 / w1, last = 1 / w2;
    numbers[at++] = u + u1 * first;
    numbers[at++] = v + v1 * first;
    if (!pointed) {
      const up = 2 * squared, second = 1 / (w1 - sy * up), third = 1 / (w2 - sy * up);
      numbers[at++] = u + (u1 + py * up) * second;
      numbers[at++] = v + (v1 + qy * up) * second;
      numbers[at++] = u + (u2 + py * up) * third;
      numbers[at++] = v + (v2 + qy * up) * third;
    }
    numbers[at++] = u + u2 * last;
    numbers[at++] = v + v2 * last;
    form += (pointed ? 2 : 4) * ONE_POINT;
  }
  out.at = at;
  out.form = form;
}
