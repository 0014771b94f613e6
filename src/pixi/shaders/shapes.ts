/** By a shape's name: its `intersect`, as the body of `void hit(vec3 o, vec3 d, vec4 detail)`. */
export const RAY_TESTS: Record<string, string> = {
  box: `
    vec3 inverted = reciprocal(d);
    vec3 near = -o * inverted - abs(inverted);
    vec3 far = -o * inverted + abs(inverted);
    float enter = max(near.x, max(near.y, near.z));
    float leave = min(far.x, min(far.y, far.z));
    if (enter <= leave) {
      offer(enter, -sign(inverted) * step(vec3(enter), near));
      offer(leave, sign(inverted) * step(far, vec3(leave)));
    }`,

  capsule: `
    float cap = detail.x;
    vec3 stretch = vec3(1.0, 1.0 / cap, 1.0);
    vec3 along = d * stretch;
    offerWall(o, d, 1.0 - cap);
    for (float end = -1.0; end < 2.0; end += 2.0) {
      vec3 start = (o - vec3(0.0, end * (1.0 - cap), 0.0)) * stretch;
      float shift = -dot(start, along) / dot(along, along);
      start += shift * along;
      vec2 t = roots(dot(along, along), 0.0, dot(start, start) - 1.0);
      for (int i = 0; i < 2; i++) {
        vec3 p = start + t[i] * along;
        if (p.y * end >= -SEAM && t[i] < FAR) { offer(shift + t[i], p * stretch); }
      }
    }`,

  cone: `
    float r = (1.0 - o.y) * 0.5;
    float dr = -0.5 * d.y;
    vec2 t = roots(dot(d.xz, d.xz) - dr * dr, dot(o.xz, d.xz) - r * dr, dot(o.xz, o.xz) - r * r);
    for (int i = 0; i < 2; i++) {
      float radius = r + t[i] * dr;
      vec3 p = o + t[i] * d;
      if (radius >= 0.0 && radius <= 1.0 + SEAM) { offer(t[i], vec3(p.x, radius * 0.5 + SEAM, p.z)); }
    }
    offerCap(o, d, -1.0, -1.0);`,

  cylinder: `
    offerCap(o, d, 1.0, 1.0);
    offerCap(o, d, -1.0, -1.0);
    offerWall(o, d, 1.0);`,

  disc: "offerCap(o, d, 0.0, 1.0);",

  sphere: `
    vec2 t = roots(dot(d, d), 0.0, dot(o, o) - 1.0);
    offer(t.x, o + t.x * d);
    offer(t.y, o + t.y * d);`,

  torus: `
    float tube = detail.x;
    float ring = 1.0 - tube;
    vec3 press = vec3(1.0, tube, 1.0);
    float speed = length(d * press);
    vec3 along = d * press / speed;
    float shift = -dot(o * press, along);
    vec3 start = o * press + shift * along;
    float third = (dot(start, start) - tube * tube + ring * ring * (2.0 * along.y * along.y - 1.0)) / 3.0;
    float constantTerm = ring * ring * start.y * along.y;
    float excess = constantTerm * constantTerm + third * third * third;
    vec4 turns = vec4(1.01);
    if (excess >= 0.0) {
      vec2 cubes = vec2(sqrt(excess), -sqrt(excess)) - constantTerm;
      turns.x = dot(sign(cubes), pow(abs(cubes) + 1e-30, vec2(1.0 / 3.0)));
    } else {
      float size = sqrt(-third);
      float angle = acos(clamp(constantTerm / (third * size), -1.0, 1.0)) / 3.0;
      turns = vec4(2.0 * size * cos(angle + vec3(2.0943951, 4.1887902, 0.0)), 1.01);
    }
    // Between two turns lies one root at most. The first after the span's start is all that counts.
    float low = max(span.x * speed - shift, -1.01);
    turns = min(max(turns, vec4(low)), vec4(1.01));
    vec4 x = start.x + turns * along.x;
    vec4 y = start.y + turns * along.y;
    vec4 z = start.z + turns * along.z;
    vec4 aside = sqrt(x * x + z * z) - ring;
    vec3 first = start + low * along;
    bool inside = length(vec2(length(first.xz) - ring, first.y)) < tube;
    vec4 crosses = abs(step(aside * aside + y * y, vec4(tube * tube)) - float(inside));
    float high = least4(turns + 3.0 * (1.0 - crosses));
    if (high < 1.5 && low < 1.0) {
      // Newton's method on the distance from the ring, kept between low and high.
      float s = 0.5 * (low + high);
      int stepsLeft = 24;
      for (;;) {
        vec3 p = start + s * along;
        vec3 outward = p - ring * vec3(p.x, 0.0, p.z) * inversesqrt(max(dot(p.xz, p.xz), 1e-30));
        float gap = length(outward) - tube;
        if ((gap < 0.0) == inside) { low = s; } else { high = s; }
        float next = s - gap * (gap + tube) / nonZero(dot(outward, along));
        stepsLeft--;
        if (abs(gap) < 3e-7 || stepsLeft == 0) {
          offer((s + shift) / speed, outward * press);
          stepsLeft = 0;
        }
        s = select(0.5 * (low + high), next, next > low && next < high);
        if (stepsLeft == 0) { break; }
      }
    }`,

  // The texels' layout is `AssetTable`'s.
  triangleMesh: `
    vec3 inverted = reciprocal(d);
    int base = int(detail.y);
    int node = 0;
    // Each loop breaks at its end, and only the last of them tests triangles; see common.ts.
    for (;;) {
      ivec2 leaf = ivec2(0);
      for (;;) {
        vec4 least = asset(base + 2 * node);
        vec4 most = asset(base + 2 * node + 1);
        bool meets = meetsBox(least.xyz, most.xyz, o, inverted, span);
        node = select(node + 1, int(least.w), !meets && least.w > 0.0);
        // Without the branch, Mesa's llvmpipe overwrites it in lanes that have left the loop.
        if (meets && least.w < 0.0) { leaf = ivec2(int(most.w), int(-least.w)); }
        if (leaf.y > 0 || node >= int(detail.z)) { break; }
      }
      int at = base + 2 * int(detail.z) + 3 * leaf.x;
      for (;;) {
        vec3 offset = o - asset(at).xyz;
        vec3 ab = asset(at + 1).xyz;
        vec3 ac = asset(at + 2).xyz;
        vec3 n = cross(ab, ac);
        vec3 q = cross(offset, d);
        float facing = dot(n, d);
        vec3 hit = vec3(-dot(q, ac), dot(q, ab), -dot(n, offset)) / nonZero(facing);
        if (leaf.y > 0 && facing != 0.0 && min(hit.x, hit.y) >= -SEAM && hit.x + hit.y <= 1.0 + SEAM) {
          offer(hit.z, n);
        }
        at += 3;
        leaf.y--;
        if (leaf.y <= 0) { break; }
      }
      if (node >= int(detail.z) || (found && anyWillDo)) { break; }
    }`,

  triangle: `
    vec3 p = crossLevel(o, d, 0.0);
    if (p.z >= -1.0 - SEAM && 2.0 * abs(p.x) + p.z <= 1.0 + SEAM) { offer(p.y, vec3(0.0, 1.0, 0.0)); }`,

  tube: "offerWall(o, d, 1.0);",

  cutout: `
    vec3 p = crossLevel(o, d, 0.0);
    if (isOpaque(p.xz, detail.yzw)) { offer(p.y, vec3(0.0, 1.0, 0.0)); }`,
};
