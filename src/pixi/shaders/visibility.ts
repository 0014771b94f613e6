/** Samples of a source's disc: the bits of a uvec4. They measure a straight edge to about 0.03. */
const SAMPLES = 128;

/** The twin of `LightMeter.look`. It needs `casters` and `lights`. */
export const visibility: string = `
// The light's solids are listed after the casters: they hold it, and do not exist for it.
bool holdsLight(int index, vec4 source) {
  for (int at = int(source.z); at < int(source.w); at++) {
    if (int(casters(at).x) == index) { return true; }
  }
  return false;
}

vec3 turnAbout(vec3 axis, vec2 turn, vec3 v) {
  return v * turn.x + cross(axis, v) * turn.y + axis * dot(axis, v) * (1.0 - turn.x);
}

// A row of a hinged shape's inverse pose, once it has turned to face the light as turnToFace does.
vec4 faceLight(vec4 row, int hinge, vec4 position) {
  vec3 pivot = casters(hinge).xyz;
  vec3 axis = casters(hinge + 1).xyz;
  vec3 sheet = casters(hinge + 2).xyz;
  vec3 towards = position.xyz - position.w * pivot;
  vec2 turn = vec2(dot(sheet, towards), dot(axis, cross(sheet, towards)));
  if (dot(turn, turn) == 0.0) { return row; }
  vec3 turned = turnAbout(axis, normalize(turn) * select(1.0, -1.0, turn.x < 0.0), row.xyz);
  return vec4(turned, row.w + dot(row.xyz - turned, pivot));
}

// Sample i of Vogel's sunflower. Those before 0 are the corners of an octagon round the disc.
vec2 onDisc(int i) {
  float angle = float(i) * select(2.3999632, 0.7853982, i < 0);
  return select(sqrt((float(i) + 0.5) / ${SAMPLES}.0), 1.0824, i < 0) * vec2(cos(angle), sin(angle));
}

float countBits(uvec4 bits) {
  uvec4 n = bits - ((bits >> uvec4(1u)) & uvec4(0x55555555u));
  n = (n & uvec4(0x33333333u)) + ((n >> uvec4(2u)) & uvec4(0x33333333u));
  n = (((n + (n >> uvec4(4u))) & uvec4(0x0f0f0f0fu)) * 0x01010101u) >> uvec4(24u);
  return float(n.x + n.y + n.z + n.w);
}

// The part of a light's disc that p sees. The caster "own" hides nothing.
float visibleFrom(vec3 p, int light, int own) {
  vec4 position = lights(light + 1);
  vec4 source = lights(light + 4);
  vec3 d = towardsLight(light, p);
  vec3 axis = normalize(d);
  vec3 right = source.x * normalize(cross(axis, select(vec3(0.0, 1.0, 0.0), vec3(1.0, 0.0, 0.0), abs(axis.y) > 0.9)));
  vec3 up = cross(axis, right);
  vec3 spread = sqrt(right * right + up * up);
  vec3 lowest = reciprocal(d - spread);
  vec3 highest = reciprocal(d + spread);
  float nearLight = position.w * clearance(p, position.xyz, lights(light + 5).x);
  vec2 whole = vec2(0.0, select(ENDLESS, 1.0, position.w > 0.0));
  int count = select(1, ${SAMPLES}, source.x > 0.0);
  uvec4 open = uvec4(0xffffffffu);
  anyWillDo = true;
  startCaster();
  for (;;) {
    int index = nextCaster(p, lowest, highest, whole);
    if (index < 0) { break; }
    int at = casterAt(index);
    vec4 traits = casters(at + 5);
    vec4 x = casters(at);
    vec4 y = casters(at + 1);
    vec4 z = casters(at + 2);
    if (traits.y > 0.0) {
      x = faceLight(x, int(traits.y), position);
      y = faceLight(y, int(traits.y), position);
      z = faceLight(z, int(traits.y), position);
    }
    vec3 o = apply(x, y, z, vec4(p, 1.0));
    vec3 middle = apply(x, y, z, vec4(d, 0.0));
    // A light on a receiver belongs to its front. Anything else that it touches lets it pass.
    vec2 range = whole;
    if (isReceiver(traits)) { middle.y += nearLight * length(y.xyz); }
    else { range.y -= nearLight / length(d); }
    vec3 across = apply(x, y, z, vec4(right, 0.0));
    vec3 down = apply(x, y, z, vec4(up, 0.0));
    vec3 width = sqrt(across * across + down * down);
    vec4 cube = casters(at + 3);
    bool near = beamMeetsBox(-cube.xyz, cube.xyz, o, reciprocal(middle - width), reciprocal(middle + width), range);
    if (!near || index == own || holdsLight(index, source)) { continue; }
    vec4 detail = casters(at + 4);
    // A convex shape that hides the octagon's corners hides all that lies between them.
    for (int i = select(0, -8, count > 1 && isConvex(traits)); i < count; i++) {
      uint bit = 1u << uint(i & 31);
      if (i >= 0 && (open[max(i, 0) / 32] & bit) == 0u) { continue; }
      vec2 spot = onDisc(i);
      if (!meets(int(cube.w), detail, o, middle + spot.x * across + spot.y * down, range)) {
        i = max(i, -1);
      } else if (i == -1 || count == 1) {
        return 0.0;
      } else if (i >= 0) {
        open[i / 32] &= ~bit;
      }
    }
    if ((open.x | open.y | open.z | open.w) == 0u) { break; }
  }
  return countBits(open) / ${SAMPLES}.0;
}`;
