import * as PIXI from "pixi.js";
import { BOX } from "../geometry/box-tree.ts";
import type { Lens } from "../render/camera.ts";
import type { SceneReader } from "../scene-reader.ts";
import { Context, type Painter } from "./context.ts";
import { Device } from "./gpu/device.ts";
import { Rectangle } from "./rectangle.ts";
import { Screen } from "./screen.ts";
import { PixelGrid } from "./pixel-grid.ts";

// Pixi is imported as a namespace throughout, so that Pixi 7 gets as far as this message.
const RenderContainer: typeof PIXI.RenderContainer = PIXI.RenderContainer ?? refusePixi7();

/** A view's only child: it works out where Pixi is drawing, and has a painter draw there. */
export class RenderHook extends RenderContainer {
  readonly scene: SceneReader;
  lens: Lens;
  readonly grid: PixelGrid = new PixelGrid();
  /** Ambient red, green and blue, then `shadowDiffuse`. */
  readonly ambient: Float32Array = new Float32Array(4);
  createPainter!: (context: Context) => Painter;
  /** Which casters count towards the bounds, beside the receivers. */
  shows: ((caster: number) => boolean) | undefined = undefined;
  /** Runs when a render starts, while other containers can still be changed. */
  beforeRender: (renderer: PIXI.Renderer) => void = () => {};
  /** The container's tint, multiplied by its alpha. */
  private readonly colour = new Float32Array(4);
  private readonly painters = new Map<PIXI.Renderer, { context: Context; painter: Painter }>();
  private readonly stopFollowing: () => void;
  private readonly matrix = new PIXI.Matrix();
  /** The application's screen in local coordinates. It stands in for endless bounds. */
  private readonly window = new PIXI.Bounds();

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

  readonly forgetBounds = (): void => this.onViewUpdate();

  override render(renderer: PIXI.Renderer): void {
    // What is made in a lost context stays broken after the restore.
    if (this.scene.isDisposed || ("gl" in renderer && renderer.gl.isContextLost())) return;
    const { context, painter } = this.painters.get(renderer) ?? this.addPainter(renderer);
    if (!this.grid.aim(renderer, this, this.lens, context.device.largestTexture)) return;
    this.readColour(renderer.globalUniforms.globalUniformData.worldColor);
    context.startFrame();
    try {
      painter.paint();
    } finally {
      context.device.endFrame();
    }
  }

  override destroy(options?: PIXI.DestroyOptions): void {
    if (this.destroyed) return;
    this.stopFollowing();
    for (const { context } of this.painters.values()) context.device.destroy();
    this.painters.clear();
    this.onRender = null;
    super.destroy(options);
  }

  private addPainter(renderer: PIXI.Renderer): { context: Context; painter: Painter } {
    const uniforms = { ...this.grid.uniforms, uAmbient: this.ambient, uTint: this.colour };
    const device = new Device(this.label, renderer, uniforms);
    const context = new Context(device, this.grid.screen, this.scene);
    const made = { context, painter: this.createPainter(context) };
    this.painters.set(renderer, made);
    return made;
  }

  /** Both colours are packed as alpha, blue, green, red. */
  private readColour(worldColour: number): void {
    const { colour, groupColorAlpha } = this;
    for (let i = 3; i >= 0; i--) {
      const channel = (worldColour >>> 8 * i & 255) * (groupColorAlpha >>> 8 * i & 255) / 255 ** 2;
      colour[i] = i === 3 ? channel : channel * colour[3];
    }
  }

  private measure(bounds: PIXI.Bounds): void {
    if (this.scene.isDisposed) return;
    const { window, shows } = this, { casters, receivers } = this.scene;
    const screen = new Screen(), part = new Rectangle();
    const plane = new Float64Array(9), box = new Float64Array(BOX);
    screen.set(this.lens, 0, 0, 0);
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
