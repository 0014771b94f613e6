import * as PIXI from "pixi.js";
import { type DrawState, layoutOf, pipelineFor } from "./pipelines.ts";
import {
  type Binding,
  bindTarget,
  boundTargetOf,
  colourMaskOf,
  drawWithPipeline,
  freeFramebuffers,
  freeVertexArrays,
  keepFormat,
  modulate2xOn,
  readBinding,
  restoreBinding,
  stencilModeOf,
} from "./pixi-internals.ts";
import { BITS, PLAIN_TEXTURE } from "./textures.ts";

const WRITES_DEPTH: DrawState = { blend: "none", hasDepth: true };

/** Draws to targets of its own in the middle of Pixi's frame, and then lets Pixi go on where it was. */
export class RenderTargets {
  private readonly renderer: PIXI.Renderer;
  private readonly targets: PIXI.RenderTarget[] = [];
  private readonly home = {} as Binding;
  private isAway = false;
  private readonly glState = PIXI.State.for2d();
  private readonly noVertices = new PIXI.Geometry({ attributes: {} });

  constructor(renderer: PIXI.Renderer) {
    this.renderer = renderer;
  }

  /** It starts as one pixel. Resizing its texture resizes it. */
  create(format: PIXI.TEXTURE_FORMATS, hasDepth: boolean): PIXI.RenderTarget {
    const texture = new PIXI.TextureSource({ ...PLAIN_TEXTURE, width: 1, height: 1, format });
    keepFormat(this.renderer, texture);
    const target = new PIXI.RenderTarget({
      colorTextures: [texture],
      depth: hasDepth,
      stencil: hasDepth,
    });
    this.targets.push(target);
    return target;
  }

  /** Sends the next draws to a target. `clear` has the bits of `PIXI.CLEAR`. */
  bind(target: PIXI.RenderTarget, clear: number, colour: PIXI.RgbaArray): void {
    const { renderer } = this;
    if (this.isAway) renderer.renderTarget.finishRenderPass();
    else readBinding(renderer, this.home);
    this.isAway = true;
    if (!("gl" in renderer)) return bindTarget(renderer, target, clear, colour);

    // An older Pixi clears neither integers nor a depth buffer that may not be written.
    if (clear & PIXI.CLEAR.DEPTH) renderer.state.set(this.glStateOf(renderer, WRITES_DEPTH));
    const clearsBits = clear & PIXI.CLEAR.COLOR && target.colorTexture.format === BITS;
    bindTarget(renderer, target, clearsBits ? clear & ~PIXI.CLEAR.COLOR : clear, colour);
    if (clearsBits) renderer.gl.clearBufferuiv(renderer.gl.COLOR, 0, colour);
  }

  /** Draws triangles whose vertices have no attributes, to the target that is bound: ours or Pixi's. */
  draw(shader: PIXI.Shader, state: DrawState, first: number, count: number): void {
    const { renderer } = this;
    if ("gl" in renderer) {
      const call = { geometry: this.noVertices, shader, start: first, size: count };
      renderer.encoder.draw({ ...call, state: this.glStateOf(renderer, state), instanceCount: 1 });
    } else if ("gpu" in renderer) {
      const layout = layoutOf(boundTargetOf(renderer));
      if (!this.isAway) {
        layout.stencilMode = stencilModeOf(renderer);
        layout.colourMask = colourMaskOf(renderer);
      }
      const pipeline = pipelineFor(renderer, shader.gpuProgram, state, layout);
      drawWithPipeline(renderer, pipeline, shader, first, count);
    }
  }

  /** Sends the next draws to Pixi's target again. */
  comeBack(): void {
    if (!this.isAway) return;
    this.isAway = false;
    this.renderer.renderTarget.finishRenderPass();
    restoreBinding(this.renderer, this.home);
  }

  destroy(): void {
    for (const target of this.targets.splice(0)) {
      const { colorTexture } = target;
      freeFramebuffers(this.renderer, target);
      target.destroy();
      colorTexture.destroy();
    }
    freeVertexArrays(this.renderer, this.noVertices);
    this.noVertices.destroy(true);
  }

  private glStateOf(
    renderer: PIXI.WebGLRenderer,
    { blend, hasDepth = false }: DrawState,
  ): PIXI.State {
    const { glState } = this;
    glState.blendMode = blend === "modulate-2x" ? modulate2xOn(renderer) : blend;
    glState.depthTest = glState.depthMask = hasDepth;
    return glState;
  }
}
