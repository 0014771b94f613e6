import * as PIXI from "pixi.js";
import {
  drawAgain,
  freeFramebuffers,
  readDrawnTransform,
  targetResolutionOf,
  viewportOf,
} from "../gpu/pixi-internals.ts";
import { isForeign } from "./art-tree.ts";
import type { Attachment } from "./attachment.ts";
import type { Unread } from "./figure.ts";

/** A texture as large as Pixi's target, and the parts that are drawn on it, which do not overlap. */
interface Page {
  readonly target: PIXI.RenderTarget;
  readonly areas: PIXI.Rectangle[];
  readonly parts: { node: PIXI.Container; transform: PIXI.Matrix }[];
}

/**
 * Draws unread art a second time, just as Pixi draws it on its target, so that its alpha can be
 * sampled. A part becomes a render group, whose instructions can be run again as they are, unless
 * it is foreign.
 */
export class Captures {
  private readonly pages = new Map<PIXI.Renderer, Page[]>();
  /** The containers that were no render groups before, and whose art they belong to. */
  private readonly converted = new Map<PIXI.Container, Attachment>();

  /** Pixi has to know of a render group before it starts on a frame. */
  prepare(attachment: Attachment): void {
    for (const { node } of attachment.figure.unread ?? []) {
      if (node.isRenderGroup || isForeign(node)) continue;
      node.enableRenderGroup();
      this.converted.set(node, attachment);
    }
  }

  release(attachment: Attachment): void {
    for (const [node, owner] of this.converted) {
      if (owner !== attachment) continue;
      this.converted.delete(node);
      if (!node.destroyed && !node.isCachedAsTexture) node.disableRenderGroup();
    }
  }

  /** Inside the layer's render: points each unread facet at a picture of its part. */
  draw(renderer: PIXI.Renderer, layer: PIXI.Container, attachments: readonly Attachment[]): void {
    const pages = this.pages.get(renderer) ?? [], { width, height } = viewportOf(renderer);
    const resolution = targetResolutionOf(renderer), toTarget = new PIXI.Matrix();
    const whole = new PIXI.Rectangle(0, 0, width / resolution, height / resolution);
    const offset = readDrawnTransform(renderer, layer, toTarget);
    this.pages.set(renderer, pages);
    for (const attachment of attachments) {
      const { figure, footX, footY, branch } = attachment;
      if (!figure.unread) continue;
      const transform = new PIXI.Matrix().translate(footX, footY).prepend(branch.toLayer)
        .prepend(toTarget);
      const toPage = transform.clone().translate(-offset.x, -offset.y),
        toArt = toPage.clone().invert();
      for (const part of figure.unread) {
        const area = areaOf(part, toPage, whole), page = pageFor(pages, area, renderer);
        const { colorTexture } = page.target;
        colorTexture.resize(whole.width, whole.height, resolution);
        page.areas.push(area);
        page.parts.push({ node: part.node, transform: part.toArt.clone().prepend(transform) });
        // The picture has the alpha of the art and of its ancestors in it already.
        const placement = { toArt, alpha: 1 / attachment.alpha, roundPixels: false };
        figure.replaceRectangle(part.facet, colorTexture, area, uvsOf(area, whole), placement);
      }
    }
    for (const { target, parts, areas } of pages) {
      if (parts.length > 0) drawAgain(renderer, target, parts);
      parts.length = areas.length = 0;
    }
  }

  destroy(): void {
    for (const [renderer, pages] of this.pages) {
      for (const { target } of pages) {
        const { colorTexture } = target;
        freeFramebuffers(renderer, target);
        target.destroy();
        colorTexture.destroy();
      }
    }
    this.pages.clear();
  }
}

function areaOf(
  { area, toArt }: Unread,
  toPage: PIXI.Matrix,
  whole: PIXI.Rectangle,
): PIXI.Rectangle {
  const bounds = new PIXI.Bounds(), { x, y, width, height } = area;
  bounds.addFrame(x, y, x + width, y + height, toArt.clone().prepend(toPage));
  return bounds.rectangle.pad(1).ceil().fit(whole);
}

function uvsOf({ left, top, right, bottom }: PIXI.Rectangle, whole: PIXI.Rectangle): PIXI.UVs {
  const x0 = left / whole.width, y0 = top / whole.height;
  const x2 = right / whole.width, y2 = bottom / whole.height;
  return { x0, y0, x1: x2, y1: y0, x2, y2, x3: x0, y3: y2 };
}

function pageFor(pages: Page[], area: PIXI.Rectangle, renderer: PIXI.Renderer): Page {
  let page = pages.find(({ areas }) => !areas.some((other) => other.intersects(area)));
  if (page) return page;
  const source = new PIXI.TextureSource({
    antialias: renderer.view.antialias,
    scaleMode: "nearest",
  });
  pages.push(
    page = { target: new PIXI.RenderTarget({ colorTextures: [source] }), areas: [], parts: [] },
  );
  return page;
}
