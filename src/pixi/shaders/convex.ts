/**
 * For a quad whose texels `firstTwo` and `lastTwo` are the corners of a convex polygon, of which two
 * may be alike. `placeRound` covers every pixel that has a sample within `swell` of it.
 */
export const convex = `
// From the first corner. The edges' inward normals are 0 where an edge has no length.
vec4 cornersX = vec4(0.0);
vec4 cornersY = vec4(0.0);
vec4 inwardX = vec4(0.0);
vec4 inwardY = vec4(0.0);
// The longest edge's direction, and the polygon's thickness across it.
vec3 longest = vec3(0.0);

void measureEdges() {
  cornersX = vec4(firstTwo.xz, lastTwo.xz) - firstTwo.x;
  cornersY = vec4(firstTwo.yw, lastTwo.yw) - firstTwo.y;
  vec4 alongX = cornersX.yzwx - cornersX;
  vec4 alongY = cornersY.yzwx - cornersY;
  vec4 lengths = sqrt(alongX * alongX + alongY * alongY);
  float twiceArea = cornersX.z * (cornersY.w - cornersY.y) - cornersY.z * (cornersX.w - cornersX.y);
  vec4 scale = sign(twiceArea) * step(vec4(0.002), lengths) / max(lengths, vec4(0.002));
  inwardX = -alongY * scale;
  inwardY = alongX * scale;
  longest = vec3(1e-10, 0.0, 1e-10);
  for (int i = 0; i < 4; i++) {
    if (lengths[i] > longest.z) { longest = vec3(alongX[i], alongY[i], lengths[i]); }
  }
  longest = vec3(longest.xy, abs(twiceArea)) / longest.z;
}

// A rectangle along the longest edge serves where mitres would be too long.
vec2 placeRound(vec2 corner, float swell) {
  float reach = 0.5 + swell;
  vec4 isPoint = step(inwardX * inwardX + inwardY * inwardY, vec4(0.5));
  vec4 x = inwardX + isPoint * (inwardX.wxyz + inwardX.yzwx);
  vec4 y = inwardY + isPoint * (inwardY.wxyz + inwardY.yzwx);
  vec4 lengths = sqrt(x * x + y * y);
  x /= max(lengths, vec4(0.1));
  y /= max(lengths, vec4(0.1));
  vec4 bluntness = min(1.0 + x * x.wxyz + y * y.wxyz, 2.0 * lengths);
  if (min(min(bluntness.x, bluntness.y), min(bluntness.z, bluntness.w)) > 0.2 && longest.z > 2.0) {
    int i = int(abs(3.0 * corner.y - corner.x));
    int before = (i + 3) & 3;
    vec2 mitre = vec2(x[i] + x[before], y[i] + y[before]) / (1.0 + x[i] * x[before] + y[i] * y[before]);
    return firstTwo.xy + vec2(cornersX[i], cornersY[i]) - (reach + 0.1) * mitre;
  }
  vec2 side = 2.0 * corner - 1.0;
  vec4 along = side.x * (longest.x * cornersX + longest.y * cornersY);
  vec4 across = side.y * (longest.x * cornersY - longest.y * cornersX);
  vec2 furthest = max(max(vec2(along.x, across.x), vec2(along.y, across.y)), max(vec2(along.z, across.z), vec2(along.w, across.w)));
  vec2 offset = side * (furthest + reach);
  return firstTwo.xy + offset.x * longest.xy + offset.y * vec2(-longest.y, longest.x);
}`;
