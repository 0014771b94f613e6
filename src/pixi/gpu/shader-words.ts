// The vocabulary of the shaders: each GLSL word that they may use, with its spelling in WGSL.

const wordsOf = (text: string): string[] => text.trim().split(/\s+/);

export const TYPES: Readonly<Record<string, string>> = {
  bool: "bool",
  float: "f32",
  int: "i32",
  uint: "u32",
  vec2: "vec2f",
  vec3: "vec3f",
  vec4: "vec4f",
  ivec2: "vec2i",
  ivec3: "vec3i",
  ivec4: "vec4i",
  uvec2: "vec2u",
  uvec3: "vec3u",
  uvec4: "vec4u",
  mat2: "mat2x2f",
  mat3: "mat3x3f",
  mat4: "mat4x4f",
};

/** The functions that WGSL spells otherwise. The casts of bits take scalars only. */
export const RENAMED_FUNCTIONS: Readonly<Record<string, string>> = {
  dFdx: "dpdx",
  dFdy: "dpdy",
  floatBitsToInt: "bitcast<i32>",
  floatBitsToUint: "bitcast<u32>",
  intBitsToFloat: "bitcast<f32>",
  uintBitsToFloat: "bitcast<f32>",
  inversesqrt: "inverseSqrt",
  packHalf2x16: "pack2x16float",
  unpackHalf2x16: "unpack2x16float",
  roundEven: "round",
  texelFetch: "textureLoad",
  textureLod: "textureSampleLevel",
};

/** `select` is WGSL's, and a macro in GLSL. */
export const SHARED_FUNCTIONS: readonly string[] = /* @__PURE__ */ wordsOf(`
  abs acos asin atan ceil clamp cos cross determinant distance dot exp exp2 floor fract fwidth length
  log log2 max min mix normalize pow reflect round select sign sin smoothstep sqrt step tan transpose
  trunc`);

/** What one of the two languages keeps for itself, so that nothing may be named so. */
export const RESERVED: readonly string[] = /* @__PURE__ */ wordsOf(`
  abstract active alias alignas alignof as asm async atomic_uint attribute auto await become buffer
  case cast catch centroid class coherent column_major common compile concept const_assert consteval
  constexpr constinit continuing crate debugger decltype default delete demote diagnostic do double
  enable enum explicit export extends extern external fallthrough filter final finally fixed flat fn
  friend from get goto groupshared half highp impl implements import in inline inout input instanceof
  interface invariant layout let long loop lowp macro match mediump meta mod module move mut mutable
  namespace new nil noexcept noinline noperspective null nullptr of operator out output override
  package partition pass patch precise precision premerge priv protected pub public readonly ref
  regardless register require requires resource restrict sample self set shared short sizeof smooth
  snorm static std subroutine super superp switch target template this throw trait try type typedef
  typeid typename typeof uniform union unless unorm unsafe unsigned unsized use using var varying
  virtual volatile wgsl where with writeonly yield`);
