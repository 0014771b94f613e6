import { RECEIVER } from "../tables/receiver-table.ts";
import type { Drawing } from "../gpu/program.ts";
import { rays, walk, wholeScreen } from "./rays.ts";

/** Reads `ReceiverTable`. */
export const receivers: string = `
int receiverAt(int index) { return 2 * int(uReceivers.x) + ${RECEIVER} * index; }

float distanceTo(vec4 plane, vec3 o, vec3 d) {
  return -dot(plane, vec4(o, 1.0)) / dot(plane.xyz, d);
}

vec3 pointOn(vec4 plane, vec2 pixel) {
  vec3 o = startOf(pixel);
  vec3 d = headingOf(pixel);
  vec3 p = o + distanceTo(plane, o, d) * d;
  return p - dot(plane, vec4(p, 1.0)) * plane.xyz;
}

// The nearest receiver so far, how far it is, and within what distance another counts as level.
int seen = -1;
float seenAt = 0.0;
float seenTie = 0.0;

// In one plane a front is seen before a back, and then as Receiver.liesOver says.
bool winsTie(int at, int other, vec3 d) {
  bool front = dot(receivers(at).xyz, d) < 0.0;
  if (front != (dot(receivers(other).xyz, d) < 0.0)) { return front; }
  float area = receivers(at + 3).w;
  float otherArea = receivers(other + 3).w;
  if (area != otherArea) { return area < otherArea; }
  return receivers(at + 4).w > receivers(other + 4).w;
}

bool lookAtReceiver(int index, vec3 o, vec3 d) {
  int at = receiverAt(index);
  vec4 plane = receivers(at);
  float t = distanceTo(plane, o, d);
  if (!(t > uSize.z && t < ENDLESS)) { return false; }
  vec4 p = vec4(o + t * d, 1.0);
  vec4 size = receivers(at + 3);
  float slack = size.z + ROUNDING * most3(abs(o) + abs(p.xyz));
  for (int axis = 0; axis < 2; axis++) {
    if (size[axis] < FAR) {
      vec4 along = receivers(at + 1 + axis);
      if (abs(dot(along, p)) > size[axis] + slack * most3(abs(along.xyz))) { return false; }
    }
  }
  float tie = slack / abs(dot(plane.xyz, d));
  if (seen >= 0) {
    if (abs(t - seenAt) <= max(tie, seenTie)) {
      if (!winsTie(at, receiverAt(seen), d)) { return false; }
    } else if (t > seenAt) { return false; }
  }
  seen = index;
  seenAt = t;
  seenTie = tie;
  return true;
}`;

/** Reads the image that `findGround` draws. */
export const ground = `
int groundAt(vec2 pixel) {
  return int(dot(round(grounds(pixel).rgb * 255.0), vec3(1.0, 256.0, 65536.0))) - 1;
}`;

/** Finds the receiver that each pixel shows. It needs no depth buffer, so nothing can flicker. */
export const findGround: Drawing = {
  quads: wholeScreen,
  shade: `${rays}${receivers}${walk("Receiver", "receivers", "uReceivers")}
vec4 shade(vec2 pixel, int item) {
  vec3 o = startOf(pixel);
  vec3 d = headingOf(pixel);
  vec3 inverted = reciprocal(d);
  startReceiver();
  for (;;) {
    int index = nextReceiver(o, inverted, inverted, vec2(uSize.z, ENDLESS));
    if (index < 0) { break; }
    lookAtReceiver(index, o, d);
  }
  int code = seen + 1;
  return vec4(float(code & 255), float((code >> 8u) & 255), float(code >> 16u), 0.0) / 255.0;
}`,
};

/** Applies the receiver formula. `paint` defines `vec4 paint(vec3 brightness, int receiver)`. */
function showGround(paint: string): Drawing {
  return {
    quads: wholeScreen,
    shade: `${rays}${receivers}${ground}${paint}
vec4 colourOf(int index, vec2 pixel) {
  if (index < 0) { return vec4(0.0); }
  return paint(mix(uAmbient.rgb, vec3(1.0), min(shares(pixel).rgb, vec3(1.0))), index);
}

bool areLevel(int first, int second) {
  if (min(first, second) < 0) { return false; }
  vec4 a = receivers(receiverAt(first));
  vec4 b = receivers(receiverAt(second));
  float slack = receivers(receiverAt(first) + 3).z + receivers(receiverAt(second) + 3).z;
  return dot(a.xyz, b.xyz) > 0.9999 && abs(a.w - b.w) <= slack + ROUNDING * abs(a.w);
}

// On an edge, a pixel's light includes shadows on the part of its receiver that is hidden. So this
// finds the neighbour that lies furthest into a receiver's plane.
vec2 deepInto(int index, vec2 pixel, vec2 otherwise) {
  vec2 inner = pixel;
  for (int i = 1; i < 5; i++) {
    if (areLevel(index, groundAt(neighbourOf(pixel, i)))) { inner += neighbourOf(vec2(0.0), i); }
  }
  return select(otherwise, inner, areLevel(index, groundAt(inner)));
}

vec4 shade(vec2 pixel, int item) {
  int here = groundAt(pixel);
  bool atEdge = false;
  for (int i = 1; i < 5; i++) { atEdge = atEdge || groundAt(neighbourOf(pixel, i)) != here; }
  if (!atEdge) { return colourOf(here, pixel); }
  // Each quarter of the pixel takes its light from a neighbour that shows the same receiver.
  vec4 sum = vec4(0.0);
  for (int quarter = 0; quarter < 4; quarter++) {
    vec2 spot = quarterOf(pixel, quarter);
    vec2 lender = pixel;
    seen = -1;
    for (int i = 0; i < 5; i++) {
      int index = groundAt(neighbourOf(pixel, i));
      if (index >= 0 && lookAtReceiver(index, startOf(spot), headingOf(spot))) {
        lender = neighbourOf(pixel, i);
      }
    }
    sum += colourOf(seen, deepInto(seen, pixel, lender));
  }
  return 0.25 * sum;
}`,
  };
}

/**
 * For the multiply blend, which gives beneath × (colour + 1 - alpha). The grey part of the
 * darkening goes into alpha, so that over nothing light stays clear and shadow is translucent.
 */
export const darkenGround: Drawing = showGround(`
vec4 paint(vec3 brightness, int index) {
  return vec4(brightness - least3(brightness), 1.0 - least3(brightness)) * uTint.a;
}`);

export const paintGround: Drawing = showGround(`
vec4 paint(vec3 brightness, int index) {
  return vec4(min(receivers(receiverAt(index) + 4).rgb * brightness, vec3(1.0)), 1.0) * uTint;
}`);
