import type { Context } from "../context.ts";
import type { Pass } from "../gpu/pass.ts";
import { Lighting } from "../lighting/lighting.ts";
import { bareSamples, shadowOutput } from "../shaders/output.ts";
import { createBox } from "../surfaces/boxes.ts";
import { Grounds } from "../surfaces/grounds.ts";
import type { Pipeline } from "./pipeline.ts";

/** Draws a `ShadowLayer`: the light on the grounds, multiplied into Pixi's target. */
export class ShadowPipeline implements Pipeline {
  readonly passes: readonly Pass[];
  private readonly context: Context;
  private readonly grounds: Grounds;
  private readonly lighting: Lighting;
  private readonly nothingStands = createBox();

  constructor(context: Context, settings: { readonly smooth: boolean }) {
    const { device, grid } = context;
    this.context = context;
    const grounds = this.grounds = new Grounds(context, false);
    const { onGrounds } = this.lighting = new Lighting(context, grounds, { brightens: false });
    onGrounds.draws.push(device.createDraw(bareSamples, { quads: grounds.tiles.openRuns }));
    const output = (isSmooth: boolean): Pass => ({
      name: isSmooth ? "smooth output" : "output",
      reads: [onGrounds.target],
      draws: [device.createDraw(shadowOutput(isSmooth), { quads: context.wholeImage })],
      isNeeded: () => grounds.all.length > 0 && isSmooth === (settings.smooth && grid.hasCells),
    });
    this.passes = [grounds.pass, ...onGrounds.passes, output(false), output(true)];
  }

  findFeatures(): void {
    this.context.features.follow(this.context.scene, false);
  }

  update(): void {
    this.grounds.update();
    this.lighting.update(this.nothingStands);
  }
}
