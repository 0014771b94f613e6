import { createWorld, type World } from "bitecs";
import {
  createShadowPlugin,
  type ShadowPlugin,
  ShadowSystem,
  type SpawnSpec,
} from "bitecs-shadows";
import { HIGH_ABOVE, type Part, type Path, riseIn, specOf } from "./scenes.ts";

/** Our side of a row: parts over an endless floor, under one moving lamp. */
export class Game {
  readonly world: World = createWorld();
  readonly shadows: ShadowPlugin = createShadowPlugin(this.world);
  readonly floor: number = this.shadows.spawn({ ShadowReceiver: {} });
  readonly lamp: number = this.shadows.spawn({ Light: {} });
  readonly casters: number[] = [];
  private readonly heights: number[] = [];
  private readonly path: Path;

  constructor(parts: Part[], path: Path = HIGH_ABOVE) {
    for (const part of parts) this.add(specOf(part));
    this.path = path;
  }

  /** Spawns an entity that `moveCasters` moves. */
  add(spec: SpawnSpec): number {
    const entity = this.shadows.spawn(spec);
    this.casters.push(entity);
    this.heights.push(spec.Transform?.y ?? 0);
    return entity;
  }

  /** Moves the lamp and runs ShadowSystem. */
  step(frame: number): void {
    const { x, y, z } = this.shadows.components.Transform, { lamp } = this;
    [x[lamp], y[lamp], z[lamp]] = this.path(frame);
    ShadowSystem(this.world);
  }

  /** The same, and reads the table, since shadows are only worked out once they are asked for. */
  project(frame: number): number {
    this.step(frame);
    return this.shadows.frame.count;
  }

  moveCasters(frame: number): void {
    const { casters, heights } = this, { y } = this.shadows.components.Transform;
    const rise = riseIn(frame);
    for (let i = 0; i < casters.length; i++) y[casters[i]] = heights[i] + rise;
  }

  countDark(points: Float32Array): number {
    const { shadows } = this;
    let dark = 0;
    for (let at = 0; at < points.length; at += 3) {
      if (shadows.isInShadow(points[at], points[at + 1], points[at + 2])) dark++;
    }
    return dark;
  }
}
