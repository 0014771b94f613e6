import { MESH_NODE, MESH_TRIANGLE } from "../gpu/pack-assets.ts";
import { BLOCKS_TEST } from "./blocks.ts";

/** In place of a cap's height. */
const NO_CAP = 2;

/**
 * These shapes share the test `quadric`, and have this as their `detail`: a and c of their side
 * x² + z² + a·y² + c = 0, and the heights of their bottom and top caps. A cone's y counts from its tip.
 */
export const QUADRICS: Record<string, readonly [number, number, number, number] | undefined> = {
  sphere: [1, -1, NO_CAP, NO_CAP],
  cylinder: [0, -1, -1, 1],
  tube: [0, -1, NO_CAP, NO_CAP],
  cone: [-0.25, 0, -1, NO_CAP],
  disc: [0, 1, NO_CAP, 0],
};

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

  // Its lower end, its side and its upper end. Each is measured from the ray's nearest point, as o is.
  capsule: `
    float cap = detail.x;
    float part = -1.0;
    for (;;) {
      vec3 stretch = vec3(1.0, select(1.0 / cap, 1.0, part == 0.0), 1.0);
      vec3 along = d * stretch;
      vec3 start = (o - vec3(0.0, part * (1.0 - cap), 0.0)) * stretch;
      float shift = -dot(start, along) / dot(along, along);
      vec2 heights = select(vec2(min(part, 0.0), max(part, 0.0)), vec2(cap - 1.0, 1.0 - cap), part == 0.0);
      Hit found = offerSide(shifted(hit, -shift), start + shift * along, along, vec2(abs(part), -1.0), heights);
      if (found.t < hit.t - shift) { hit = offer(hit, found.t + shift, found.normal * stretch); }
      part += 1.0;
      if (part > 1.0) { break; }
    }`,

  quadric: `
    float tip = float(detail.x < 0.0);
    hit = offerSide(hit, o - vec3(0.0, tip, 0.0), d, detail.xy, vec2(-1.0, 1.0) - tip);
    hit = offerCap(hit, o, d, detail.z, -1.0);
    hit = offerCap(hit, o, d, detail.w, 1.0);`,

  torus: `
    float tube = detail.x;
    float ring = 1.0 - tube;
    vec3 press = vec3(1.0, tube, 1.0);
    float speed = length(d * press);
    vec3 along = d * press / speed;
    float shift = -dot(o * press, along);
    vec3 start = o * press + shift * along;
    // The quartic along the ray turns where s³ + p·s + q = 0. Newton's method finds an outer root of that.
    float p = dot(start, start) - tube * tube + ring * ring * (2.0 * along.y * along.y - 1.0);
    float q = 2.0 * ring * ring * start.y * along.y;
    float outer = select(2.0, -2.0, q > 0.0);
    for (;;) {
      float change = ((outer * outer + p) * outer + q) / max(3.0 * outer * outer + p, SEAM);
      outer -= change;
      if (!(change * outer > SEAM * abs(outer))) { break; }
    }
    float excess = -3.0 * outer * outer - 4.0 * p;
    vec2 others = select(vec2(outer), 0.5 * (vec2(-1.0, 1.0) * sqrt(max(excess, 0.0)) - outer), excess > 0.0);
    vec4 turns = vec4(select(vec3(others, outer), vec3(outer, others), q > 0.0), 1.01);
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
        vec3 point = start + s * along;
        vec3 outward = point - ring * unit(vec3(point.x, 0.0, point.z));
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
    hit = offer(hit, select(FAR, p.y, max(-p.z, 2.0 * abs(p.x) + p.z) <= 1.0 + SEAM), vec3(0.0, 1.0, 0.0));`,

  cutout: `
    vec3 p = crossHorizontal(o, d, 0.0);
    if (isOpaque(p.xz, detail.yzw)) { hit = offer(hit, p.y, vec3(0.0, 1.0, 0.0)); }`,

  blocks: BLOCKS_TEST,
};
