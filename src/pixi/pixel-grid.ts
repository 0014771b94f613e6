import * as PIXI from "pixi.js";
import type { Lens } from "../render/camera.ts";
import { Screen } from "./screen.ts";

/** Where a pixel's four samples lie: their x, then their y. */
export type Pattern = readonly [readonly number[], readonly number[]];

/** No two share a row or a column, so a level edge has five shades. */
const TURNED: Pattern = [[-0.125, 0.375, -0.375, 0.125], [-0.375, -0.125, 0.125, 0.375]];
/** Those of `renderImage` with 2 samples. */
export const SQUARE: Pattern = [[-0.25, 0.25, -0.25, 0.25], [-0.25, -0.25, 0.25, 0.25]];
const CENTRE: Pattern = [[0, 0, 0, 0], [0, 0, 0, 0]];

/** Lays a view's images over Pixi's target: pixel on pixel, or as cells of the view's local grid. */
export class PixelGrid {
  readonly screen: Screen = new Screen();
  /** The side of a cell in local pixels. */
  cellSize = 0;
  pattern: Pattern = TURNED;
  /** Whether the images' pixels are cells in this draw. */
  hasCells = false;
  /** The part of the view that the images hold, in local pixels. */
  readonly window: PIXI.Bounds = new PIXI.Bounds();
  /**
   * `uJitter` has the offset of a round's sample, whether samples are spread at all, and whether
   * solids have marked their edges.
   */
  readonly uniforms: Record<string, Float32Array> = {
    ...this.screen.uniforms,
    uSampleX: new Float32Array(4),
    uSampleY: new Float32Array(4),
    uJitter: new Float32Array(4),
    uToTargetX: new Float32Array(4),
    uToTargetY: new Float32Array(4),
  };
  /** Takes local pixels to those of the target, whose rows count as a shader's do. */
  readonly toTarget: PIXI.Matrix = new PIXI.Matrix();
  private readonly matrix = new PIXI.Matrix();

  /** Follows the transforms that Pixi's own shaders apply. False if they leave nothing to see. */
  aim(
    renderer: PIXI.Renderer,
    container: PIXI.Container,
    lens: Lens,
    longestSide: number,
  ): boolean {
    const { projectionMatrix, worldTransformMatrix, offset } =
      renderer.globalUniforms.globalUniformData;
    const { width, height } = renderer.renderTarget.viewport, { toTarget, matrix, screen } = this;
    // The first row is at the bottom of WebGL's clip space, and at the top of WebGPU's.
    const down = "gpu" in renderer ? -1 : 1, scaleY = down * projectionMatrix.d * height / 2;
    toTarget.appendFrom(container.groupTransform, worldTransformMatrix)
      .translate(-offset.x, -offset.y)
      .scale(projectionMatrix.a * width / 2, scaleY)
      .translate(0, scaleY < 0 ? height : 0);
    const { a, b, c, d, tx, ty } = toTarget;
    if (!Number.isFinite(1 / (a * d - b * c) + tx + ty)) return false;
    this.window.clear().addFrame(0, 0, width, height, matrix.copyFrom(toTarget).invert());

    this.hasCells = this.layCells(lens, longestSide);
    if (!this.hasCells) {
      screen.toPixels.copyFrom(toTarget);
      screen.set(lens, width, height);
    }
    const { uSampleX, uSampleY, uJitter, uToTargetX, uToTargetY } = this.uniforms;
    const [x, y] = this.hasCells ? CENTRE : this.pattern;
    uSampleX.set(x);
    uSampleY.set(y);
    uJitter[2] = this.hasCells ? 0 : 1;

    if (this.hasCells) matrix.copyFrom(screen.toPixels).invert().prepend(toTarget);
    else matrix.identity();
    matrix.scale(2 / width, 2 * down / height).translate(-1, -down);
    uToTargetX[0] = matrix.a;
    uToTargetX[1] = matrix.c;
    uToTargetX[2] = matrix.tx;
    uToTargetY[0] = matrix.b;
    uToTargetY[1] = matrix.d;
    uToTargetY[2] = matrix.ty;
    return true;
  }

  /** False where cells would be smaller than the target's pixels, which then serve in their place. */
  private layCells(lens: Lens, longestSide: number): boolean {
    const { cellSize, window, screen } = this, { a, b, c, d } = this.toTarget;
    if (cellSize * Math.min(Math.hypot(a, b), Math.hypot(c, d)) < 0.9999) return false;
    // One more on each side to interpolate with, and as many however the view is scrolled.
    const columns = Math.ceil(window.width / cellSize) + 3;
    const rows = Math.ceil(window.height / cellSize) + 3;
    if (Math.max(columns, rows) > longestSide) return false;
    const left = Math.floor(window.minX / cellSize) - 1;
    const top = Math.floor(window.minY / cellSize) - 1;
    window.pad(2 * cellSize);
    screen.toPixels.set(1 / cellSize, 0, 0, 1 / cellSize, -left, -top);
    screen.set(lens, columns, rows);
    return true;
  }
}
