import { describe, expect, it } from "vitest";
import { toWgsl } from "../../src/pixi/gpu/wgsl.ts";

const squeezed = (text: string): string => text.replace(/\s+/g, "");
const inFunction = (body: string): string => `void f(float p, vec4 q) {\n  ${body}\n}`;

function expectRespelt(glsl: string, wgsl: string): void {
  expect(squeezed(toWgsl(glsl))).toBe(squeezed(wgsl));
}

describe("toWgsl", () => {
  it("tells constants, globals and locals apart, however they are laid out", () => {
    expectRespelt(
      "  const float FAR = 1e+30; ivec2 cell = ivec2(0); // a comment?\nuint f() {\nuint n = 0x0fu; return n; }",
      `const FAR: f32 = 1e+30; var<private> cell: vec2i = vec2i(0);
       fn f() -> u32 { var n: u32 = 0x0fu; return n; }`,
    );
  });

  it("respells structs as fields, parameters, results, globals and locals", () => {
    expectRespelt(
      `struct Ray { vec3 start; float reach; };
       struct Hit { Ray ray; bool isFound; };
       Hit last;
       Hit trace(Ray ray) { Hit hit = Hit(ray, false); hit.ray.start.x += 1.0; return hit; }`,
      `struct Ray { start: vec3f, reach: f32 }
       struct Hit { ray: Ray, isFound: bool }
       var<private> last: Hit;
       fn trace(ray: Ray) -> Hit { var hit: Hit = Hit(ray, false); hit.ray.start.x += 1.0; return hit; }`,
    );
  });

  it("keeps loops and branches", () => {
    const rest =
      "if (i == 1) { continue; } else if (i >= 2 && (p < 0.0 || p > 1.0)) { discard; } else { return; }";
    expectRespelt(
      inFunction(`for (int i = 0; i < 4; i++) { ${rest} } for (;;) { break; } while (true) {}`),
      `fn f(p: f32, q: vec4f) {
         for (var i: i32 = 0; i < 4; i++) { ${rest} } for (;;) { break; } while (true) {} }`,
    );
  });

  it.each([
    ["atan(p, 1.0) + atan(max(p, 1.0))", "atan2(p, 1.0) + atan(max(p, 1.0))"],
    ["inversesqrt(intBitsToFloat(1 << 23u))", "inverseSqrt(bitcast<f32>(1 << 23u))"],
    ["texelFetch(aTexture, ivec2(q.xy), 0).x", "textureLoad(aTexture, vec2i(q.xy), 0).x"],
    ["textureLod(aTexture, q.xy, 0.0).x", "textureSampleLevel(aTexture, aSampler, q.xy, 0.0).x"],
    ["uSize[int(p)] + up.uSize", "uniforms.uSize[i32(p)] + up.uSize"],
  ])("respells %s", (glsl, wgsl) => {
    expectRespelt(
      inFunction(`float x = ${glsl};`),
      `fn f(p: f32, q: vec4f) { var x: f32 = ${wgsl}; }`,
    );
  });

  it("keeps two minus signs apart", () => {
    expect(toWgsl("const float A = 1.0 - -2.0;")).toMatch(/- +- *2/);
  });

  it.each([
    ["float x = p > 0.0 ? 1.0 : 2.0;", "select(no, yes, condition)"],
    ["float x = 1.0, y = 2.0;", "one variable"],
    ["float x;", "needs a value"],
    ["float x[2];", "no arrays"],
    ["if (p > 0.0) return;", "braces"],
    ["p = 1.0;", 'parameter "p"'],
    ["q.x += 1.0;", 'parameter "q"'],
    ["vec4 v = q; v.xy = q.zw;", "several components"],
    ["float x = mod(p, 2.0);", 'no function "mod"'],
    ["float x = toString(p);", 'no function "toString"'],
    ["bvec2 x = q;", 'no type "bvec2"'],
    ["vec4 target = q;", '"target" is reserved'],
    ["float half = 0.5;", '"half" is reserved'],
    ["bool x = p > 0.0 && p < 1.0 || p > 2.0;", "needs brackets"],
    ["int i = 0; ++i;", "follow its variable"],
    ["int i = 0; int j = i++;", 'expects ";"'],
    ["do { } while (true);", 'no "do"'],
    ["#define A 1", '"#"'],
  ])("refuses %s, and quotes the line", (line, reason) => {
    expect(() => toWgsl(inFunction(line))).toThrow(reason);
    expect(() => toWgsl(inFunction(line))).toThrow(`): ${line}`);
  });

  it.each([
    ["void f(out float x) {}", 'no "out" parameters'],
    ["void f(float x) {} void f(int x) {}", "defined twice"],
    ["void f() { g(); } void g() {}", 'no function "g"'],
    ["struct A { float filter; };", '"filter" is reserved'],
    ["uniform vec4 uSize;", 'no type "uniform"'],
    ["void f() { if (true) {", 'expects ";"'],
  ])("refuses %s", (text, reason) => {
    expect(() => toWgsl(text)).toThrow(reason);
  });
});
