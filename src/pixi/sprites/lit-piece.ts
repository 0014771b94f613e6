import * as PIXI from "pixi.js";
import { vector } from "../../geometry/vector.ts";
import type { Attachment } from "./attachment.ts";
import type { Piece } from "./piece.ts";

/** A piece as Pixi draws it in this render, with maps like its outline. One serves for all in turn. */
export class LitPiece {
  owner!: Pick<Readonly<Attachment>, "entity" | "position" | "settings">;
  texture: PIXI.Texture = PIXI.Texture.EMPTY;
  roundPixels = false;
  /** To the layer's local pixels. */
  readonly quad: Float64Array = new Float64Array(6);
  /** The sheet's foot in the world, and the map to lengths across and up from there. */
  readonly origin: Float64Array = vector();
  readonly sheet: Float64Array = new Float64Array(6);
  /** A normal map, to be sampled where the texture is. */
  normals: PIXI.TextureSource | undefined = undefined;
  /** The four numbers that take that map's x and y to across and up. */
  readonly normalAxes: Float64Array = Float64Array.of(1, 0, 0, 1);

  /** Sets all but the origin and the normals. */
  load({ owner, outline, frame, roundPixels }: Piece): void {
    const { quad, sheet } = this, { unit, footX, footY } = owner;
    const { a, b, c, d, tx, ty } = owner.branch!.toLayer;
    const sx = outline[0], sy = outline[1], ux = outline[2], uy = outline[3];
    const x = outline[4], y = outline[5];
    this.owner = owner;
    this.texture = frame.texture;
    this.roundPixels = roundPixels;
    quad[0] = a * sx + c * sy;
    quad[1] = b * sx + d * sy;
    quad[2] = a * ux + c * uy;
    quad[3] = b * ux + d * uy;
    quad[4] = a * (footX + x) + c * (footY + y) + tx;
    quad[5] = b * (footX + x) + d * (footY + y) + ty;
    sheet[0] = unit * sx;
    sheet[1] = -unit * sy;
    sheet[2] = unit * ux;
    sheet[3] = -unit * uy;
    sheet[4] = unit * x;
    sheet[5] = -unit * y;
  }
}
