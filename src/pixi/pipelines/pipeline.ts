import type { Lens } from "../../render/camera.ts";
import type { Context } from "../context.ts";
import { type CompileJob, compilePrograms } from "../gpu/compile.ts";
import type { Pass } from "../gpu/pass.ts";
import { mayWalkBlocks } from "../lighting/families.ts";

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

function findFeatures(pipeline: Pipeline, { features, grid }: Context, { eye }: Lens): void {
  pipeline.findFeatures?.();
  features.mayHaveCells = grid.cellSize > 0;
  features.isParallel = eye[3] === 0;
  // In perspective even an endless floor has its horizon.
  features.hasGroundEdges ||= !features.isParallel;
}

export function drawFrame(pipeline: Pipeline, context: Context, lens: Lens): void {
  const { device, features, grid } = context;
  context.startFrame();
  findFeatures(pipeline, context, lens);
  pipeline.update();
  if (features.takeChange()) device.resetDraws(context.findConstants());
  device.render(pipeline.passes, grid.width, grid.height);
}

export function compilePipeline(pipeline: Pipeline, context: Context, lens: Lens): Promise<void> {
  const { device, features, scene } = context, jobs: CompileJob[] = [];
  findFeatures(pipeline, context, lens);
  pipeline.prepareForScene?.();
  // A sun may set, or the view zoom out, with no new thing in the scene.
  features.walksBlocks ||= mayWalkBlocks(scene);
  if (features.takeChange()) device.resetDraws(context.findConstants());
  for (const pass of pipeline.passes) {
    for (const draw of pass.draws) {
      if (draw.jobFor && draw.isPossible?.()) jobs.push(draw.jobFor(pass));
    }
  }
  return compilePrograms(device.renderer, jobs);
}
