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

const WRITES_DEPTH: DrawState = { blend: "none", depth: "write" };

/** Draws to targets of its own in the middle of Pixi's frame, and then lets Pixi go on where it was. */
export class RenderTargets {
  private readonly renderer: PIXI.Renderer;
  private readonly targets = new Set<PIXI.RenderTarget>();
  private readonly home = {} as Binding;
  private isAway = false;
  private readonly glState = PIXI.State.for2d();
  private readonly noVertices = new PIXI.Geometry({ attributes: {} });

  constructor(renderer: PIXI.Renderer) {
    this.renderer = renderer;
  }

  /** It has a texture for each format. Resizing the first resizes them all. */
  create(
    formats: readonly PIXI.TEXTURE_FORMATS[],
    hasDepth: boolean,
    width: number,
    height: number,
  ): PIXI.RenderTarget {
    const colorTextures = formats.map((format) =>
      new PIXI.TextureSource({ ...PLAIN_TEXTURE, width, height, format })
    );
    for (const source of colorTextures) keepFormat(this.renderer, source);
    const target = new PIXI.RenderTarget({ colorTextures, depth: hasDepth, stencil: hasDepth });
    this.targets.add(target);
    return target;
  }

  /** Sends the next draws to a target. `clear` has the bits of `PIXI.CLEAR`. */
  bind(target: PIXI.RenderTarget, clear: number, colour: PIXI.RgbaArray): void {
    const { renderer } = this;
    if (this.isAway) renderer.renderTarget.finishRenderPass();
    else readBinding(renderer, this.home);
    this.isAway = true;
    if (!("gl" in renderer)) return bindTarget(renderer, target, clear, colour);

    // An older Pixi clears neither integers nor a depth buffer that may not be written, and draws to
    // only the first texture.
    const { gl } = renderer, { colorTextures } = target;
    if (clear & PIXI.CLEAR.DEPTH) renderer.state.set(this.glStateOf(renderer, WRITES_DEPTH));
    const byHand = colorTextures.length > 1 || colorTextures[0].format === BITS;
    bindTarget(renderer, target, byHand ? clear & ~PIXI.CLEAR.COLOR : clear, colour);
    if (colorTextures.length > 1) {
      gl.drawBuffers(colorTextures.map((_, i) => gl.COLOR_ATTACHMENT0 + i));
    }
    for (let i = 0; byHand && clear & PIXI.CLEAR.COLOR && i < colorTextures.length; i++) {
      if (colorTextures[i].format === BITS) gl.clearBufferuiv(gl.COLOR, i, colour);
      else gl.clearBufferfv(gl.COLOR, i, colour);
    }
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

  /** Destroys a target with its textures. */
  free(target: PIXI.RenderTarget): void {
    const textures = [...target.colorTextures];
    this.targets.delete(target);
    freeFramebuffers(this.renderer, target);
    target.destroy();
    for (const texture of textures) texture.destroy();
  }

  destroy(): void {
    for (const target of this.targets) this.free(target);
    freeVertexArrays(this.renderer, this.noVertices);
    this.noVertices.destroy(true);
  }

  private glStateOf(renderer: PIXI.WebGLRenderer, { blend, depth }: DrawState): PIXI.State {
    const { glState } = this;
    glState.blendMode = blend === "modulate-2x" ? modulate2xOn(renderer) : blend;
    glState.depthTest = depth !== undefined;
    glState.depthMask = depth === "write";
    return glState;
  }
}
