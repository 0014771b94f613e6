import type * as PIXI from "pixi.js";
import { Figure } from "./figure.ts";
import type { Frame } from "./frames.ts";

/** A frame that is shown in more ways than this is being tweened, and sharing would gain nothing. */
const MOST_LOOKS = 8;

/** One way in which sprites show a frame. */
interface Look {
  readonly toArt: PIXI.Matrix;
  readonly anchorX: number;
  readonly anchorY: number;
  readonly roundPixels: boolean;
  readonly casts: boolean;
  readonly figure: Figure;
}

/** Lets sprites that look alike share one figure, which halves the time that a crowd takes. */
export class SharedFigures {
  private readonly byFrame = new WeakMap<Frame, { version: number; looks: Look[] }>();

  find(frame: Frame, sprite: PIXI.Sprite, toArt: PIXI.Matrix, casts: boolean): Figure | undefined {
    const known = this.byFrame.get(frame), { a, b, c, d } = toArt, { anchor, roundPixels } = sprite;
    if (known?.version !== frame.version) return undefined;
    for (const look of known.looks) {
      const { toArt: m } = look;
      const isSame = m.a === a && m.b === b && m.c === c && m.d === d &&
        look.anchorX === anchor.x &&
        look.anchorY === anchor.y && look.roundPixels === roundPixels && look.casts === casts;
      if (isSame) return look.figure;
    }
  }

  /** A new figure for the caller to write, unless the frame has too many, or cannot be read yet. */
  add(frame: Frame, sprite: PIXI.Sprite, toArt: PIXI.Matrix, casts: boolean): Figure | undefined {
    const { version } = frame, { anchor: { x: anchorX, y: anchorY }, roundPixels } = sprite;
    if (this.byFrame.get(frame)?.version !== version) {
      this.byFrame.set(frame, { version, looks: [] });
    }
    const { looks } = this.byFrame.get(frame)!;
    if (looks.length === MOST_LOOKS || (casts && !frame.readMask())) return undefined;
    const figure = new Figure();
    looks.push({ toArt: toArt.clone(), anchorX, anchorY, roundPixels, casts, figure });
    return figure;
  }
}
