import * as PIXI from "pixi.js";
import { canDraw, freeBatches, withStandIn } from "../gpu/pixi-internals.ts";
import { readImage } from "./read-pixels.ts";

/**
 * Reads back what only a renderer can draw. It learns of the renderer at the layer's first render
 * or `compile`, and Pixi cannot start a render inside another, so a reading may have to wait for one to end.
 */
export class GpuReader {
  /** That of the present or the last render. */
  renderer: PIXI.Renderer | undefined;
  private isRendering = false;
  private readonly waiting = new Set<() => void>();
  private holder: PIXI.Container | undefined;
  /** Pixi's runners call these by name. */
  private readonly hooks = {
    prerender: (): void => void (this.isRendering = true),
    postrender: (): void => this.catchUp(),
    destroy: (): void => this.renderer = undefined,
  };

  /** The screen's pixels to one of Pixi's. */
  get resolution(): number {
    return this.renderer?.resolution ?? 1;
  }

  /** It takes a render to be under way, until `catchUp`. */
  meet(renderer: PIXI.Renderer): void {
    this.isRendering = true;
    if (renderer === this.renderer) return;
    this.leave();
    this.renderer = renderer;
    for (const runner of runnersOf(renderer)) runner.add(this.hooks);
  }

  /** To be told that no render is under way. */
  catchUp(): void {
    this.isRendering = false;
    if (this.waiting.size === 0 || !this.isReady()) return;
    // Each job's own render comes back here.
    const jobs = [...this.waiting];
    this.waiting.clear();
    for (const job of jobs) job();
  }

  /** Runs a job that calls `read`: at once if it can, and otherwise when a render has ended. */
  schedule(job: () => void): void {
    if (this.isReady()) job();
    else this.waiting.add(job);
  }

  /**
   * The RGBA bytes of what a container itself draws, without its children, tint, alpha or effects.
   * `area` is in its local units, each of which takes `scale` pixels.
   */
  read(node: PIXI.Container, area: PIXI.Rectangle, scale: number): PIXI.GetPixelsOutput {
    const holder = this.holder ??= new PIXI.Container({
      children: [new PIXI.Container({ isRenderGroup: true })],
    });
    const [standIn] = holder.children;
    standIn.scale.set(scale);
    standIn.pivot.set(area.x, area.y);
    const [width, height] = [area.width, area.height].map((side) => Math.round(side * scale) || 1);
    const frame = new PIXI.Rectangle(0, 0, width, height);
    return withStandIn(standIn, node, () => drawToBytes(this.renderer!, holder, frame));
  }

  destroy(): void {
    const { renderer, holder } = this;
    if (renderer && holder) freeBatches(renderer, holder.children[0].renderGroup.instructionSet);
    this.leave();
    this.waiting.clear();
    this.holder?.destroy({ children: true });
    this.holder = undefined;
  }

  private isReady(): boolean {
    return this.renderer !== undefined && !this.isRendering && canDraw(this.renderer);
  }

  private leave(): void {
    for (const runner of this.renderer ? runnersOf(this.renderer) : []) runner.remove(this.hooks);
    this.renderer = undefined;
  }
}

function drawToBytes(
  renderer: PIXI.Renderer,
  container: PIXI.Container,
  frame: PIXI.Rectangle,
): PIXI.GetPixelsOutput {
  if ("gl" in renderer) return renderer.extract.pixels({ target: container, frame, resolution: 1 });
  // On WebGPU, `extract` fails before Pixi 8.23 wherever canvases are RGBA, and after that it makes
  // Chromium warn. A canvas of our own as the target does neither.
  const { width, height } = frame, { antialias } = renderer.view;
  const resource = PIXI.DOMAdapter.get().createCanvas(width, height);
  const source = new PIXI.CanvasSource({
    resource,
    resolution: 1,
    format: renderer.view.texture.source.format,
    transparent: true,
    antialias,
    autoGenerateMipmaps: false,
  });
  const target = new PIXI.Texture({ source });
  try {
    renderer.render({ container, target, clearColor: [0, 0, 0, 0] });
    return { pixels: readImage(resource as HTMLCanvasElement, frame), width, height };
  } finally {
    target.destroy(true);
  }
}

function runnersOf({ runners }: PIXI.Renderer): PIXI.SystemRunner[] {
  return [runners.prerender, runners.postrender, runners.destroy];
}
