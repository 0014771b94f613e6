import * as PIXI from "pixi.js";
import type { Lens } from "../render/camera.ts";
import { readTargetTransform, viewportOf } from "./gpu/pixi-internals.ts";
import { Screen } from "./screen.ts";

/** Where a pixel's four samples lie: their x, then their y. The last two lie opposite the first two. */
export type Pattern = readonly [readonly number[], readonly number[]];

/** No two share a row or a column, so a horizontal edge has five shades. */
const TURNED: Pattern = [[-0.125, 0.375, -0.375, 0.125], [-0.375, -0.125, 0.125, 0.375]];
/** Those of `renderImage` with 2 samples. */
export const SQUARE: Pattern = [[-0.25, 0.25, -0.25, 0.25], [-0.25, -0.25, 0.25, 0.25]];
const CENTRE: Pattern = [[0, 0, 0, 0], [0, 0, 0, 0]];

/** In the target's pixels. A cell as large as one of those, but for rounding, is still a cell. */
const SMALLEST_CELL = 0.9999;

/** Lays a view's image over Pixi's target: pixel on pixel, or as cells of the view's local grid. */
export class PixelGrid {
  readonly screen: Screen = new Screen();
  /** The side of a cell in local pixels. */
  cellSize = 0;
  pattern: Pattern = TURNED;
  /** Whether the image's pixels are cells in this draw. */
  hasCells = false;
  /** The image's size. */
  width = 0;
  height = 0;
  /** The part of the view that the image holds, in local pixels. */
  readonly bounds: PIXI.Bounds = new PIXI.Bounds();
  /** These take local pixels to those of the image, and of Pixi's target. Rows count as a shader's do. */
  readonly toImage: PIXI.Matrix = new PIXI.Matrix();
  readonly toTarget: PIXI.Matrix = new PIXI.Matrix();
  /** The samples, and 1 if they are spread over the pixel at all. */
  readonly uniforms: Record<"uSampleX" | "uSampleY" | "uSpread", Float32Array> = {
    uSampleX: new Float32Array(4),
    uSampleY: new Float32Array(4),
    uSpread: new Float32Array(4),
  };
  /** The rows that take the image's (x, y, 0, 1) to the clip space of Pixi's target. */
  readonly toOutputX: Float32Array = new Float32Array(4);
  readonly toOutputY: Float32Array = new Float32Array(4);
  private readonly matrix = new PIXI.Matrix();

  /** Follows the transforms that Pixi's own shaders apply. False if they leave nothing to see. */
  follow(
    renderer: PIXI.Renderer,
    container: PIXI.Container,
    lens: Lens,
    longestSide: number,
  ): boolean {
    const { width, height } = viewportOf(renderer), { toTarget, matrix } = this;
    const { a, b, c, d, tx, ty } = readTargetTransform(renderer, container, toTarget);
    if (!Number.isFinite(1 / (a * d - b * c) + tx + ty)) return false;
    this.bounds.clear().addFrame(0, 0, width, height, matrix.copyFrom(toTarget).invert());

    this.hasCells = this.layCells(longestSide);
    if (!this.hasCells) {
      this.toImage.copyFrom(toTarget);
      this.width = width;
      this.height = height;
    }
    this.screen.follow(lens, this.toImage, this.width, this.height);
    const { uSampleX, uSampleY, uSpread } = this.uniforms;
    const pattern = this.hasCells ? CENTRE : this.pattern;
    uSampleX.set(pattern[0]);
    uSampleY.set(pattern[1]);
    uSpread[0] = this.hasCells ? 0 : 1;
    this.setOutput(2 / width, ("gpu" in renderer ? -2 : 2) / height);
    return true;
  }

  /** False where cells would be smaller than the target's pixels, which then serve in their place. */
  private layCells(longestSide: number): boolean {
    const { cellSize, bounds } = this, { a, b, c, d } = this.toTarget;
    if (cellSize * Math.min(Math.hypot(a, b), Math.hypot(c, d)) < SMALLEST_CELL) return false;
    // One more on each side to interpolate with, and as many however the view is scrolled.
    this.width = Math.ceil(Math.fround(bounds.width / cellSize)) + 3;
    this.height = Math.ceil(Math.fround(bounds.height / cellSize)) + 3;
    if (Math.max(this.width, this.height) > longestSide) return false;
    const left = Math.floor(bounds.minX / cellSize) - 1;
    const top = Math.floor(bounds.minY / cellSize) - 1;
    bounds.pad(2 * cellSize);
    this.toImage.set(1 / cellSize, 0, 0, 1 / cellSize, -left, -top);
    return true;
  }

  /** The first row is at the bottom of WebGL's clip space, and at the top of WebGPU's. */
  private setOutput(perColumn: number, perRow: number): void {
    const { matrix, toOutputX, toOutputY } = this;
    if (this.hasCells) matrix.copyFrom(this.toImage).invert().prepend(this.toTarget);
    else matrix.identity();
    matrix.scale(perColumn, perRow).translate(-1, -Math.sign(perRow));
    toOutputX[0] = matrix.a;
    toOutputX[1] = matrix.c;
    toOutputX[3] = matrix.tx;
    toOutputY[0] = matrix.b;
    toOutputY[1] = matrix.d;
    toOutputY[3] = matrix.ty;
  }
}
