import { createWorld, type World } from "bitecs";
import { createShadowPlugin, type ShadowPlugin, ShadowSystem } from "bitecs-shadows";
import { HIGH_ABOVE, type Part, type Path, riseIn, specOf } from "./scenes.ts";

/** Our side of a row: parts over an endless floor, under one moving lamp. */
export class Game {
  readonly world: World = createWorld();
  readonly shadows: ShadowPlugin = createShadowPlugin(this.world);
  readonly floor: number = this.shadows.spawn({ ShadowReceiver: {} });
  readonly lamp: number = this.shadows.spawn({ Light: {} });
  readonly casters: number[];
  private readonly heights: Float32Array;
  private readonly path: Path;

  constructor(parts: Part[], path: Path = HIGH_ABOVE) {
    this.casters = parts.map((part) => this.shadows.spawn(specOf(part)));
    this.heights = Float32Array.from(parts, (part) => part.at[1]);
    this.path = path;
  }

  /** Moves the lamp and runs ShadowSystem. */
  step(frame: number): void {
    const { x, y, z } = this.shadows.components.Transform, { lamp } = this;
    [x[lamp], y[lamp], z[lamp]] = this.path(frame);
    ShadowSystem(this.world);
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
