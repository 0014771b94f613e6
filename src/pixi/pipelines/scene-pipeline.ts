import type { Context } from "../context.ts";
import { type Pass, TRANSPARENT } from "../gpu/pass.ts";
import { Lighting } from "../lighting/lighting.ts";
import { TileLights } from "../lighting/tile-lights.ts";
import {
  FOUR_ROUNDS,
  groundOutput,
  materialDrawing,
  settling,
  solidOutput,
} from "../shaders/materials.ts";
import { isEmptyBox } from "../surfaces/boxes.ts";
import { Grounds } from "../surfaces/grounds.ts";
import { Solids } from "../surfaces/solids.ts";
import type { Pipeline } from "./pipeline.ts";

/** Draws a `SceneView`: the casters, once for each of a pixel's four samples, over the grounds. */
export class ScenePipeline implements Pipeline {
  readonly passes: readonly Pass[];
  private readonly context: Context;
  private readonly settings: { readonly shadowDiffuse: number };
  private readonly shadowDiffuse: Float32Array;
  private readonly grounds: Grounds;
  private readonly solids: Solids;
  private readonly lighting: Lighting;
  private readonly tileLights: TileLights;

  constructor(context: Context, settings: { readonly shadowDiffuse: number }) {
    const { device, features, grid: { pattern } } = context;
    this.context = context;
    this.settings = settings;
    this.shadowDiffuse = device.createUniform("uShadowDiffuse");
    const grounds = this.grounds = new Grounds(context, true);
    const { gBuffer, draws, tiles } = this.solids = new Solids(
      context,
      FOUR_ROUNDS,
      (id) => !context.scene.casters.receiverOf(id),
    );
    const { onGrounds } = this.lighting = new Lighting(context, grounds, {
      brightens: false,
      isUnderSolids: true,
    });
    const { tables } = this.tileLights = new TileLights(context, false);
    const firstSamples = device.createTarget("firstSamples", "bgra8unorm");
    const solidColours = device.createTarget("solidColours", "bgra8unorm");
    const materials = device.createDraw(() => materialDrawing(features), tables);

    const roundOf = (sample: number): Pass[] => {
      const uSampleOffset = Float32Array.of(pattern[0][sample], pattern[1][sample], 0, 0);
      const uniforms = { uSampleOffset, uRound: Float32Array.of(sample, 0, 0, 0) };
      const round = { uniforms, isNeeded: () => !isEmptyBox(tiles.box) }, clear = TRANSPARENT;
      const find = {
        ...round,
        name: "G-buffer",
        reads: [solidColours],
        writes: gBuffer,
        clear,
        draws,
      };
      const shade = { ...round, name: "materials", reads: [gBuffer], draws: [materials] };
      if (sample > 0) return [find, { ...shade, writes: solidColours }];
      return [find, { ...shade, writes: firstSamples, clear }, {
        ...round,
        name: "settling",
        reads: [firstSamples],
        writes: solidColours,
        clear,
        draws: [device.createDraw(settling, tables)],
      }];
    };
    this.passes = [...[0, 1, 2, 3].flatMap(roundOf), grounds.pass, ...onGrounds.passes, {
      name: "output",
      reads: [grounds.ids, onGrounds.target, solidColours],
      draws: [
        device.createDraw(() => groundOutput(features), { quads: grounds.tiles.groundRuns }),
        device.createDraw(solidOutput, tables),
      ],
    }];
  }

  findFeatures(): void {
    this.context.features.follow(this.context.scene, false);
  }

  update(): void {
    const { grounds, solids, lighting } = this;
    this.shadowDiffuse[0] = this.settings.shadowDiffuse;
    grounds.update();
    solids.update();
    lighting.update(solids.tiles.box);
    solids.hideBehind(grounds, solids.tiles.box, 0);
    this.tileLights.update(lighting, solids);
  }

  prepareForScene(): void {
    this.solids.prepareForScene();
  }
}
