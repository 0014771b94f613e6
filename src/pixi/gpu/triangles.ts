import * as PIXI from "pixi.js";
import { grouped } from "../../checks.ts";
import { grow } from "../../grow.ts";
import { Clipper } from "../../polygons/clipper.ts";

/** A clipper whose output goes to the GPU, with an item's number on each vertex. */
export class Triangles {
  readonly clipper: Clipper = new Clipper();
  readonly geometry: PIXI.Geometry;
  private items: Float32Array = new Float32Array(0);
  private named = 0;
  private readonly positionBuffer = bufferFor(new Float32Array(8), PIXI.BufferUsage.VERTEX);
  private readonly itemBuffer = bufferFor(new Float32Array(4), PIXI.BufferUsage.VERTEX);
  private readonly indexBuffer = bufferFor(new Uint32Array(4), PIXI.BufferUsage.INDEX);

  constructor() {
    this.geometry = new PIXI.Geometry({
      attributes: {
        aPosition: { buffer: this.positionBuffer, format: "float32x2" },
        aItem: { buffer: this.itemBuffer, format: "float32" },
      },
      indexBuffer: this.indexBuffer,
    });
  }

  clear(): void {
    this.clipper.vertexCount = this.clipper.indexCount = this.named = 0;
  }

  /** Gives the vertices added since the last call their item. */
  name(item: number): void {
    const { vertexCount } = this.clipper;
    this.items = grow(this.items, vertexCount).fill(item, this.named, vertexCount);
    this.named = vertexCount;
  }

  /** `mostBytes` is the GPU's limit for one buffer. */
  upload(mostBytes: number): void {
    const { positions, indices, vertexCount, indexCount } = this.clipper;
    if (indexCount === 0) return;
    if (Math.max(positions.byteLength, indices.byteLength) > mostBytes) {
      throw new RangeError(
        `bitecs-shadows/pixi: ${grouped(indexCount / 3)} shadow triangles need more than the ` +
          `${grouped(mostBytes)} bytes that one buffer holds on this GPU; use fewer segments`,
      );
    }
    this.positionBuffer.setDataWithSize(positions, 2 * vertexCount, true);
    this.itemBuffer.setDataWithSize(this.items, vertexCount, true);
    this.indexBuffer.setDataWithSize(indices, indexCount, true);
  }

  destroy(): void {
    this.geometry.destroy(true);
  }
}

function bufferFor(data: Float32Array | Uint32Array, usage: PIXI.BufferUsage): PIXI.Buffer {
  return new PIXI.Buffer({ data, usage: usage | PIXI.BufferUsage.COPY_DST });
}
