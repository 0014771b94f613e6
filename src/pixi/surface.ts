import * as PIXI from "pixi.js";
import type { Model } from "../model.ts";
import type { Lens } from "../render/camera.ts";
import { writeToClip } from "./gpu/clip-space.ts";
import { Device } from "./gpu/device.ts";
import { Rectangle } from "./rectangle.ts";
import { Screen } from "./screen.ts";

/** What a painter is told before each frame. Each has four numbers. */
export interface Look {
  /** Ambient red, green and blue, then `shadowDiffuse`. */
  uAmbient: Float32Array;
  /** The container's tint, multiplied by its alpha. */
  uTint: Float32Array;
  /** Takes pixels to the clip space of Pixi's target. */
  uToClip: Float32Array;
}

export interface Painter {
  paint(model: Model): void;
  destroy(): void;
}

/** What sets one kind of view apart. */
export interface ViewKind {
  name: string;
  /** Whether its bounds include the casters. */
  showsCasters: boolean;
  Painter: new (device: Device, screen: Screen, look: Look) => Painter;
}

// Pixi is imported as a namespace throughout, so that Pixi 7 gets as far as this message.
const RenderContainer: typeof PIXI.RenderContainer = PIXI.RenderContainer ?? refusePixi7();

/** A view's only child: it works out where Pixi is drawing, and has a painter draw there. */
export class Surface extends RenderContainer {
  readonly model: Model;
  lens: Lens;
  readonly look: Look = {
    uAmbient: new Float32Array(4),
    uTint: new Float32Array(4),
    uToClip: new Float32Array(4),
  };
  /** Runs when a render starts, while other containers can still be changed. */
  beforeRender: (renderer: PIXI.Renderer) => void = () => {};
  private readonly kind: ViewKind;
  private readonly painters = new Map<PIXI.Renderer, Painter>();
  private readonly screen = new Screen();
  private readonly matrix = new PIXI.Matrix();
  /** The application's screen in local coordinates. It stands in for endless bounds. */
  private readonly window = new PIXI.Bounds();
  private readonly part = new Rectangle();
  private readonly plane = new Float64Array(9);

  constructor(kind: ViewKind, model: Model, lens: Lens) {
    super({ label: kind.name, eventMode: "none" });
    this.kind = kind;
    this.model = model;
    this.lens = lens;
    model.beforeFrame.add(this.forgetBounds);
    this.addBounds = (bounds) => this.measure(bounds as PIXI.Bounds);
    this.onRender = (renderer) => {
      const { width, height } = renderer.screen;
      this.window.clear().addFrame(
        0,
        0,
        width,
        height,
        this.getGlobalTransform(this.matrix, false).invert(),
      );
      this.forgetBounds();
      if (!model.disposed) this.beforeRender(renderer);
    };
  }

  readonly forgetBounds = (): void => this.onViewUpdate();

  override render(renderer: PIXI.Renderer): void {
    if (this.model.disposed) return;
    let painter = this.painters.get(renderer);
    if (!painter) {
      painter = new this.kind.Painter(new Device(this.kind.name, renderer), this.screen, this.look);
      this.painters.set(renderer, painter);
    }
    if (this.aim(renderer)) painter.paint(this.model);
  }

  override destroy(options?: PIXI.DestroyOptions): void {
    if (this.destroyed) return;
    this.model.beforeFrame.delete(this.forgetBounds);
    for (const painter of this.painters.values()) painter.destroy();
    this.painters.clear();
    this.onRender = null;
    super.destroy(options);
  }

  /** Follows the transforms that Pixi's own shaders apply, as far as the target's pixels. */
  private aim(renderer: PIXI.Renderer): boolean {
    const { projectionMatrix, worldTransformMatrix, offset, worldColor } =
      renderer.globalUniforms.globalUniformData;
    const { width, height } = renderer.renderTarget.viewport, { uToClip, uTint } = this.look;
    writeToClip(uToClip, width, height, Math.sign(projectionMatrix.d));
    // Both colours are packed as alpha, blue, green, red.
    const channel = (i: number): number =>
      (worldColor >>> 8 * i & 255) * (this.groupColorAlpha >>> 8 * i & 255) / 255 ** 2;
    for (let i = 0; i < 4; i++) uTint[i] = channel(3) * (i < 3 ? channel(i) : 1);
    const toPixels = this.matrix.appendFrom(this.groupTransform, worldTransformMatrix)
      .translate(-offset.x, -offset.y)
      .scale(projectionMatrix.a / uToClip[0], projectionMatrix.d / uToClip[1]);
    return this.screen.set(this.lens, toPixels, width, height);
  }

  private measure(bounds: PIXI.Bounds): void {
    const { screen, part, window } = this, { casters, receivers } = this.model.scene;
    if (this.model.disposed) return;
    screen.set(this.lens, this.matrix.identity(), 0, 0);
    const add = (finite: boolean): void => {
      if (finite && part.left <= part.right) {
        bounds.addFrame(part.left, part.top, part.right, part.bottom);
      } else if (!finite && Number.isFinite(window.width)) bounds.addBounds(window);
    };
    for (let i = 0; i < receivers.length; i++) {
      add(screen.boundReceiver(part, receivers[i], this.plane));
    }
    if (!this.kind.showsCasters) return;
    for (let slot = 0; slot < casters.idLimit; slot++) {
      if (casters.traits[slot] === 0 || casters.receiverOf(slot)) continue;
      add(screen.boundCaster(part, casters, slot));
    }
  }
}

function refusePixi7(): never {
  throw new Error(
    `bitecs-shadows/pixi needs pixi.js 8, but finds ${PIXI.VERSION}; ` +
      'import ShadowLayer from "bitecs-shadows/pixi7" instead',
  );
}
