// With `pixelSize`, a layer's image is made of cells, but art's outline keeps the screen's resolution.
// So the picture is first enlarged to the target's pixels, and the art is drawn on that.
import * as PIXI from "pixi.js";
import type { Context } from "../context.ts";
import { Block } from "../gpu/block.ts";
import type { Code, Drawing } from "../gpu/drawing.ts";
import type { Drawable, Pass } from "../gpu/pass.ts";
import { viewportOf } from "../gpu/pixi-internals.ts";
import type { Table } from "../gpu/table.ts";
import type { Growth, Target } from "../gpu/target.ts";
import { lightOutput } from "../shaders/brightness.ts";
import { CELL_EPSILON, WHOLE_IMAGE } from "../shaders/output.ts";
import type { ArtBatches } from "./art-batches.ts";

export const WITH_THE_TARGET: Growth = { step: 16, mostSpare: 1.25 };

/** `toCell` takes the target's pixels to the image's, and `litPixelOf` a pixel to its sharp cell's centre. */
export const toCell: Code = `
vec2 toCell(vec2 pixel) {
  return vec2(dot(uToCellX.xy, pixel) + uToCellX.w, dot(uToCellY.xy, pixel) + uToCellY.w);
}

vec2 litPixelOf(vec2 pixel) {
  vec2 cell = toCell(pixel);
  vec2 toCentre = (floor(cell + ${CELL_EPSILON}) + 0.5 - cell) * uHasSharpCells.x;
  return pixel + toCentre.x * uFromCell.xy + toCentre.y * uFromCell.zw;
}`;

function enlarge(): Drawing {
  return {
    name: "enlarged picture",
    quad: WHOLE_IMAGE,
    blend: "none",
    vertex: "vec2 place(vec2 corner, WholeImage image) { return corner * image.rectangle.zw; }",
    fragment: [
      toCell,
      `
vec4 shade(vec2 pixel, WholeImage image) {
  return pictureBetween(toCell(litPixelOf(pixel)) / uTargetSize.xy);
}`,
    ],
  };
}

export class FinePicture {
  /** Whether this frame has both cells and art. */
  isUsed = false;
  private readonly context: Context;
  private readonly target: Target;
  private readonly quads: Table;
  private readonly block = new Block();
  private readonly quad = WHOLE_IMAGE.writer(this.block);
  private readonly toCellX: Float32Array;
  private readonly toCellY: Float32Array;
  private readonly fromCell: Float32Array;
  private readonly hasSharpCells: Float32Array;
  private readonly outputUniforms = {
    uToOutputX: new Float32Array(4),
    uToOutputY: new Float32Array(4),
    uScroll: new Float32Array(4),
  };
  private readonly matrix = new PIXI.Matrix();

  constructor(context: Context) {
    const { device } = context;
    this.context = context;
    this.target = device.createTarget("finePicture", "rgb10a2unorm", WITH_THE_TARGET);
    this.quads = device.createTable("target");
    this.toCellX = device.createUniform("uToCellX");
    this.toCellY = device.createUniform("uToCellY");
    this.fromCell = device.createUniform("uFromCell");
    this.hasSharpCells = device.createUniform("uHasSharpCells");
  }

  /** The art's draw, for the pass that writes `picture`. */
  unlessUsed(art: ArtBatches): Drawable {
    const isUsed = (): boolean => this.isUsed;
    return {
      get isEmpty() {
        return art.isEmpty || isUsed();
      },
      isPossible: art.isPossible,
      run: (pass) => art.run(pass),
      jobFor: (pass) => art.jobFor(pass),
    };
  }

  /** They take the place of the art's draw on `picture`, and of its output. */
  createPasses(picture: Target, art: Drawable, artReads: readonly Target[]): Pass[] {
    const { context: { device, grid }, target, quads } = this,
      isNeeded = (): boolean => this.isUsed;
    const draws = [enlarge(), lightOutput(target.name, false)].map((drawing) => {
      const draw = device.createDraw(drawing, { quads });
      draw.isPossible = () => grid.cellSize > 0;
      return draw;
    });
    const reads = [picture, ...artReads], uniforms = this.outputUniforms;
    return [
      { name: "art over cells", reads, writes: target, draws: [draws[0], art], isNeeded },
      { name: "output with art", reads: [target], draws: [draws[1]], isNeeded, uniforms },
    ];
  }

  update(hasArt: boolean, isSmooth: boolean): void {
    const { context: { device, grid }, matrix: m, target, toCellX, toCellY, fromCell } = this;
    const { width, height } = viewportOf(device.renderer), down = device.isWebGpu ? -1 : 1;
    this.isUsed = hasArt && grid.hasCells;
    // It keeps its size while no art is in view, since some will be again.
    if (this.isUsed || !grid.hasCells) {
      target.width = this.isUsed ? width : 1;
      target.height = this.isUsed ? height : 1;
    }
    this.block.clear();
    this.quad.add();
    this.quad.rectangle(0, 0, width, height);
    this.quads.assign(this.block);

    if (this.isUsed) m.copyFrom(grid.toImage).invert().prepend(grid.toTarget);
    else m.identity();
    fromCell[0] = m.a;
    fromCell[1] = m.b;
    fromCell[2] = m.c;
    fromCell[3] = m.d;
    m.invert();
    setRow(toCellX, m.a, m.c, m.tx);
    setRow(toCellY, m.b, m.d, m.ty);
    this.hasSharpCells[0] = +(this.isUsed && !isSmooth);
    setRow(this.outputUniforms.uToOutputX, 2 / width, 0, -1);
    setRow(this.outputUniforms.uToOutputY, 0, 2 * down / height, -down);
  }
}

function setRow(row: Float32Array, x: number, y: number, w: number): void {
  row[0] = x;
  row[1] = y;
  row[3] = w;
}
