import * as PIXI from "pixi.js";
import { ROW_BITS } from "./table.ts";
import { toWgsl } from "./wgsl.ts";

/** One way to draw quads, in the language of `wgsl.ts`. Positions are in pixels of the images. */
export interface Drawing {
  /** Names for a quad's texels, which both stages see as vec4s. */
  texels: string[];
  /** More vec4s, which `place` works out once for each corner. */
  derived?: string[];
  /**
   * Defines `vec2 place(vec2 corner)`, for corners from (0, 0) to (1, 1). It may set the vec2
   * `between`, which is interpolated. By default the texel `rectangle` has the quad's sides.
   */
  place?: string;
  /** Defines `vec4 shade(vec2 pixel)`. It may set the float `depth`. */
  shade: string;
  blend: PIXI.BLEND_MODES;
  /** It is drawn to an exact image, and uses that image's depth buffer. */
  depth?: "test" | "write";
  /** It is drawn on Pixi's target. `between` then gives its place in the images. */
  onTarget?: boolean;
}

/** A shader reads a table by `name(int address)`, a filtered one by `name(vec2 uv)`, others by pixel. */
export type TextureKind = "table" | "image" | "bits" | "filtered";

/** What a drawing uses. Each uniform is a vec4. */
export interface Inputs {
  textures: [string, TextureKind][];
  uniforms: string[];
  /** Whether its image holds floats as their bits, which only WebGL can need. */
  writesBits: boolean;
}

const READERS: Record<TextureKind, (name: string) => string> = {
  table: (name) => `
vec4 ${name}(int address) {
  return texelFetch(${name}Texture, ivec2(address & ${
    2 ** ROW_BITS - 1
  }, address >> ${ROW_BITS}u), 0);
}`,
  image: (name) => `
vec4 ${name}(vec2 pixel) { return texelFetch(${name}Texture, ivec2(pixel), 0); }`,
  bits: (name) => `
vec4 ${name}(vec2 pixel) { return uintBitsToFloat(texelFetch(${name}Texture, ivec2(pixel), 0)); }`,
  filtered: (name) => `
vec4 ${name}(vec2 uv) { return textureLod(${name}Texture, uv, 0.0); }`,
};

export const IN_RECTANGLE = "mix(rectangle.xy, rectangle.zw, corner)";

/** WebGPU's `GPUShaderStage.VERTEX | GPUShaderStage.FRAGMENT`. */
const BOTH_STAGES = 3;

/**
 * Quads are not instances: six vertices each read their quad's texels. A software GPU starts a draw
 * for each instance, and took 13 times as long for 2,000 small ones.
 */
export function vertexStageOf(drawing: Drawing): string {
  const { texels, place = `\nvec2 place(vec2 corner) { return ${IN_RECTANGLE}; }` } = drawing;
  const toClip = drawing.onTarget
    ? "between = p; return vec2(dot(uToTargetX.xy, p) + uToTargetX.z, dot(uToTargetY.xy, p) + uToTargetY.z);"
    : "return p * uToClip.xy + uToClip.zw;";
  return `${place}
vec2 placeVertex(int index) {
  int first = index / 6 * ${texels.length};
  ${texels.map((name, i) => `${name} = quads(first + ${i});`).join("\n  ")}
  uint turn = uint(index % 6);
  vec2 p = place(vec2(float((22u >> turn) & 1u), float((52u >> turn) & 1u)));
  ${toClip}
}`;
}

/** Pixi caches programs by their text, so views share them and a new view compiles nothing. */
export function programOf(
  renderer: PIXI.Renderer,
  drawing: Drawing,
  inputs: Inputs,
): { glProgram: PIXI.GlProgram } | { gpuProgram: PIXI.GpuProgram } {
  const names = [...drawing.texels, ...drawing.derived ?? []];
  const shared = `
${names.map((name) => `vec4 ${name} = vec4(0.0);`).join("\n")}
vec2 between = vec2(0.0);
float depth = 0.0;${inputs.textures.map(([name, kind]) => READERS[kind](name)).join("")}`;
  const passed = names.filter((name) => new RegExp(`\\b${name}\\b`).test(drawing.shade));
  return "gpu" in renderer
    ? { gpuProgram: gpuProgramOf(drawing, inputs, shared, passed) }
    : { glProgram: glProgramOf(drawing, inputs, shared, passed) };
}

function glProgramOf(
  drawing: Drawing,
  { textures, uniforms, writesBits }: Inputs,
  shared: string,
  passed: string[],
): PIXI.GlProgram {
  const samplers = textures.map(([name, kind]) =>
    `uniform highp ${kind === "bits" ? "u" : ""}sampler2D ${name}Texture;`
  );
  const each = (line: (name: string) => string): string => passed.map(line).join("\n");
  const head = `#version 300 es
precision highp float;
precision highp int;
#define select(no, yes, condition) ((condition) ? (yes) : (no))
${samplers.join("\n")}
${uniforms.map((name) => `uniform vec4 ${name};`).join("\n")}${shared}`;
  return PIXI.GlProgram.from({
    name: "bitecs-shadows",
    preferredFragmentPrecision: "highp",
    vertex: `${head}${vertexStageOf(drawing)}
${each((name) => `flat out vec4 ${name}Passed;`)}
out vec2 betweenPassed;
void main() {
  gl_Position = vec4(placeVertex(gl_VertexID), 0.0, 1.0);
  ${each((name) => `${name}Passed = ${name};`)}
  betweenPassed = between;
}`,
    fragment: `${head}${drawing.shade}
${each((name) => `flat in vec4 ${name}Passed;`)}
in vec2 betweenPassed;
out ${writesBits ? "uvec4" : "vec4"} result;
void main() {
  ${each((name) => `${name} = ${name}Passed;`)}
  between = betweenPassed;
  vec4 shaded = shade(${drawing.onTarget ? "between" : "gl_FragCoord.xy"});
  result = ${writesBits ? "floatBitsToUint(shaded)" : "shaded"};
  ${drawing.depth ? "gl_FragDepth = depth;" : ""}
}`,
  });
}

function gpuProgramOf(
  drawing: Drawing,
  { textures, uniforms }: Inputs,
  shared: string,
  passed: string[],
): PIXI.GpuProgram {
  // Pixi's own layout asks for textures that can be filtered, which float32 ones cannot.
  const bindings: [string, Partial<GPUBindGroupLayoutEntry>][] = [
    ["var<uniform> uniforms: Uniforms", { buffer: { type: "uniform" } }],
  ];
  for (const [name, kind] of textures) {
    const sampleType = kind === "filtered" ? "float" : "unfilterable-float";
    bindings.push([`var ${name}Texture: texture_2d<f32>`, { texture: { sampleType } }]);
    if (kind === "filtered") bindings.push([`var ${name}Sampler: sampler`, { sampler: {} }]);
  }
  const source = `
struct Uniforms { ${uniforms.map((name) => `${name}: vec4<f32>`).join(", ")} }
${bindings.map(([text], i) => `@group(0) @binding(${i}) ${text};`).join("\n")}
${toWgsl(shared + vertexStageOf(drawing) + drawing.shade)}
struct Placed {
  @builtin(position) onScreen: vec4<f32>,
  @location(0) between: vec2<f32>,
  ${
    passed.map((name, i) => `@location(${i + 1}) @interpolate(flat) ${name}: vec4<f32>,`).join("\n")
  }
}
struct Shaded {
  @location(0) result: vec4<f32>,
  ${drawing.depth ? "@builtin(frag_depth) depth: f32," : ""}
}
@vertex fn mainVertex(@builtin(vertex_index) index: u32, @location(0) aUnused: f32,) -> Placed {
  let onScreen = vec4f(placeVertex(i32(index)), 0.0, 1.0);
  return Placed(${["onScreen", "between", ...passed].join(", ")});
}
@fragment fn mainFragment(placed: Placed) -> Shaded {
  ${["between", ...passed].map((name) => `${name} = placed.${name};`).join("\n")}
  let result = shade(${drawing.onTarget ? "between" : "placed.onScreen.xy"});
  return Shaded(result${drawing.depth ? ", depth" : ""});
}`;
  return PIXI.GpuProgram.from({
    name: "bitecs-shadows",
    vertex: { source, entryPoint: "mainVertex" },
    fragment: { source, entryPoint: "mainFragment" },
    gpuLayout: [
      bindings.map(([, entry], binding) => ({ ...entry, binding, visibility: BOTH_STAGES })),
    ],
  });
}
