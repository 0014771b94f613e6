import { checkNumber, NOT_NEGATIVE } from "../checks.ts";
import { checkFlag } from "./sprites/options.ts";
import { LitView, type LitViewOptions } from "./view.ts";

/** What both layers take. */
export interface LayerOptions extends LitViewOptions {
  /** The side of one cell of light, in local pixels. Default: 0, for the screen's own pixels. */
  pixelSize?: number;
  /** Whether cells are interpolated. Default: false. */
  smooth?: boolean;
}

/** A view that multiplies a game's own picture by the light. */
export abstract class Layer extends LitView {
  #smooth = false;

  /** @internal */
  constructor(name: string, options: LayerOptions, moreKeys: string[]) {
    super(name, options, ["ambient", "pixelSize", "smooth", ...moreKeys]);
    const { ambient = 0.5, pixelSize = 0, smooth = false } = options;
    this.adopt({ ambient, pixelSize, smooth });
  }

  /**
   * The side of one cell of light in this container's local pixels; 0 is the screen's own. Cells
   * scroll with the art, take the light at their centres, and are never smaller than a screen pixel.
   */
  get pixelSize(): number {
    return this.hook.grid.cellSize;
  }
  set pixelSize(size: number) {
    this.hook.grid.cellSize = checkNumber(`${this.hook.label}: pixelSize`, size, NOT_NEGATIVE);
  }

  /** Whether cells are interpolated. */
  get smooth(): boolean {
    return this.#smooth;
  }
  set smooth(smooth: boolean) {
    this.#smooth = checkFlag(`${this.hook.label}: smooth`, smooth);
  }
}
