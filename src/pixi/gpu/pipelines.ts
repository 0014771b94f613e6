// WebGPU's pipelines are our own. Pixi's cannot be built ahead of their first draw, and before 8.23
// they take every target for `bgra8unorm`, and blend and write depth otherwise than on WebGL.
import * as PIXI from "pixi.js";
import { programDataOf } from "./pixi-internals.ts";

/** How a draw meets what is in its target. Colours are premultiplied. */
export interface DrawState {
  /** "modulate-2x" gives twice the product of the two colours, and blends alpha as "normal" does. */
  blend: "none" | "normal" | "add" | "multiply" | "modulate-2x" | "max";
  /** It keeps only what is nearer than the depth buffer, and writes that too. */
  hasDepth?: boolean;
}

/** All of a render target that a pipeline depends on. */
export interface TargetLayout {
  formats: GPUTextureFormat[];
  samples: number;
  depthFormat: GPUTextureFormat | undefined;
  stencilMode: PIXI.STENCIL_MODES;
  colourMask: number;
}

export const DEPTH_AND_STENCIL = "depth24plus-stencil8";
const ALL_CHANNELS = 0xf;

const OVER: GPUBlendComponent = { srcFactor: "one", dstFactor: "one-minus-src-alpha" };
const BLENDS: Record<DrawState["blend"], GPUBlendState | undefined> = {
  none: undefined,
  normal: { color: OVER, alpha: OVER },
  multiply: { color: { srcFactor: "dst", dstFactor: "one-minus-src-alpha" }, alpha: OVER },
  "modulate-2x": { color: { srcFactor: "dst", dstFactor: "src" }, alpha: OVER },
  add: /* @__PURE__ */ combining("add"),
  max: /* @__PURE__ */ combining("max"),
};

/** What we keep beside Pixi's record of a program, so that all views of a renderer share it. */
interface Built {
  module: GPUShaderModule;
  pipelines: Map<string, GPURenderPipeline>;
}

const BUILT = /* @__PURE__ */ Symbol("bitecs-shadows pipelines");

/** With no mask in force. */
export function layoutOf(target: PIXI.RenderTarget): TargetLayout {
  const { colorTextures, depthStencilTexture, depth, stencil } = target;
  return {
    formats: colorTextures.map(({ format }) => format),
    samples: colorTextures[0].antialias ? 4 : 1,
    depthFormat: depthStencilTexture?.format ?? (depth || stencil ? DEPTH_AND_STENCIL : undefined),
    stencilMode: PIXI.STENCIL_MODES.DISABLED,
    colourMask: ALL_CHANNELS,
  };
}

/** Builds it at once if `buildPipeline` has not. */
export function pipelineFor(
  renderer: PIXI.WebGPURenderer,
  program: PIXI.GpuProgram,
  state: DrawState,
  layout: TargetLayout,
): GPURenderPipeline {
  const { pipelines } = builtOf(renderer, program), key = keyOf(state, layout);
  let pipeline = pipelines.get(key);
  if (!pipeline) {
    pipeline = renderer.gpu.device.createRenderPipeline(describe(renderer, program, state, layout));
    pipelines.set(key, pipeline);
  }
  return pipeline;
}

export async function buildPipeline(
  renderer: PIXI.WebGPURenderer,
  program: PIXI.GpuProgram,
  state: DrawState,
  layout: TargetLayout,
): Promise<void> {
  const { pipelines } = builtOf(renderer, program), key = keyOf(state, layout);
  if (pipelines.has(key)) return;
  const descriptor = describe(renderer, program, state, layout);
  pipelines.set(key, await renderer.gpu.device.createRenderPipelineAsync(descriptor));
}

/** Both stages are in one text. */
function builtOf(renderer: PIXI.WebGPURenderer, program: PIXI.GpuProgram): Built {
  const data = programDataOf(renderer, program) as { [BUILT]?: Built };
  return data[BUILT] ??= {
    module: renderer.gpu.device.createShaderModule({ code: program.vertex!.source }),
    pipelines: new Map(),
  };
}

function keyOf({ blend, hasDepth = false }: DrawState, layout: TargetLayout): string {
  const { formats, samples, depthFormat, stencilMode, colourMask } = layout;
  return `${blend} ${hasDepth} ${formats} ${samples} ${depthFormat} ${stencilMode} ${colourMask}`;
}

function describe(
  renderer: PIXI.WebGPURenderer,
  program: PIXI.GpuProgram,
  { blend, hasDepth = false }: DrawState,
  { formats, samples, depthFormat, stencilMode, colourMask }: TargetLayout,
): GPURenderPipelineDescriptor {
  const { module } = builtOf(renderer, program);
  const targets = formats.map((format) => ({
    format,
    blend: BLENDS[blend],
    writeMask: colourMask,
  }));
  return {
    label: program.name,
    layout: programDataOf(renderer, program).pipeline,
    vertex: { module, entryPoint: program.vertex!.entryPoint },
    fragment: { module, entryPoint: program.fragment!.entryPoint, targets },
    multisample: { count: samples },
    depthStencil: depthFormat && {
      ...PIXI.GpuStencilModesToPixi[stencilMode],
      format: depthFormat,
      depthWriteEnabled: hasDepth,
      depthCompare: hasDepth ? "less" : "always",
    },
  };
}

function combining(operation: GPUBlendOperation): GPUBlendState {
  const component: GPUBlendComponent = { operation, srcFactor: "one", dstFactor: "one" };
  return { color: component, alpha: component };
}
