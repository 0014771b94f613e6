// Builds programs ahead of their first draw. Pixi would wait for each, in the middle of a frame.
import * as PIXI from "pixi.js";
import {
  buildPipeline,
  DEPTH_AND_STENCIL,
  type DrawState,
  layoutOf,
  type TargetLayout,
} from "./pipelines.ts";
import { adoptLinked, canDraw, isLinked } from "./pixi-internals.ts";

/** A program, as it will be drawn. */
export interface CompileJob {
  /** A `PIXI.Shader` will do. */
  shader: { glProgram?: PIXI.GlProgram; gpuProgram?: PIXI.GpuProgram };
  state: DrawState;
  /** Without one, it is drawn on Pixi's target. */
  target?: PIXI.RenderTarget;
}

/** Milliseconds between two looks at a link that runs in the background. */
const POLL_MS = 4;

/**
 * Both texts start with their `#version`. Browsers cache programs by their text, into which Pixi would
 * write a number that goes by the order of use.
 */
export function glProgramFrom(name: string, vertex: string, fragment: string): PIXI.GlProgram {
  const named = (text: string): string =>
    text.replace("\n", `\n#define SHADER_NAME bitecs-shadows-${name.replace(/\W+/g, "-")}\n`);
  return PIXI.GlProgram.from({
    vertex: named(vertex),
    fragment: named(fragment),
    preferredFragmentPrecision: "highp",
  });
}

/** Ends early if the renderer is destroyed or loses its context. The next draw then builds what it needs. */
export async function compilePrograms(
  renderer: PIXI.Renderer,
  jobs: readonly CompileJob[],
): Promise<void> {
  if (!canDraw(renderer)) return;
  if ("gl" in renderer) {
    await linkAll(
      renderer,
      new Set(jobs.map(({ shader }) => shader.glProgram!)),
    );
  } else if ("gpu" in renderer) {
    await Promise.all(jobs.flatMap(({ shader, state, target }) => {
      const layouts = target ? [layoutOf(target)] : likelyLayouts(renderer);
      return layouts.map((layout) => buildPipeline(renderer, shader.gpuProgram!, state, layout));
    }));
  }
}

/** The canvas, and the texture of a filter. Each gains a stencil buffer with its first mask. */
function likelyLayouts(renderer: PIXI.Renderer): TargetLayout[] {
  const canvas = layoutOf(renderer.view.renderTarget);
  const texture: TargetLayout = { ...canvas, formats: ["bgra8unorm"], samples: 1 };
  const isAlike = canvas.samples === 1 && canvas.formats[0] === texture.formats[0];
  return (isAlike ? [canvas] : [canvas, texture]).flatMap((layout): TargetLayout[] => [
    { ...layout, depthFormat: undefined },
    { ...layout, depthFormat: DEPTH_AND_STENCIL },
    { ...layout, depthFormat: DEPTH_AND_STENCIL, stencilMode: PIXI.STENCIL_MODES.MASK_ACTIVE },
  ]);
}

/** All links start at once. Without the extension each is waited for, but in a task of its own. */
async function linkAll(renderer: PIXI.WebGLRenderer, programs: Set<PIXI.GlProgram>): Promise<void> {
  const { gl } = renderer, parallel = gl.getExtension("KHR_parallel_shader_compile");
  const links = [...programs].filter((program) => !isLinked(renderer, program))
    .map((program) => ({ program, linked: startLink(gl, program) }));
  gl.flush();
  const isBusy = (linked: WebGLProgram): boolean =>
    parallel !== null && gl.getProgramParameter(linked, parallel.COMPLETION_STATUS_KHR) === false;
  for (const { program, linked } of links) {
    if (!parallel) await sleep(0);
    while (canDraw(renderer) && isBusy(linked)) await sleep(POLL_MS);
    // What was made before a context was lost is no program after it has come back.
    if (!canDraw(renderer) || !gl.isProgram(linked)) return;
    // A frame may have needed it in the meantime. One that fails is left for Pixi to explain.
    const isWanted = !isLinked(renderer, program) && gl.getProgramParameter(linked, gl.LINK_STATUS);
    if (isWanted) adoptLinked(renderer, program, linked);
    else gl.deleteProgram(linked);
  }
}

function startLink(gl: WebGL2RenderingContext, { vertex, fragment }: PIXI.GlProgram): WebGLProgram {
  const linked = gl.createProgram();
  for (
    const [type, text] of [[gl.VERTEX_SHADER, vertex], [gl.FRAGMENT_SHADER, fragment]] as const
  ) {
    const shader = gl.createShader(type)!;
    gl.shaderSource(shader, text!);
    gl.compileShader(shader);
    gl.attachShader(linked, shader);
    // It lives for as long as it is attached.
    gl.deleteShader(shader);
  }
  gl.linkProgram(linked);
  return linked;
}

function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
