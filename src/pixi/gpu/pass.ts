import type * as PIXI from "pixi.js";
import type { CompileJob } from "./compile.ts";
import type { Target } from "./target.ts";

/** What a pass draws with. Most are one `Draw`. */
export interface Drawable {
  readonly isEmpty: boolean;
  /** Whether its quads differ from those of the last frame. */
  readonly hasChanged?: boolean;
  /** Whether the scene, as it is, may ever need it. */
  isPossible?(): boolean;
  run(pass: Pass): void;
  /** What draws with Pixi's own programs has none. */
  jobFor?(pass: Pass): CompileJob;
}

/** One render pass: some draws onto one target. */
export interface Pass {
  name: string;
  /** The render targets that its shaders may read. */
  reads: readonly Target[];
  /** Without one, it is drawn on Pixi's target. */
  writes?: Target;
  /** Without one, the target keeps what it holds. */
  clear?: PIXI.RgbaArray;
  draws: readonly Drawable[];
  /** By default it is left out while it has nothing to draw. */
  isNeeded?(): boolean;
  /** It reads no light, so it is redone only when its own quads, a uniform or a size has changed. */
  isKept?: boolean;
  /** For passes that share their draws: uniforms that hold in this pass alone. */
  uniforms?: Record<string, Float32Array>;
  /** In this pass a texture or a uniform stands for the one that has this after its name, if any has. */
  suffix?: string;
}

export const TRANSPARENT: PIXI.RgbaArray = [0, 0, 0, 0];
