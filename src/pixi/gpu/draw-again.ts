// The part of the adapter in `pixi-internals.ts` that draws containers of the stage a second time.
import * as PIXI from "pixi.js";
import { type Binding, pushTarget, readBinding, restoreBinding } from "./pixi-internals.ts";

/** Inside a render: writes the map from a container's pixels to the viewport's, at a resolution of 1. */
export function readViewportTransform(
  renderer: PIXI.Renderer,
  container: PIXI.Container,
  out: PIXI.Matrix,
): PIXI.Matrix {
  const { worldTransformMatrix, offset } = renderer.globalUniforms.globalUniformData;
  return out.appendFrom(container.groupTransform, worldTransformMatrix).translate(
    -offset.x,
    -offset.y,
  );
}

/**
 * Inside a render: clears a target as large as the viewport, and draws containers on it as Pixi does
 * in this frame. Each needs an instruction set that no other uses in this render.
 */
export function drawAgain(
  renderer: PIXI.Renderer,
  target: PIXI.RenderTarget,
  parts: readonly { node: PIXI.Container; instructionSet: PIXI.InstructionSet }[],
): void {
  const { renderTarget, globalUniforms, renderPipes } = renderer, before = {} as Binding;
  readBinding(renderer, before);
  pushTarget(renderer, target);
  for (const { node, instructionSet } of parts) {
    const home = node.parentRenderGroup;
    if (!home) continue;
    collect(renderer, node, instructionSet);
    globalUniforms.push({
      worldTransformMatrix: home.worldTransform,
      worldColor: home.worldColorAlpha,
    });
    invalidateBelow(home);
    PIXI.executeInstructions({ instructionSet } as PIXI.RenderGroup, renderPipes);
    invalidateBelow(home);
    globalUniforms.pop();
  }
  renderTarget.finishRenderPass();
  // A sprite's mask needs the stack, but a filter binds its target past it.
  renderTarget.pop();
  restoreBinding(renderer, before);
  // @pixi/tilemap takes the uniforms that were pushed last for the present ones.
  globalUniforms.push({});
  globalUniforms.pop();
}

/** A render group gives its transform only to the first draw after this. */
function invalidateBelow({ renderGroupChildren }: PIXI.RenderGroup): void {
  for (const group of renderGroupChildren) {
    group.invalidateMatrices();
    invalidateBelow(group);
  }
}

/** What is batched notes its place in the batch. It gets its old one back, so its own stays valid. */
function collect(renderer: PIXI.Renderer, node: PIXI.Container, out: PIXI.InstructionSet): void {
  const { batch, blendMode, colorMask } = renderer.renderPipes, { addToBatch } = batch;
  const borrowed: [element: object, was: object][] = [];
  batch.addToBatch = (element, instructionSet) => {
    borrowed.push([element, { ...element }]);
    addToBatch.call(batch, element, instructionSet);
  };
  try {
    out.reset();
    out.renderPipes = renderer.renderPipes;
    batch.buildStart(out);
    blendMode.buildStart();
    colorMask.buildStart();
    node.collectRenderables(out, renderer, node.parentRenderLayer!);
    batch.buildEnd(out);
    blendMode.buildEnd(out);
    batch.upload(out);
  } finally {
    batch.addToBatch = addToBatch;
    for (const [element, was] of borrowed.reverse()) Object.assign(element, was);
  }
}
