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
  #hasLookedForSurfaces = false;

  /** @internal */
  constructor(name: string, options: LayerOptions, moreKeys: string[]) {
    super(name, options, ["ambient", "pixelSize", "smooth", ...moreKeys]);
    const { ambient = 0.5, pixelSize = 0, smooth = false } = options;
    this.adopt({ ambient, pixelSize, smooth });
    this.hook.afterRender = () => this.#lookForSurfaces();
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

  /** Judges the first frame that has a light. */
  #lookForSurfaces(): void {
    const { scene, label } = this.hook, { casters } = scene;
    if (this.#hasLookedForSurfaces || scene.lights.length === 0) return;
    this.#hasLookedForSurfaces = true;
    const { ids, count } = casters.listAll();
    const isSurface = (id: number): boolean => casters.isLevel(id) || casters.isScenery(id);
    if (scene.receivers.length > 0 || ids.subarray(0, count).some(isSurface)) return;
    scene.hint(
      "no surface",
      `a ${label} has no receiver and no level to light, so the ground stays as it is: ` +
        "spawn({ ShadowReceiver: {} }) adds a floor.",
    );
  }
}
