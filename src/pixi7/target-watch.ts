import { Matrix, type Renderer } from "@pixi/core";
import type { Bounds, Container } from "@pixi/display";

/** Pixels: further out than any target reaches. */
const FAR = 1e7;

/**
 * Knows what Pixi is drawing to, from the start of a render to its end. A parent's filter asks for
 * the layer's bounds before the layer is told of that render.
 */
export class TargetWatch {
  private renderer: Renderer | undefined;
  private isRendering = false;

  /** To be told from inside a render. */
  meet(renderer: Renderer): void {
    this.isRendering = true;
    if (renderer === this.renderer) return;
    this.leave();
    this.renderer = renderer.on("prerender", this.start).on("postrender", this.end);
  }

  /** Adds the whole target to a layer's bounds, if a render is under way. */
  addTarget(bounds: Bounds, layer: Container): void {
    const { renderer } = this;
    if (renderer && this.isRendering) {
      const { left, top, right, bottom } = renderer.renderTexture.sourceFrame;
      const toStage = (renderer.projection.transform ?? Matrix.IDENTITY).clone().invert();
      bounds.addFrameMatrix(toStage, left, top, right, bottom);
    } else if (!renderer && isUnderFittingFilters(layer)) {
      bounds.addFrameMatrix(Matrix.IDENTITY, -FAR, -FAR, FAR, FAR);
    }
  }

  leave(): void {
    this.renderer?.off("prerender", this.start).off("postrender", this.end);
    this.renderer = undefined;
  }

  private readonly start = (): void => void (this.isRendering = true);
  private readonly end = (): void => void (this.isRendering = false);
}

/**
 * For the first render, whose renderer is not known yet: whether Pixi has begun to draw an ancestor
 * through filters, and will cut any bounds down to its target for them.
 */
function isUnderFittingFilters(layer: Container): boolean {
  let hasBegun = false;
  for (let node = layer.parent; node; node = node.parent) {
    if (node.filters?.some((filter) => !filter.autoFit)) return false;
    hasBegun ||= Reflect.get(node, "_enabledFilters")?.length > 0;
  }
  return hasBegun;
}
