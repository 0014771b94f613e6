import type { Code } from "../gpu/drawing.ts";
import { common } from "./common.ts";

/** A convex polygon, given as `firstTwo` and `lastTwo` of its four corners. Two may be alike. */
export const convex: Code = [
  common,
  `
// In pixels. A shorter edge has no direction to speak of.
const float SHORTEST_EDGE = 0.002;

// Its corners, measured from the first; and its edges' inward normals, 0 for an edge of no length.
struct Convex { vec4 x; vec4 y; vec4 inwardX; vec4 inwardY; vec4 lengths; float twiceArea; };

Convex convexOf(vec4 firstTwo, vec4 lastTwo) {
  vec4 x = vec4(firstTwo.xz, lastTwo.xz) - firstTwo.x;
  vec4 y = vec4(firstTwo.yw, lastTwo.yw) - firstTwo.y;
  vec4 alongX = x.yzwx - x;
  vec4 alongY = y.yzwx - y;
  vec4 lengths = sqrt(alongX * alongX + alongY * alongY);
  float twiceArea = x.z * (y.w - y.y) - y.z * (x.w - x.y);
  vec4 scale = sign(twiceArea) * step(vec4(SHORTEST_EDGE), lengths) / max(lengths, vec4(SHORTEST_EDGE));
  return Convex(x, y, -alongY * scale, alongX * scale, lengths, abs(twiceArea));
}`,
];

/** `placeAround` gives a corner of a quad that covers every pixel with a sample within `swell` of it. */
export const placeAround: Code = [
  convex,
  `
vec2 placeAround(vec4 firstTwo, vec4 lastTwo, vec2 corner, float swell) {
  Convex shape = convexOf(firstTwo, lastTwo);
  float reach = 0.5 + swell;
  int longest = 0;
  for (int i = 1; i < 4; i++) {
    if (shape.lengths[i] > shape.lengths[longest]) { longest = i; }
  }
  // An edge of no length takes the mean of its neighbours' normals.
  vec4 isPoint = step(shape.lengths, vec4(SHORTEST_EDGE));
  vec4 x = shape.inwardX + isPoint * (shape.inwardX.wxyz + shape.inwardX.yzwx);
  vec4 y = shape.inwardY + isPoint * (shape.inwardY.wxyz + shape.inwardY.yzwx);
  vec4 sizes = sqrt(x * x + y * y);
  x /= max(sizes, vec4(0.1));
  y /= max(sizes, vec4(0.1));
  float bluntness = least4(min(1.0 + x * x.wxyz + y * y.wxyz, 2.0 * sizes));
  if (bluntness > 0.2 && shape.twiceArea > 2.0 * shape.lengths[longest]) {
    int i = int(abs(3.0 * corner.y - corner.x));
    int before = (i + 3) & 3;
    vec2 mitre = vec2(x[i] + x[before], y[i] + y[before]) / (1.0 + x[i] * x[before] + y[i] * y[before]);
    return firstTwo.xy + vec2(shape.x[i], shape.y[i]) - (reach + 0.1) * mitre;
  }
  // Where mitres would be too long, a rectangle along the longest edge serves.
  int next = (longest + 1) & 3;
  vec2 edge = vec2(shape.x[next] - shape.x[longest], shape.y[next] - shape.y[longest]);
  vec2 axis = edge / max(shape.lengths[longest], TINY);
  vec2 side = 2.0 * corner - 1.0;
  vec2 offset = side * (reach + vec2(
    most4(side.x * (axis.x * shape.x + axis.y * shape.y)),
    most4(side.y * (axis.x * shape.y - axis.y * shape.x))));
  return firstTwo.xy + offset.x * axis + offset.y * vec2(-axis.y, axis.x);
}`,
];
