import type { ShadowMethod } from "bitecs-shadows";

/** What the panel sets, beyond the show itself. It lasts from scene to scene. */
export class Settings {
  method: ShadowMethod | "ray cast" = "composite";
  points = false;
  paused = false;
  private stepAsked = false;

  step(): void {
    this.paused = this.stepAsked = true;
  }

  /** By how many seconds a frame moves the show on. */
  takeTime(elapsed: number): number {
    const seconds = this.stepAsked ? 1 / 15 : this.paused ? 0 : Math.min(elapsed, 0.25);
    this.stepAsked = false;
    return seconds;
  }
}
