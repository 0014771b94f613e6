// Positions are in pixels of the viewport, counted as gl_FragCoord counts them.

const HEAD = `#version 300 es
precision highp float;
precision highp int;
precision highp sampler2D;`;

const PLACE = `${HEAD}
in vec2 aVertexPosition;
uniform mat3 uToPixels;
uniform vec2 uSize;
uniform float uClipDepth;

// Leaves the clipping of what passes behind a perspective eye to the GPU.
void place(vec3 p) {
  gl_Position = vec4(2.0 * p.xy / uSize - p.z, uClipDepth * p.z, p.z);
}`;

export const BOX_VERTEX: string = `${PLACE}

void main() {
  place(uToPixels * vec3(aVertexPosition, 1.0));
}`;

/** Shadows reach a little past a receiver's edge, or snapping would light the seams between tiles. */
export const SHADOW_VERTEX: string = `${PLACE}
uniform vec2 uHalfSize;

const float BLEED_IN_PIXELS = 0.1;
// A fraction of the receiver's size. A vertex that was cut to its edge is this near to it in float32.
const float EDGE_EPSILON = 1e-6;

void main() {
  vec3 p = uToPixels * vec3(aVertexPosition, 1.0);
  vec2 side = sign(aVertexPosition) * step((1.0 - EDGE_EPSILON) * uHalfSize, abs(aVertexPosition));
  for (int i = 0; i < 2; i++) {
    vec2 along = normalize(uToPixels[i].xy * p.z - p.xy * uToPixels[i].z);
    p.xy += BLEED_IN_PIXELS * side[i] * along * p.z;
  }
  place(p);
}`;

/**
 * Writes the number of the nearest receiver. Edges and depth are worked out for each pixel, since
 * vertices snap to a grid, which would sink a rug into its floor and open cracks between tiles.
 */
export const OWNER: string = `${HEAD}
uniform mat3 uToReceiver;
uniform vec2 uHalfSize;
uniform vec3 uDepth;
uniform int uOwner;
out vec4 colour;

const float OVERLAP_IN_PIXELS = 0.01;

void main() {
  vec3 pixel = vec3(gl_FragCoord.xy, 1.0), p = uToReceiver * pixel;
  vec2 past = abs(p.xy) - uHalfSize * p.z, overlap = OVERLAP_IN_PIXELS * fwidth(p.xy);
  if (p.z <= 0.0 || any(greaterThan(past, overlap))) discard;
  gl_FragDepth = dot(uDepth, pixel);
  colour = vec4(ivec4(uOwner, uOwner >> 8, uOwner >> 16, 255) & 255) / 255.0;
}`;

const ON_RECEIVER = `${HEAD}
uniform sampler2D uOwners;
uniform int uOwner;
out vec4 colour;

bool isCovered() {
  ivec3 bytes = ivec3(255.0 * texelFetch(uOwners, ivec2(gl_FragCoord.xy), 0).rgb + 0.5);
  return (bytes.r | bytes.g << 8 | bytes.b << 16) != uOwner;
}`;

/** Only its depth counts, which keeps the light that is drawn next out of these pixels. */
export const SHADOW: string = `${ON_RECEIVER}

void main() {
  if (isCovered()) discard;
  colour = vec4(0.0);
}`;

/** One light's contribution. */
export const LIGHT: string = `${ON_RECEIVER}
uniform mat3 uToReceiver;
uniform mat3 uFromLight;
uniform vec4 uCone;
uniform float uInverseRange;
uniform vec3 uColour;

// At the horizon p.z is 0, and a light with no range would give 0 / 0.
const float DIVISOR_EPSILON = 1e-30;

void main() {
  if (isCovered()) discard;
  vec3 p = uToReceiver * vec3(gl_FragCoord.xy, 1.0), way = uFromLight * p;
  float t = min(1.0, length(way) * uInverseRange / max(p.z, DIVISOR_EPSILON));
  float falloff = (1.0 - t * t) * (1.0 - t * t), inCone = step(uCone.w * length(way), dot(way, uCone.xyz));
  colour = vec4(min(uColour * falloff * inCone, 1.0), 0.0);
}`;

/**
 * Under multiply blending this scales an opaque target by the factor. Over a transparent one it
 * leaves translucent black, where the plain factor would leave an opaque sheet.
 */
export const SHADE: string = `${HEAD}
uniform sampler2D uOwners;
uniform sampler2D uLight;
uniform vec2 uCorner;
uniform vec3 uAmbient;
uniform float uAlpha;
out vec4 colour;

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy - uCorner);
  if (texelFetch(uOwners, pixel, 0).a == 0.0) discard;
  vec3 factor = mix(uAmbient, vec3(1.0), min(texelFetch(uLight, pixel, 0).rgb, 1.0));
  float least = min(factor.r, min(factor.g, factor.b));
  colour = uAlpha * vec4(factor - least, 1.0 - least);
}`;
