import type { Context } from "../context.ts";
import type { Draw } from "../gpu/draw.ts";
import { type Pass, TRANSPARENT } from "../gpu/pass.ts";
import type { Target } from "../gpu/target.ts";
import { fadingOverlay } from "../shaders/fading.ts";
import { Scenery } from "./scenery.ts";

const SUFFIX = "OfFading";

/**
 * The levels, `Scenery` and receivers whose `Fade` is between 0 and 1. They are lit by themselves, and
 * then laid over what is behind them. While there are none, it draws nothing and holds no picture.
 */
export class Fading {
  readonly scenery: Scenery;
  /** Its G-buffer, and then its brightness. */
  readonly passes: readonly Pass[];
  readonly targets: readonly Target[];
  /** It lays that over the grounds and the other solids. Art does so for itself. */
  readonly overlay: Draw;

  /** `reads` has what else the shader of scenery reads. */
  constructor(context: Context, shows: (caster: number) => boolean, reads: readonly Target[]) {
    const { device, features, scene } = context;
    const isFading = (id: number): boolean => {
      const { casters } = scene, alpha = casters.alphas[id];
      return alpha > 0 && alpha < 1 && (shows(id) || casters.receiverOf(id) !== undefined);
    };
    const { solids: { gBuffer }, pass, draws, quads } = this.scenery = new Scenery(
      context,
      isFading,
      SUFFIX,
    );
    const picture = device.createTarget(
      `picture${SUFFIX}`,
      device.drawsFloats ? "rgba16float" : "bgra8unorm",
    );
    this.targets = [gBuffer, picture];
    for (const target of this.targets) target.isInUse = () => quads.length > 0;
    this.overlay = device.createDraw(fadingOverlay, { quads });
    for (const draw of [this.overlay, ...draws]) draw.isPossible = () => features.hasFade;
    this.passes = [pass, {
      name: "fading brightness",
      reads: [gBuffer, ...reads],
      writes: picture,
      clear: TRANSPARENT,
      draws,
      suffix: SUFFIX,
    }];
  }
}
