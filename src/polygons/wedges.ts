import { vec3 } from "gl-matrix";
import { ROUNDING } from "../constants.ts";
import type { PairProjection } from "../frame/pair-projection.ts";
import { vector } from "../geometry/vector.ts";
import type { Wedge } from "../shapes/shape.ts";
import { type Clipper, CORNER } from "./clipper.ts";

/**
 * Adds the shadow of a wedge of the caster whose tip is the light. Seen from a light on it a face has
 * no area, so its shadow is made from its plane: all of the receiver that lies behind that.
 */
export function addWedge(out: Clipper, projection: PairProjection, wedge: Wedge): void {
  const { caster, light, receiver } = projection, { origin, axisX, axisZ, toX, toZ } = receiver;
  const { lineCount } = out, offset = vec3.subtract(vector(), light.position, origin);
  const normals = wedge.map((normal) => {
    caster.normal.set(normal);
    caster.normalToWorld();
    return caster.normal.slice();
  });
  for (const normal of normals) {
    // A little wider than it is, so that it overlaps the wedge of the next box.
    const wider = normal.slice();
    for (const other of normals) vec3.scaleAndAdd(wider, wider, other, ROUNDING);
    const depth = vec3.dot(wider, offset) + Math.max(caster.allowance, light.allowance) / 8;
    out.addLine(-vec3.dot(wider, axisX), -vec3.dot(wider, axisZ), depth);
  }
  // In quarters round the light's foot: float32 keeps an edge in place only near its corners.
  const u = vec3.dot(toX, offset), v = vec3.dot(toZ, offset);
  const far = 4 * (projection.reach + caster.greatestAllowance / ROUNDING);
  const farU = receiver.halfWidth < Infinity
    ? 2 * receiver.halfWidth + Math.abs(u)
    : far * vec3.length(toX);
  const farV = receiver.halfDepth < Infinity
    ? 2 * receiver.halfDepth + Math.abs(v)
    : far * vec3.length(toZ);
  for (let quarter = 0; quarter < 4; quarter++) {
    const corners = out.startPolygon(4);
    for (let i = 0; i < 4; i++) {
      corners[CORNER * i] = i === 0 || i === 3 ? u : quarter & 1 ? u + farU : u - farU;
      corners[CORNER * i + 1] = i < 2 ? v : quarter & 2 ? v + farV : v - farV;
      corners[CORNER * i + 2] = corners[CORNER * i + 3] = 1;
    }
    out.addPolygon(4);
  }
  out.lineCount = lineCount;
}
