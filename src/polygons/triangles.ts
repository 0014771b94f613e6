import { grouped } from "../checks.ts";
import { MAX_SHADOW_TRIANGLES } from "../constants.ts";
import type { Pair } from "../frame/pair.ts";
import { trim } from "../grow.ts";
import type { Scene } from "../scene/scene.ts";
import { Clipper } from "./clipper.ts";
import type { RowPolygons } from "./row-polygons.ts";

/** Triangles whose union is a hard shadow. Treat both arrays as read-only. */
export interface ShadowTriangles {
  /** x, z pairs in receiver space. */
  readonly positions: Float32Array;
  /** Three vertices for each triangle. All are wound alike, from +x towards +z. */
  readonly indices: Uint32Array;
}

/** So many triangles may be written before it is known that they are within the limit. */
const TRIANGLES_ON_TRUST = 8_000_000;

/** Makes each pair's triangles when they are first asked for, in buffers that later frames reuse. */
export class Triangulator {
  private readonly scene: Scene;
  private readonly polygons: RowPolygons;
  private readonly out = new Clipper();
  /** In the order of asking. A game may write into them, so nothing in them is relied on. */
  private readonly buffers: { positions: Float32Array; indices: Uint32Array }[] = [];
  private readonly results = new Map<Pair, ShadowTriangles>();
  private version = -1;

  constructor(scene: Scene, polygons: RowPolygons) {
    this.scene = scene;
    this.polygons = polygons;
  }

  of(pair: Pair | undefined): ShadowTriangles {
    if (!pair) return { positions: new Float32Array(0), indices: new Uint32Array(0) };
    if (this.version !== this.scene.version) {
      this.version = this.scene.version;
      this.buffers.length = Math.min(this.buffers.length, 2 * this.results.size);
      this.results.clear();
    }
    let result = this.results.get(pair);
    if (!result) this.results.set(pair, result = this.make(pair, this.results.size));
    return result;
  }

  private make(pair: Pair, place: number): ShadowTriangles {
    const { out, polygons } = this, { halfWidth, halfDepth } = pair.receiver;
    const last = this.buffers[place];
    // A game may have sent the last frame's buffers to a worker, which empties them.
    out.positions = last?.positions.length ? last.positions : new Float32Array(0);
    out.indices = last?.indices.length ? last.indices : new Uint32Array(0);
    out.openWindow();
    for (let sign = -1; sign <= 1; sign += 2) {
      if (halfWidth < Infinity) out.addLine(sign, 0, halfWidth);
      if (halfDepth < Infinity) out.addLine(0, sign, halfDepth);
    }
    if (!polygons.writeRows(out, pair, TRIANGLES_ON_TRUST, true)) {
      if (!polygons.writeRows(out, pair, MAX_SHADOW_TRIANGLES, false)) {
        throw new RangeError(
          `triangles: this shadow is over the limit of ${grouped(MAX_SHADOW_TRIANGLES)} ` +
            "triangles; use simpler meshes, fewer segments, or a light with a range",
        );
      }
      polygons.writeRows(out, pair, Infinity, true);
    }
    const positions = trim(out.positions, 2 * out.vertexCount);
    const indices = trim(out.indices, out.indexCount);
    this.buffers[place] = { positions, indices };
    return {
      positions: positions.subarray(0, 2 * out.vertexCount),
      indices: indices.subarray(0, out.indexCount),
    };
  }
}
