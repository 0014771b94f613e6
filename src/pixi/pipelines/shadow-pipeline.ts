import type { Context } from "../context.ts";
import type { Pass } from "../gpu/pass.ts";
import { Lighting } from "../lighting/lighting.ts";
import { bareSamples, shadowOutput } from "../shaders/output.ts";
import { createBox } from "../surfaces/boxes.ts";
import { Grounds } from "../surfaces/grounds.ts";
import type { Pipeline } from "./pipeline.ts";

/** A `ShadowLayer`'s options, as they are at each draw. */
export interface ShadowSettings {
  readonly smooth: boolean;
  readonly pixelSize: number;
}

/** Draws a `ShadowLayer`: the light on the grounds, multiplied into Pixi's target. */
export class ShadowPipeline implements Pipeline {
  readonly passes: readonly Pass[];
  private readonly context: Context;
  private readonly settings: ShadowSettings;
  private readonly grounds: Grounds;
  private readonly lighting: Lighting;
  private readonly nothingStands = createBox();

  constructor(context: Context, settings: ShadowSettings) {
    const { device, features } = context;
    this.context = context;
    this.settings = settings;
    const grounds = this.grounds = new Grounds(context, false);
    const { onGrounds } = this.lighting = new Lighting(context, grounds, { brightens: false });
    onGrounds.draws.push(
      device.createDraw(() => bareSamples(features), { quads: grounds.tiles.openRuns }),
    );
    this.passes = [grounds.pass, ...onGrounds.passes, {
      name: "output",
      reads: [onGrounds.target],
      draws: [
        device.createDraw(() => shadowOutput(features.isSmooth), { quads: context.wholeImage }),
      ],
      isNeeded: () => grounds.all.length > 0,
    }];
  }

  findFeatures(): void {
    const { features, scene } = this.context, { smooth, pixelSize } = this.settings;
    features.follow(scene, false);
    features.isSmooth = smooth && pixelSize > 0;
  }

  update(): void {
    this.grounds.update();
    this.lighting.update(this.nothingStands);
  }
}
