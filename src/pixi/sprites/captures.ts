import * as PIXI from "pixi.js";
import { drawAgain, readViewportTransform } from "../gpu/draw-again.ts";
import {
  freeBatches,
  freeFramebuffers,
  targetResolutionOf,
  viewportOf,
} from "../gpu/pixi-internals.ts";
import type { Attachment } from "./attachment.ts";
import type { Unread } from "./figure.ts";
import { gainsAsRenderGroup } from "./unread.ts";

/** A texture as large as Pixi's target, and the parts that are drawn on it, which do not overlap. */
interface Page {
  readonly target: PIXI.RenderTarget;
  readonly areas: PIXI.Rectangle[];
  readonly parts: { node: PIXI.Container; instructionSet: PIXI.InstructionSet }[];
}

/** What is kept for one renderer. */
interface Kept {
  readonly pages: Page[];
  readonly instructionSets: PIXI.InstructionSet[];
}

/** Draws unread art a second time, just as Pixi draws it on its target, so that its alpha can be sampled. */
export class Captures {
  private readonly kept = new Map<PIXI.Renderer, Kept>();
  /** The containers that `prepare` has seen. */
  private readonly judged = new WeakSet<PIXI.Container>();
  /** The containers that were no render groups before, and whose art they belong to. */
  private readonly converted = new Map<PIXI.Container, Attachment>();

  /** Makes a large part a render group, which is drawn again without being batched again. */
  prepare(attachment: Attachment): void {
    for (const { node } of attachment.figure.unread ?? []) {
      const isNew = !this.judged.has(node);
      this.judged.add(node);
      if (!isNew || !gainsAsRenderGroup(node)) continue;
      node.enableRenderGroup();
      this.converted.set(node, attachment);
    }
  }

  release(attachment: Attachment): void {
    for (const [node, owner] of this.converted) {
      if (owner !== attachment) continue;
      this.converted.delete(node);
      this.judged.delete(node);
      if (!node.destroyed && !node.isCachedAsTexture) node.disableRenderGroup();
    }
  }

  /** Inside the layer's render: points each unread facet at a picture of its part. */
  draw(renderer: PIXI.Renderer, layer: PIXI.Container, attachments: readonly Attachment[]): void {
    if (!this.kept.has(renderer)) this.kept.set(renderer, { pages: [], instructionSets: [] });
    const { pages, instructionSets } = this.kept.get(renderer)!;
    const { width, height } = viewportOf(renderer), resolution = targetResolutionOf(renderer);
    const whole = new PIXI.Rectangle(0, 0, width / resolution, height / resolution);
    const toViewport = readViewportTransform(renderer, layer, new PIXI.Matrix());
    let partCount = 0;
    for (const attachment of attachments) {
      const { figure, footX, footY, branch } = attachment;
      if (!figure.unread) continue;
      const toPage = new PIXI.Matrix().translate(footX, footY).prepend(branch.toLayer).prepend(
        toViewport,
      );
      const toArt = toPage.clone().invert();
      for (const part of figure.unread) {
        const area = areaOf(part, toPage, whole), page = pageFor(pages, area, renderer);
        const instructionSet = instructionSets[partCount++] ??= new PIXI.InstructionSet();
        const { colorTexture } = page.target;
        colorTexture.resize(whole.width, whole.height, resolution);
        page.areas.push(area);
        page.parts.push({ node: part.node, instructionSet });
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
    for (const [renderer, { pages, instructionSets }] of this.kept) {
      for (const instructionSet of instructionSets) freeBatches(renderer, instructionSet);
      for (const { target } of pages) {
        const { colorTexture } = target;
        freeFramebuffers(renderer, target);
        target.destroy();
        colorTexture.destroy();
      }
    }
    this.kept.clear();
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
