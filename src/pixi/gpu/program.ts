import * as PIXI from "pixi.js";
import { ROW_BITS } from "./table.ts";
import { toWgsl } from "./wgsl.ts";

/** One kind of drawing, in the language of `wgsl.ts`. Positions are in pixels of the target. */
export interface Drawing {
  /**
   * Defines `vec4 rectangleOf(int item)`: the left, top, right and bottom of each item's quad.
   * Without it the geometry is triangles, whose vertices each name their item.
   */
  quads?: string;
  /** Defines `vec4 shade(vec2 pixel, int item)`. */
  shade: string;
}

/** What a drawing may use: `vec4 name(int address)` of a table, `vec4 name(vec2 pixel)` of an image. */
export interface Inputs {
  tables: string[];
  images: string[];
  /** Each is a vec4. */
  uniforms: string[];
}

/** WebGPU's `GPUShaderStage.VERTEX | GPUShaderStage.FRAGMENT`. */
const BOTH_STAGES = 3;

/** Pixi caches programs by their text, so views share them and a new view compiles nothing. */
export function programsOf(
  drawing: Drawing,
  inputs: Inputs,
): { glProgram: PIXI.GlProgram; gpuProgram: PIXI.GpuProgram } {
  const readers = [
    ...inputs.tables.map((name) => `
vec4 ${name}(int address) {
  return texelFetch(${name}Texture, ivec2(address & ${
      2 ** ROW_BITS - 1
    }, address >> ${ROW_BITS}u), 0);
}`),
    ...inputs.images.map((name) => `
vec4 ${name}(vec2 pixel) {
  return texelFetch(${name}Texture, ivec2(clamp(pixel, vec2(0.5), uSize.xy - 0.5)), 0);
}`),
  ].join("");
  const place = drawing.quads === undefined
    ? `
vec2 place(vec2 position, int item) { return position; }`
    : `${drawing.quads}
vec2 place(vec2 corner, int item) {
  vec4 rectangle = rectangleOf(item);
  return mix(rectangle.xy, rectangle.zw, corner);
}`;
  const parts = { readers, place, shade: drawing.shade, quads: drawing.quads !== undefined };
  const textures = [...inputs.tables, ...inputs.images].map((name) => `${name}Texture`);
  return {
    glProgram: glProgramOf(parts, textures, inputs.uniforms),
    gpuProgram: gpuProgramOf(parts, textures, inputs.uniforms),
  };
}

interface Parts {
  readers: string;
  place: string;
  shade: string;
  quads: boolean;
}

function glProgramOf(parts: Parts, textures: string[], uniforms: string[]): PIXI.GlProgram {
  const head = `#version 300 es
precision highp float;
precision highp int;
#define select(no, yes, condition) ((condition) ? (yes) : (no))
${textures.map((name) => `uniform highp sampler2D ${name};`).join("\n")}
${uniforms.map((name) => `uniform vec4 ${name};`).join("\n")}
${parts.readers}`;
  return PIXI.GlProgram.from({
    name: "bitecs-shadows",
    preferredFragmentPrecision: "highp",
    vertex: `${head}${parts.place}
in vec2 aPosition;
${parts.quads ? "" : "in float aItem;"}
out vec2 vPixel;
flat out int vItem;
void main() {
  vItem = ${parts.quads ? "int(uFirst.x) + gl_InstanceID" : "int(aItem)"};
  vPixel = place(aPosition, vItem);
  gl_Position = vec4(vPixel * uToClip.xy + uToClip.zw, 0.0, 1.0);
}`,
    fragment: `${head}${parts.shade}
in vec2 vPixel;
flat in int vItem;
out vec4 result;
void main() { result = shade(floor(vPixel) + 0.5, vItem); }`,
  });
}

function gpuProgramOf(parts: Parts, textures: string[], uniforms: string[]): PIXI.GpuProgram {
  const [parameter, item] = parts.quads
    ? ["@builtin(instance_index) instance: u32", "i32(uniforms.uFirst.x) + i32(instance)"]
    : ["@location(1) aItem: f32", "i32(aItem)"];
  const source = `
struct Uniforms { ${uniforms.map((name) => `${name}: vec4<f32>`).join(", ")} }
@group(0) @binding(0) var<uniform> uniforms: Uniforms;
${
    textures.map((name, i) => `@group(0) @binding(${i + 1}) var ${name}: texture_2d<f32>;`).join(
      "\n",
    )
  }
${toWgsl(parts.readers + parts.place + parts.shade)}
struct Placed {
  @builtin(position) position: vec4<f32>,
  @location(0) pixel: vec2<f32>,
  @location(1) @interpolate(flat) item: i32,
}
@vertex fn mainVertex(@location(0) aPosition: vec2<f32>, ${parameter},) -> Placed {
  let pixel = place(aPosition, ${item});
  return Placed(vec4f(pixel * uniforms.uToClip.xy + uniforms.uToClip.zw, 0.0, 1.0), pixel, ${item});
}
@fragment fn mainFragment(placed: Placed) -> @location(0) vec4<f32> {
  return shade(floor(placed.pixel) + 0.5, placed.item);
}`;
  return PIXI.GpuProgram.from({
    name: "bitecs-shadows",
    vertex: { source, entryPoint: "mainVertex" },
    fragment: { source, entryPoint: "mainFragment" },
    // Pixi's own layout asks for textures that can be filtered, which float32 ones cannot.
    gpuLayout: [[
      { binding: 0, visibility: BOTH_STAGES, buffer: { type: "uniform" } },
      ...textures.map((_, i) => ({
        binding: i + 1,
        visibility: BOTH_STAGES,
        texture: { sampleType: "unfilterable-float" as const },
      })),
    ]],
  });
}
