import { MESH_NODE, MESH_TRIANGLE } from "../gpu/pack-assets.ts";
import { BLOCKS_TEST } from "./blocks.ts";

/**
 * By a shape's name: the twin of its `intersect`. It offers `hit` the crossings of the ray `o + t·d`
 * in the shape's cube, where `o · d` is 0. `detail` is as in the record `Shape`.
 */
export const RAY_TESTS: Record<string, string> = {
  box: `
    vec3 inverted = reciprocal(d);
    vec3 near = -o * inverted - abs(inverted);
    vec3 far = -o * inverted + abs(inverted);
    float enter = max(near.x, max(near.y, near.z));
    float leave = min(far.x, min(far.y, far.z));
    if (enter <= leave) {
      hit = offer(hit, enter, -sign(inverted) * step(vec3(enter), near));
      hit = offer(hit, leave, sign(inverted) * step(far, vec3(leave)));
    }`,

  capsule: `
    float cap = detail.x;
    vec3 stretch = vec3(1.0, 1.0 / cap, 1.0);
    vec3 along = d * stretch;
    hit = offerWall(hit, o, d, 1.0 - cap);
    for (float end = -1.0; end < 2.0; end += 2.0) {
      vec3 start = (o - vec3(0.0, end * (1.0 - cap), 0.0)) * stretch;
      float shift = -dot(start, along) / dot(along, along);
      start += shift * along;
      vec2 t = roots(dot(along, along), 0.0, dot(start, start) - 1.0);
      for (int i = 0; i < 2; i++) {
        vec3 p = start + t[i] * along;
        if (p.y * end >= -SEAM && t[i] < FAR) { hit = offer(hit, shift + t[i], p * stretch); }
      }
    }`,

  cone: `
    float r = (1.0 - o.y) * 0.5;
    float dr = -0.5 * d.y;
    vec2 t = roots(dot(d.xz, d.xz) - dr * dr, dot(o.xz, d.xz) - r * dr, dot(o.xz, o.xz) - r * r);
    for (int i = 0; i < 2; i++) {
      float radius = r + t[i] * dr;
      vec3 p = o + t[i] * d;
      if (radius >= 0.0 && radius <= 1.0 + SEAM) { hit = offer(hit, t[i], vec3(p.x, radius * 0.5 + SEAM, p.z)); }
    }
    hit = offerCap(hit, o, d, -1.0, -1.0);`,

  cylinder: `
    hit = offerCap(hit, o, d, 1.0, 1.0);
    hit = offerCap(hit, o, d, -1.0, -1.0);
    hit = offerWall(hit, o, d, 1.0);`,

  disc: "hit = offerCap(hit, o, d, 0.0, 1.0);",

  sphere: `
    vec2 t = roots(dot(d, d), 0.0, dot(o, o) - 1.0);
    hit = offer(hit, t.x, o + t.x * d);
    hit = offer(hit, t.y, o + t.y * d);`,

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
    float low = max(hit.near * speed - shift, -1.01);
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
          hit = offer(hit, (s + shift) / speed, outward * press);
          stepsLeft = 0;
        }
        s = select(0.5 * (low + high), next, next > low && next < high);
        if (stepsLeft == 0) { break; }
      }
    }`,

  // The texels are those of `packMesh`.
  triangleMesh: `
    vec3 inverted = reciprocal(d);
    int nodeCount = int(detail.z);
    int next = 0;
    for (;;) {
      ivec2 leaf = ivec2(0);
      for (;;) {
        MeshNode node = loadMeshNode(int(detail.y) + ${MESH_NODE.texels} * next);
        bool meets = meetsBox(node.least, node.most, o, inverted, hit);
        next = select(next + 1, node.end, !meets && node.end > 0);
        // Without the branch, Mesa's llvmpipe overwrites it in lanes that have left the loop.
        if (meets && node.end < 0) { leaf = ivec2(node.firstTriangle, -node.end); }
        if (leaf.y > 0 || next >= nodeCount) { break; }
      }
      int at = int(detail.y) + ${MESH_NODE.texels} * nodeCount + ${MESH_TRIANGLE.texels} * leaf.x;
      for (;;) {
        MeshTriangle face = loadMeshTriangle(at);
        vec3 offset = o - face.corner;
        vec3 n = cross(face.toSecond, face.toThird);
        vec3 q = cross(offset, d);
        float facing = dot(n, d);
        vec3 uvt = vec3(-dot(q, face.toThird), dot(q, face.toSecond), -dot(n, offset)) / nonZero(facing);
        if (leaf.y > 0 && facing != 0.0 && min(uvt.x, uvt.y) >= -SEAM && uvt.x + uvt.y <= 1.0 + SEAM) {
          hit = offer(hit, uvt.z, n);
        }
        at += ${MESH_TRIANGLE.texels};
        leaf.y--;
        if (leaf.y <= 0) { break; }
      }
      if (next >= nodeCount || (hit.isFound && hit.anyWillDo)) { break; }
    }`,

  triangle: `
    vec3 p = crossHorizontal(o, d, 0.0);
    if (p.z >= -1.0 - SEAM && 2.0 * abs(p.x) + p.z <= 1.0 + SEAM) { hit = offer(hit, p.y, vec3(0.0, 1.0, 0.0)); }`,

  tube: "hit = offerWall(hit, o, d, 1.0);",

  cutout: `
    vec3 p = crossHorizontal(o, d, 0.0);
    if (isOpaque(p.xz, detail.yzw)) { hit = offer(hit, p.y, vec3(0.0, 1.0, 0.0)); }`,

  blocks: BLOCKS_TEST,
};
