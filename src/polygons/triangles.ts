import { ROUNDING } from "../constants.ts";
import type { Frame, Pair } from "../frame/frame.ts";
import type { Stage } from "../frame/stage.ts";
import { ELLIPSE } from "../geometry/ellipse.ts";
import { ellipsesIn, HOLED, numbersIn, STEEP } from "../geometry/outline.ts";
import { grow } from "../grow.ts";
import type { Scene } from "../scene/scene.ts";
import { Clipper } from "./clipper.ts";
import type { RowPolygons } from "./row-polygons.ts";

/** Triangles whose union is a hard shadow. Treat both arrays as read-only. */
export interface ShadowTriangles {
  /** x, z pairs in receiver space. */
  readonly positions: Float32Array;
  /** Three vertices for each triangle, in either winding. */
  readonly indices: Uint32Array;
}

/** An ellipse thinner than this share of its coordinates may round to triangles with no area. */
const SLIVER = 100 * ROUNDING;

class Output extends Clipper {
  /** How many whole fans `indices` starts with. They are the same in every frame, so they stay. */
  fansKept = 0;
}

/** Makes each pair's triangles when they are first asked for, in buffers that later frames reuse. */
export class Triangulator {
  private readonly scene: Scene;
  private readonly frame: Frame;
  private readonly stage: Stage;
  private readonly polygons: RowPolygons;
  private readonly outputs: Output[] = [];
  private readonly results = new Map<Pair, ShadowTriangles>();
  private version = -1;
  /** Where the numbers of the ellipses that need clipping start. */
  private cutEllipses: Uint32Array = new Uint32Array(0);

  constructor(scene: Scene, frame: Frame, stage: Stage, polygons: RowPolygons) {
    this.scene = scene;
    this.frame = frame;
    this.stage = stage;
    this.polygons = polygons;
  }

  of(pair: Pair | undefined): ShadowTriangles {
    if (!pair) return { positions: new Float32Array(0), indices: new Uint32Array(0) };
    if (this.version !== this.scene.version) this.results.clear();
    this.version = this.scene.version;
    let result = this.results.get(pair);
    if (!result) {
      const out = this.outputs[this.results.size] ??= new Output();
      this.write(out, pair);
      this.results.set(
        pair,
        result = {
          positions: out.positions.subarray(0, 2 * out.vertexCount),
          indices: out.indices.subarray(0, out.indexCount),
        },
      );
    }
    return result;
  }

  private write(out: Output, pair: Pair): void {
    const { polygons } = this,
      { forms } = this.frame,
      { halfWidth, halfDepth, area } = pair.receiver;
    this.stage.set(pair.light, pair.receiver);
    // A game may have sent the last frame's buffers to a worker, which empties them.
    if (out.positions.length === 0) out.positions = new Float32Array(0);
    if (out.indices.length === 0) out.indices = new Uint32Array(out.fansKept = 0);
    out.openWindow();
    for (let sign = -1; sign <= 1; sign += 2) {
      if (halfWidth < Infinity) out.addLine(sign, 0, halfWidth);
      if (halfDepth < Infinity) out.addLine(0, sign, halfDepth);
    }
    const cutCount = this.writeWholeEllipses(out, pair);
    this.writeFans(out);
    for (let i = 0; i < cutCount; i++) polygons.addEllipse(out, this.cutEllipses[i]);
    for (let row = pair.firstRow, at = pair.firstNumber; row < pair.endRow; row++) {
      const form = forms[row];
      if (form === 0 || form & (STEEP | HOLED)) polygons.addFaces(out, row, area === Infinity);
      else if (form > 3) polygons.addPoints(out, form, at);
      at += numbersIn(form);
    }
  }

  /**
   * Starts the output with the vertices of all ellipses that need no clipping, lists the others, and
   * returns their number. A tuned loop: it is `RowPolygons.addEllipse` without the clipper.
   */
  private writeWholeEllipses(out: Output, pair: Pair): number {
    const { forms, numbers } = this.frame, { halfWidth, halfDepth } = pair.receiver;
    const { segments, cos, sin } = this.polygons.circle;
    let ellipses = 0;
    for (let row = pair.firstRow; row < pair.endRow; row++) ellipses += ellipsesIn(forms[row]);
    const positions = out.positions = grow(out.positions, 2 * segments * ellipses);
    const cut = this.cutEllipses = grow(this.cutEllipses, ellipses);
    const quarter = segments % 4 === 0 ? segments / 4 : 0;
    let to = 0, cutCount = 0;
    for (let row = pair.firstRow, next = pair.firstNumber; row < pair.endRow; row++) {
      const form = forms[row], first = next;
      next += numbersIn(form);
      if (form & (STEEP | HOLED)) continue;
      for (let at = first; at < first + ELLIPSE * ellipsesIn(form); at += ELLIPSE) {
        const x = numbers[at], z = numbers[at + 1], a = Math.sqrt(numbers[at + 2]);
        const b = numbers[at + 3] / a, c = Math.sqrt(numbers[at + 4] - b * b);
        const farX = Math.abs(x) + a, farZ = Math.abs(z) + Math.sqrt(numbers[at + 4]);
        if (
          !(farX <= halfWidth && farZ <= halfDepth && a > SLIVER * farX &&
            c > SLIVER * farZ && farX + farZ < 1e38)
        ) {
          cut[cutCount++] = at;
          continue;
        }
        // Where the count allows, one cosine and sine give four corners, a quarter turn apart.
        for (let i = 0; i < quarter; i++) {
          const cosine = cos[i], sine = cos[quarter - i], step = 2 * quarter;
          const dx = a * cosine,
            dz = b * cosine + c * sine,
            ex = a * sine,
            ez = b * sine - c * cosine;
          let corner = to + 2 * i;
          positions[corner] = x + dx, positions[corner + 1] = z + dz, corner += step;
          positions[corner] = x - ex, positions[corner + 1] = z - ez, corner += step;
          positions[corner] = x - dx, positions[corner + 1] = z - dz, corner += step;
          positions[corner] = x + ex, positions[corner + 1] = z + ez;
        }
        for (let i = 4 * quarter; i < segments; i++) {
          positions[to + 2 * i] = x + a * cos[i];
          positions[to + 2 * i + 1] = z + b * cos[i] + c * sin[i];
        }
        to += 2 * segments;
      }
    }
    out.vertexCount = to / 2;
    return cutCount;
  }

  private writeFans(out: Output): void {
    const { segments } = this.polygons.circle, fans = out.vertexCount / segments;
    const perFan = 3 * (segments - 2), indices = out.indices = grow(out.indices, perFan * fans);
    for (let fan = out.fansKept, at = perFan * fan; fan < fans; fan++) {
      for (let first = segments * fan, i = 2; i < segments; i++) {
        indices[at++] = first;
        indices[at++] = first + i - 1;
        indices[at++] = first + i;
      }
    }
    out.fansKept = fans;
    out.indexCount = perFan * fans;
  }
}
