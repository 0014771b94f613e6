import type { Side } from "./side.ts";

/** The least ratio of the peer's time to ours, and the one aimed for. */
export interface Target {
  least?: number;
  aim?: number;
}

/** Two ways to draw a frame: ours, and what a game would do instead, or ours in an easier scene. */
export interface Job {
  title: string;
  beside: string;
  /** What one side does and the other does not. */
  differs: string;
  ours: () => Side | Promise<Side>;
  peer: () => Side | Promise<Side>;
  /** Times whole frames, until their pixels exist. */
  race?: Target;
  /** Times the JavaScript alone, and counts passes, programs and uploads. */
  tally?: Target & { mostPasses?: number; mostPrograms?: number; mostUploadRatio?: number };
  /** Both draw shadows on a clear canvas, which must cover the same area. */
  sameArea?: boolean;
  /** Also counts the bytes that each side allocates in a frame. */
  garbage?: boolean;
}
