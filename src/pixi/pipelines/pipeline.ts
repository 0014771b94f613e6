import { Grid } from "../../assets/grid.ts";
import type { Context } from "../context.ts";
import { type CompileJob, compilePrograms } from "../gpu/compile.ts";
import type { Pass } from "../gpu/pass.ts";
import { FEW_CELLS } from "../lighting/families.ts";

/** Draws one kind of view with one renderer. */
export interface Pipeline {
  /** In order. Those that are not on Pixi's target run only when something has changed. */
  readonly passes: readonly Pass[];
  /** Tells the context's `features` what the scene and the view's options ask for. */
  findFeatures?(): void;
  /** Brings the tables and uniforms up to date, and redoes no more than it has to. */
  update(): void;
  /** Makes the draws for what is off the screen too. */
  prepareForScene?(): void;
}

export function drawFrame(pipeline: Pipeline, context: Context): void {
  const { device, features, grid } = context;
  context.startFrame();
  pipeline.findFeatures?.();
  pipeline.update();
  if (features.takeChange()) device.resetDraws();
  device.render(pipeline.passes, grid.width, grid.height);
}

export function compilePipeline(pipeline: Pipeline, context: Context): Promise<void> {
  const { device, features, scene } = context, { walksBlocks } = features, jobs: CompileJob[] = [];
  pipeline.findFeatures?.();
  pipeline.prepareForScene?.();
  const cells = scene.casters.assets.reduce(
    (sum, asset) => sum + (asset instanceof Grid ? asset.cells.length : 0),
    0,
  );
  // A sun may set, or the view zoom out, with no new thing in the scene.
  for (features.walksBlocks of new Set([walksBlocks || cells > FEW_CELLS, walksBlocks])) {
    device.resetDraws();
    for (const pass of pipeline.passes) {
      for (const draw of pass.draws) {
        if (draw.jobFor && draw.isPossible?.()) jobs.push(draw.jobFor(pass));
      }
    }
  }
  features.takeChange();
  return compilePrograms(device.renderer, jobs);
}
