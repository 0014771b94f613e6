// Wraps a drawing's two functions into a program for either back end.
import * as PIXI from "pixi.js";
import { glProgramFrom } from "./compile.ts";
import { type Code, type Drawing, textOf } from "./drawing.ts";
import { ROW_BITS } from "./table.ts";
import { toWgsl } from "./wgsl.ts";

/** A shader reads a table by `name(int address)`, a filtered texture by `name(vec2 uv)`, others by pixel. */
export type TextureKind = "table" | "image" | "bits" | "filtered";

/** Uniforms whose values are written into the shaders' text, so that compilers can fold them. */
export type Constants = Record<string, readonly number[]>;

export interface Program {
  programs: { glProgram: PIXI.GlProgram } | { gpuProgram: PIXI.GpuProgram };
  /** Those that its text names. Each uniform is a vec4. */
  textures: [name: string, kind: TextureKind][];
  uniforms: string[];
}

/**
 * WebGL 2 promises 15 varying vectors. `gl_FragCoord`, `between` and the records' addresses take one
 * each. The fragment stage reads any further texels from their tables.
 */
const MOST_PASSED_TEXELS = 12;

/** WebGPU's `GPUShaderStage.VERTEX | GPUShaderStage.FRAGMENT`. */
const BOTH_STAGES = 3;

const UNIFORM = /\bu[A-Z]\w*/g;

const ADDRESS = `ivec2(address & ${2 ** ROW_BITS - 1}, address >> ${ROW_BITS}u)`;
const READERS: Record<TextureKind, (name: string) => string> = {
  table: (name) =>
    `vec4 ${name}(int address) { return texelFetch(${name}Texture, ${ADDRESS}, 0); }`,
  image: (name) =>
    `vec4 ${name}(vec2 pixel) { return texelFetch(${name}Texture, ivec2(pixel), 0); }`,
  bits: (name) =>
    `vec4 ${name}(vec2 pixel) { return uintBitsToFloat(texelFetch(${name}Texture, ivec2(pixel), 0)); }`,
  filtered: (name) => `vec4 ${name}(vec2 uv) { return textureLod(${name}Texture, uv, 0.0); }`,
};

/** Both stages as functions of globals, which each back end connects to its varyings. */
interface Stages {
  /** The flat vec4s. The first has the addresses of the quad and its linked records. */
  varyings: string[];
  shared: Code;
  /** Defines `vec2 placeVertex(int index)`, in clip space. */
  vertex: Code;
  /** Defines `vec4 shadePixel(vec2 pixel)`. */
  fragment: Code;
}

/** Pixi caches programs by their text, so views share them and a new view compiles nothing. */
export function programOf(
  drawing: Drawing,
  available: Iterable<[name: string, kind: TextureKind]>,
  constants: Constants,
  language: "wgsl" | "glsl" | "glsl that writes bits",
): Program {
  const stages = stagesOf(drawing);
  stages.vertex = withConstants(stages.vertex, constants);
  stages.fragment = withConstants(stages.fragment, constants);
  const text = textOf([stages.vertex, stages.fragment]);
  const textures = [...available].filter(([name]) => new RegExp(`\\b${name}\\(`).test(text));
  const inputs = { textures, uniforms: [...new Set(text.match(UNIFORM))] };
  stages.shared = [textures.map(([name, kind]) => READERS[kind](name)), stages.shared];
  const programs = language === "wgsl"
    ? { gpuProgram: gpuProgramOf(drawing, stages, inputs) }
    : { glProgram: glProgramOf(drawing, stages, inputs, language !== "glsl") };
  return { programs, ...inputs };
}

function withConstants(code: Code, constants: Constants): Code {
  if (typeof code !== "string") return code.map((part) => withConstants(part, constants));
  const literalOf = (values: readonly number[]): string =>
    `vec4(${[0, 1, 2, 3].map((i) => (values[i] ?? 0).toExponential()).join(", ")})`;
  return code.replace(UNIFORM, (name) => name in constants ? literalOf(constants[name]) : name);
}

/**
 * Quads are not instances: six vertices each read their quad's record. A software GPU starts a draw
 * for each instance, and took 13 times as long for 2,000 small ones.
 */
function stagesOf({ quad, links = [], vertex, fragment, isOutput }: Drawing): Stages {
  const inputs = [{ record: quad, table: "quads", field: "" }, ...links];
  const fragmentText = textOf(fragment), varyings = ["addresses"];
  const loads: string[] = [], unpacked: string[] = [];
  inputs.forEach(({ record, table, field }, i) => {
    const address = `addresses.${"xyzw"[i]}`;
    const read = (texel: number): string => `${table}(int(${address}) + ${texel})`;
    const texels = Array.from({ length: record.texels }, (_, texel) => read(texel));
    const used = Object.entries<number>(record.offsets)
      .filter(([name]) => new RegExp(`\\.${name}\\b`).test(fragmentText));
    loads.push(
      `${address} = float(${i === 0 ? `index / 6 * ${quad.texels}` : `record0.${field}`});`,
    );
    loads.push(`${record.name} record${i} = unpack${record.name}(${texels.join(", ")});`);
    const passed = texels.map((value, texel) => {
      if (!used.some(([, offset]) => offset >> 2 === texel)) return "vec4(0.0)";
      if (varyings.length > MOST_PASSED_TEXELS) return value;
      varyings.push(`passed${varyings.length}`);
      loads.push(`${varyings.at(-1)} = ${value};`);
      return varyings.at(-1);
    });
    unpacked.push(`unpack${record.name}(${passed.join(", ")})`);
  });
  const corner = "vec2(float((22u >> turn) & 1u), float((52u >> turn) & 1u))";
  const placed = vertex
    ? `place(${corner}, ${inputs.map((_, i) => `record${i}`).join(", ")})`
    : `mix(record0.rectangle.xy, record0.rectangle.zw, ${corner}) - uScroll.xy`;
  const toClip = isOutput
    ? "between = vec4(p, 0.0, 1.0); return vec2(dot(uToOutputX, between), dot(uToOutputY, between));"
    : "return p * uToClip.xy + uToClip.zw;";
  return {
    varyings,
    shared: [
      inputs.map(({ record }) => record.struct),
      ["between", ...varyings].map((name) => `vec4 ${name} = vec4(0.0);`),
      "float depth = 0.0;",
    ],
    vertex: [
      vertex ?? "",
      `vec2 placeVertex(int index) {
  ${loads.join("\n  ")}
  uint turn = uint(index % 6);
  vec2 p = ${placed};
  ${toClip}
}`,
    ],
    fragment: [
      fragment,
      `vec4 shadePixel(vec2 pixel) {
  return shade(${isOutput ? "between.xy" : "pixel"}, ${unpacked.join(", ")});
}`,
    ],
  };
}

function glProgramOf(
  { name, hasDepth }: Drawing,
  { varyings, shared, vertex, fragment }: Stages,
  { textures, uniforms }: Omit<Program, "programs">,
  writesBits: boolean,
): PIXI.GlProgram {
  const samplers = textures.map(([texture, kind]) =>
    `uniform highp ${kind === "bits" ? "u" : ""}sampler2D ${texture}Texture;`
  );
  const each = (line: (name: string) => string): string => varyings.map(line).join("\n");
  const head = `#version 300 es
precision highp float;
precision highp int;
#define select(no, yes, condition) ((condition) ? (yes) : (no))
${samplers.join("\n")}
${uniforms.map((uniform) => `uniform vec4 ${uniform};`).join("\n")}`;
  return glProgramFrom(
    name,
    `${head}
${textOf([shared, vertex])}
${each((varying) => `flat out vec4 ${varying}Varying;`)}
out vec4 betweenVarying;
void main() {
  gl_Position = vec4(placeVertex(gl_VertexID), 0.0, 1.0);
  ${each((varying) => `${varying}Varying = ${varying};`)}
  betweenVarying = between;
}`,
    `${head}
${textOf([shared, fragment])}
${each((varying) => `flat in vec4 ${varying}Varying;`)}
in vec4 betweenVarying;
out ${writesBits ? "uvec4" : "vec4"} result;
void main() {
  ${each((varying) => `${varying} = ${varying}Varying;`)}
  between = betweenVarying;
  vec4 shaded = shadePixel(gl_FragCoord.xy);
  result = ${writesBits ? "floatBitsToUint(shaded)" : "shaded"};
  ${hasDepth ? "gl_FragDepth = depth;" : ""}
}`,
  );
}

function gpuProgramOf(
  { name, hasDepth }: Drawing,
  { varyings, shared, vertex, fragment }: Stages,
  { textures, uniforms }: Omit<Program, "programs">,
): PIXI.GpuProgram {
  // Pixi's own layout asks for textures that can be filtered, which float32 ones cannot.
  const bindings: [string, Partial<GPUBindGroupLayoutEntry>][] = [
    ["var<uniform> uniforms: Uniforms", { buffer: { type: "uniform" } }],
  ];
  for (const [texture, kind] of textures) {
    const sampleType = kind === "filtered" ? "float" : "unfilterable-float";
    bindings.push([`var ${texture}Texture: texture_2d<f32>`, { texture: { sampleType } }]);
    if (kind === "filtered") bindings.push([`var ${texture}Sampler: sampler`, { sampler: {} }]);
  }
  const flat = varyings.map((varying, i) =>
    `@location(${i + 1}) @interpolate(flat) ${varying}: vec4<f32>,`
  );
  const source = `
struct Uniforms { ${uniforms.map((uniform) => `${uniform}: vec4<f32>`).join(", ")} }
${bindings.map(([text], i) => `@group(0) @binding(${i}) ${text};`).join("\n")}
${toWgsl(textOf([shared, vertex, fragment]))}
struct Placed {
  @builtin(position) onScreen: vec4<f32>,
  @location(0) between: vec4<f32>,
  ${flat.join("\n  ")}
}
struct Shaded {
  @location(0) result: vec4<f32>,
  ${hasDepth ? "@builtin(frag_depth) depth: f32," : ""}
}
@vertex fn mainVertex(@builtin(vertex_index) index: u32) -> Placed {
  let onScreen = vec4f(placeVertex(i32(index)), 0.0, 1.0);
  return Placed(${["onScreen", "between", ...varyings].join(", ")});
}
@fragment fn mainFragment(placed: Placed) -> Shaded {
  ${["between", ...varyings].map((varying) => `${varying} = placed.${varying};`).join("\n  ")}
  let result = shadePixel(placed.onScreen.xy);
  return Shaded(result${hasDepth ? ", depth" : ""});
}`;
  return PIXI.GpuProgram.from({
    name: `bitecs-shadows ${name}`,
    vertex: { source, entryPoint: "mainVertex" },
    fragment: { source, entryPoint: "mainFragment" },
    gpuLayout: [
      bindings.map(([, entry], binding) => ({ ...entry, binding, visibility: BOTH_STAGES })),
    ],
  });
}
