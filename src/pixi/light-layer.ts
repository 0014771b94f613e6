import * as PIXI from "pixi.js";
import { checkNumber, complaint, FRACTION, NOT_NEGATIVE, type Rule } from "../checks.ts";
import type { Context } from "./context.ts";
import { EyeList } from "./eye-list.ts";
import { Layer, type LayerOptions } from "./layer.ts";
import { LightPipeline } from "./pipelines/light-pipeline.ts";
import type { Pipeline } from "./pipelines/pipeline.ts";
import { LitArt } from "./sprites/lit-art.ts";
import { checkFlag, type LitAttachOptions } from "./sprites/options.ts";

/** What a `LightLayer` takes. */
export interface LightLayerOptions extends LayerOptions {
  /** The most that light may brighten a channel, from 1 to 2. Default: 2. */
  maxBrightness?: number;
  /** How far a low lamp lights a wall's top from the sides that it lights. Default: 0. */
  spill?: number;
  /** Entities with an `Eye`. What none of them sees is multiplied by `unseen`. Default: none. */
  eyes?: readonly number[];
  /** From 0 to 1. Default: 0. */
  unseen?: number;
  /** Above 0, the lights' sum is rounded to a multiple of `1 / bands`, for rings of light. Default: 0. */
  bands?: number;
  /** A container that is not on the stage, and draws the normal map of ground and walls. Default: null. */
  surfaceNormals?: PIXI.Container | null;
  /** Whether levels' tops are cuts through rock, as in a side-on game. Default: false. */
  cutaway?: boolean;
}

const MAX_BRIGHTNESS: Rule = { min: 1, max: 2, wanted: "a number from 1 to 2" };

/**
 * Goes over a game's whole world, and multiplies each pixel by the light at the point that it shows:
 * on a receiver, `Blocks`, a `Wall`, `Scenery` or attached art. It changes nothing elsewhere.
 */
export class LightLayer extends Layer {
  readonly #art: LitArt;
  #maxBrightness = 2;
  #spill = 0;
  readonly #eyes: EyeList;
  #unseen = 0;
  #bands = 0;
  #surfaceNormals: PIXI.Container | null = null;
  #cutaway = false;

  constructor(options: LightLayerOptions) {
    super("LightLayer", options, [
      "maxBrightness",
      "spill",
      "eyes",
      "unseen",
      "bands",
      "surfaceNormals",
      "cutaway",
    ]);
    const { maxBrightness = 2, spill = 0, eyes = [], unseen = 0, bands = 0 } = options;
    const { surfaceNormals = null, cutaway = false } = options, { scene } = this.hook;
    this.#eyes = new EyeList(scene);
    this.adopt({ maxBrightness, spill, unseen, bands, surfaceNormals, cutaway, eyes });
    this.#art = new LitArt(this, options.shadows);
    this.hook.beforeRender = (renderer) => this.#art.startRender(renderer);
    this.hook.afterCompile = (renderer) => this.#art.readWaiting(renderer);
    this.hook.shows = (id) => scene.casters.isScenery(id) || scene.casters.isLevel(id);
  }

  /** Where a channel would pass this, the lights' part of all three is scaled down. Bright art wants 1. */
  get maxBrightness(): number {
    return this.#maxBrightness;
  }
  set maxBrightness(most: number) {
    this.#maxBrightness = checkNumber("LightLayer: maxBrightness", most, MAX_BRIGHTNESS);
  }

  /** A world length: how far a lamp too low for a wall's top still lights it from the lit sides. */
  get spill(): number {
    return this.#spill;
  }
  set spill(length: number) {
    this.#spill = checkNumber("LightLayer: spill", length, NOT_NEGATIVE);
  }

  /** Entities with an `Eye`, for fog of war. Assign another list to change them. */
  get eyes(): readonly number[] {
    return this.#eyes.entities;
  }
  set eyes(eyes: readonly number[]) {
    this.#eyes.set("LightLayer: eyes", eyes);
  }

  /** What multiplies a pixel that none of the `eyes` sees, from 0 to 1. */
  get unseen(): number {
    return this.#unseen;
  }
  set unseen(fraction: number) {
    this.#unseen = checkNumber("LightLayer: unseen", fraction, FRACTION);
  }

  /** Above 0, the lights' sum is scaled so that its greatest channel is a multiple of `1 / bands`. */
  get bands(): number {
    return this.#bands;
  }
  set bands(count: number) {
    this.#bands = checkNumber("LightLayer: bands", count, NOT_NEGATIVE);
  }

  /**
   * A container that is not on the stage, and draws in the layer's local pixels the normal map of the
   * ground and the walls: x right, y up and z out. Where it is clear, nothing changes.
   */
  get surfaceNormals(): PIXI.Container | null {
    return this.#surfaceNormals;
  }
  set surfaceNormals(container: PIXI.Container | null) {
    const name = "LightLayer: surfaceNormals";
    if (container !== null && !(container instanceof PIXI.Container)) {
      throw new TypeError(complaint(name, "a Container or null", container));
    }
    if (container?.destroyed) throw new TypeError(`${name} has been destroyed`);
    if (container && rootOf(container) === rootOf(this)) {
      throw new TypeError(`${name} must not be on the stage, but is in one tree with the layer`);
    }
    this.#surfaceNormals = container;
  }

  /** Whether the tops of `Blocks` and closed `Wall`s are cuts through rock. They then take only `spill`. */
  get cutaway(): boolean {
    return this.#cutaway;
  }
  set cutaway(cutaway: boolean) {
    this.#cutaway = checkFlag("LightLayer: cutaway", cutaway);
  }

  /**
   * Makes art take the light pixel by pixel, and cast a shadow, as an upright sheet that faces the
   * camera, with its anchor or pivot at the entity's position. An entity has one piece of art.
   */
  attach(entity: number, art: PIXI.Container, options: LitAttachOptions = {}): void {
    this.#art.attach(entity, art, options);
  }

  /** Undoes `attach`. */
  detach(entity: number): void {
    this.#art.detach(entity);
  }

  /** Reads the entity's `Graphics`, `Text` and render textures again, after they were redrawn. */
  refresh(entity: number): void {
    this.#art.refresh(entity);
  }

  /** Pairs an atlas with a normal map of the same layout (x right, y up, z out), or with none. */
  setNormals(texture: PIXI.Texture, normals: PIXI.Texture | null): void {
    this.#art.setNormals(texture, normals);
  }

  override destroy(options?: PIXI.DestroyOptions): void {
    this.#art.destroy();
    this.#eyes.destroy();
    this.#surfaceNormals = null;
    super.destroy(options);
  }

  /** @internal */
  protected createPipeline(context: Context): Pipeline {
    const findEyes = () => this.#eyes.find();
    return new LightPipeline(context, this, { art: this.#art, shows: this.hook.shows!, findEyes });
  }
}

function rootOf(container: PIXI.Container): PIXI.Container {
  return container.parent ? rootOf(container.parent) : container;
}
