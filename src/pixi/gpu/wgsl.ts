// Shaders are written once, in the part of GLSL ES 3.00 that differs from WGSL only in spelling:
//
// - one variable to a declaration, always with a value; no structs, arrays or `out` parameters;
// - braces round every branch, and `select(no, yes, condition)` in place of `?:`;
// - no writing to a parameter or to several components at once;
// - vectors for all arguments of `min`, `max` and `clamp` if one is a vector.

const TYPES: Record<string, string> = {
  bool: "bool",
  float: "f32",
  int: "i32",
  uint: "u32",
  vec2: "vec2f",
  vec3: "vec3f",
  vec4: "vec4f",
  ivec2: "vec2i",
  ivec4: "vec4i",
  uvec4: "vec4u",
};
const TYPE = Object.keys(TYPES).join("|");

/** Functions and globals have to start at the beginning of their line, and locals must not. */
export function toWgsl(glsl: string): string {
  return glsl
    .replace(/\/\/.*/g, "")
    .replace(
      new RegExp(`^(void|${TYPE}) (\\w+)\\(([^)]*)\\)`, "gm"),
      (_, result: string, name: string, parameters: string) =>
        `fn ${name}(${parameters.replace(/(\w+) (\w+)/g, "$2: $1")})` +
        (result === "void" ? "" : ` -> ${result}`),
    )
    .replace(new RegExp(`\\bconst (${TYPE}) (\\w+) =`, "g"), "const $2: $1 =")
    .replace(new RegExp(`^(${TYPE}) (\\w+) =`, "gm"), "var<private> $2: $1 =")
    .replace(new RegExp(`\\b(${TYPE}) (\\w+) =`, "g"), "var $2: $1 =")
    .replace(new RegExp(`\\b(${TYPE})\\b`, "g"), (type) => TYPES[type])
    .replace(/\btexelFetch\b/g, "textureLoad")
    .replace(/\btextureLod\((\w+)Texture/g, "textureSampleLevel($1Texture, $1Sampler")
    .replace(/\bintBitsToFloat\b/g, "bitcast<f32>")
    .replace(/\batan\b/g, "atan2")
    .replace(/\binversesqrt\b/g, "inverseSqrt")
    .replace(/\bu[A-Z]\w*/g, "uniforms.$&");
}
