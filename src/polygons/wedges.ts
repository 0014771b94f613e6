import { vec3 } from "gl-matrix";
import { ROUNDING } from "../constants.ts";
import type { PairProjection } from "../frame/pair-projection.ts";
import { vector } from "../geometry/vector.ts";
import type { Wedge } from "../geometry/wedges.ts";
import type { Clipper } from "./clipper.ts";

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
  // One float32 step.
  const swell = Math.max(caster.allowance, light.allowance) / 8;
  for (const normal of normals) {
    // A little wider than it is, so that it overlaps the wedge of the next box.
    const wider = normal.slice();
    for (const other of normals) vec3.scaleAndAdd(wider, wider, other, ROUNDING);
    const depth = vec3.dot(wider, offset) + swell;
    out.addLine(-vec3.dot(wider, axisX), -vec3.dot(wider, axisZ), depth);
  }
  // In quarters round the light's foot: float32 keeps an edge in place only near its corners.
  const u = vec3.dot(toX, offset), v = vec3.dot(toZ, offset);
  for (let quarter = 0; quarter < 4; quarter++) {
    // Two of the corners are at infinity, and the window cuts them off.
    const east = quarter & 1 ? 1 : -1, south = quarter & 2 ? 1 : -1;
    out.startPolygon(3).set([u, v, 1, 1, east, 0, 0, 1, 0, south, 0, 1]);
    out.addPolygon(3);
  }
  out.lineCount = lineCount;
}
