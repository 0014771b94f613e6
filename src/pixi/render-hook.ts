import * as PIXI from "pixi.js";
import { show } from "../checks.ts";
import { BOX } from "../geometry/box-tree.ts";
import type { Lens } from "../render/camera.ts";
import type { SceneReader } from "../scene-reader.ts";
import { Context } from "./context.ts";
import { Device } from "./gpu/device.ts";
import { canDraw, forgetBounds, readWorldColour } from "./gpu/pixi-internals.ts";
import { compilePipeline, drawFrame, type Pipeline } from "./pipelines/pipeline.ts";
import { PixelGrid } from "./pixel-grid.ts";
import { Rectangle } from "./rectangle.ts";
import { Screen } from "./screen.ts";

// Pixi is imported as a namespace throughout, so that Pixi 7 gets as far as this message.
const RenderContainer: typeof PIXI.RenderContainer = PIXI.RenderContainer ?? refusePixi7();

/** A view's only child: it works out where Pixi is drawing, and has the view's pipeline draw there. */
export class RenderHook extends RenderContainer {
  readonly scene: SceneReader;
  lens: Lens;
  readonly grid: PixelGrid = new PixelGrid();
  readonly ambient: Float32Array = new Float32Array(4);
  createPipeline!: (context: Context) => Pipeline;
  /** Which casters count towards the bounds, beside the receivers. */
  shows: ((caster: number) => boolean) | undefined = undefined;
  /** Runs when a render starts, while other containers can still be changed. */
  beforeRender: (renderer: PIXI.Renderer) => void = () => {};
  /** Runs outside any render. */
  afterCompile: (renderer: PIXI.Renderer) => void = () => {};
  afterRender: () => void = () => {};
  /** The container's tint, multiplied by its alpha. */
  private readonly colour = new Float32Array(4);
  private readonly pipelines = new Map<PIXI.Renderer, { context: Context; pipeline: Pipeline }>();
  private readonly stopFollowing: () => void;
  private readonly matrix = new PIXI.Matrix();
  /** The application's screen in local coordinates. It stands in for endless bounds. */
  private readonly window = new PIXI.Bounds();
  private hasWarned = false;

  constructor(label: string, scene: SceneReader, lens: Lens) {
    super({ label, eventMode: "none" });
    this.scene = scene;
    this.lens = lens;
    this.stopFollowing = scene.beforeEachRun(this.forgetBounds);
    this.addBounds = (bounds) => this.measure(bounds as PIXI.Bounds);
    this.onRender = (renderer) => {
      const { width, height } = renderer.screen;
      const toLocal = this.getGlobalTransform(this.matrix, false).invert();
      this.window.clear().addFrame(0, 0, width, height, toLocal);
      this.forgetBounds();
      if (!scene.isDisposed) this.beforeRender(renderer);
    };
  }

  readonly forgetBounds = (): void => forgetBounds(this);

  override render(renderer: PIXI.Renderer): void {
    // What is made in a lost context stays broken after the restore.
    if (this.scene.isDisposed || !canDraw(renderer)) return;
    const { context, pipeline } = this.pipelineFor(renderer), { device } = context;
    if (!this.grid.follow(renderer, this, this.lens, device.largestTexture)) return;
    readWorldColour(renderer, this, this.colour);
    drawFrame(pipeline, context, this.lens);
    this.afterRender();
    const overfull = this.hasWarned ? undefined : device.findOverfull();
    if (!overfull) return;
    this.hasWarned = true;
    this.scene.warn(
      `${this.label}: the ${overfull.contents} do not fit one texture on this GPU, so some are ` +
        "left out; show less of the world at once, or give lights a range",
    );
  }

  async compile(renderer: PIXI.Renderer): Promise<void> {
    if (!renderer?.runners) {
      throw new TypeError(
        `${this.label}.compile: renderer must be an application's renderer, after its init, ` +
          `but is ${show(renderer)}`,
      );
    }
    if (this.destroyed || this.scene.isDisposed || !canDraw(renderer)) return;
    const { context, pipeline } = this.pipelineFor(renderer);
    await compilePipeline(pipeline, context, this.lens);
    if (!this.destroyed && canDraw(renderer)) this.afterCompile(renderer);
  }

  override destroy(options?: PIXI.DestroyOptions): void {
    if (this.destroyed) return;
    this.stopFollowing();
    for (const { context } of this.pipelines.values()) context.device.destroy();
    this.pipelines.clear();
    this.onRender = null;
    super.destroy(options);
  }

  private pipelineFor(renderer: PIXI.Renderer): { context: Context; pipeline: Pipeline } {
    let made = this.pipelines.get(renderer);
    if (made) return made;
    const device = new Device(this.label, renderer);
    device.createUniform("uAmbient", this.ambient);
    device.uniforms.uTint = this.colour;
    const context = new Context(device, this.grid, this.scene);
    this.pipelines.set(renderer, made = { context, pipeline: this.createPipeline(context) });
    return made;
  }

  private measure(bounds: PIXI.Bounds): void {
    if (this.scene.isDisposed) return;
    const { window, shows } = this, { casters, receivers } = this.scene;
    const screen = new Screen(), part = new Rectangle();
    const plane = new Float64Array(9), box = new Float64Array(BOX);
    screen.lay(this.lens, 0, 0);
    const add = (finite: boolean): void => {
      if (finite && part.left <= part.right) {
        bounds.addFrame(part.left, part.top, part.right, part.bottom);
      } else if (!finite && Number.isFinite(window.width)) bounds.addBounds(window);
    };
    for (const receiver of receivers) add(screen.boundReceiver(part, receiver, plane));
    for (let id = 0; shows && id < casters.idLimit; id++) {
      const counts = !casters.receiverOf(id) && casters.writeBox(id, box, 0) && shows(id);
      if (counts) add(screen.boundBox(part, box));
    }
  }
}

function refusePixi7(): never {
  throw new Error(
    `bitecs-shadows/pixi needs pixi.js 8, but finds ${PIXI.VERSION}; ` +
      'import ShadowLayer from "bitecs-shadows/pixi7" instead',
  );
}
