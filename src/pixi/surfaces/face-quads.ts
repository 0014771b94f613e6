import { vector } from "../../geometry/vector.ts";
import type { RecordWriter, Texels } from "../gpu/record.ts";
import { Rectangle, TILE } from "../rectangle.ts";
import type { Screen } from "../screen.ts";
import { AT_AN_EDGE, FACE_QUAD, RECEIVER } from "../shaders/g-buffer.ts";
import { createBox } from "./boxes.ts";
import type { Face } from "./faces.ts";
import { Footprint, NO_TILE } from "./footprint.ts";
import type { ShownReceiver } from "./shown-receiver.ts";
import type { Tiles } from "./tiles.ts";

/** Covers flat faces with quads, one for each run of tiles. A quad round all of a slanted one is mostly waste. */
export class FaceQuads {
  private readonly screen: Screen;
  private readonly quad: RecordWriter<typeof FACE_QUAD>;
  private readonly footprint: Footprint;
  private readonly area = new Rectangle();
  private readonly run = new Rectangle();
  private readonly part = createBox();
  private readonly start = vector();
  private readonly inward = vector();

  constructor(screen: Screen, out: Texels) {
    this.screen = screen;
    this.quad = FACE_QUAD.writer(out);
    this.footprint = new Footprint(screen);
  }

  /** Adds a face that is turned to the viewer, and notes its points in `tiles`. */
  addFace(face: Face, owner: number, tiles: Tiles, isOpaque: boolean): void {
    const { screen, footprint, start, inward } = this;
    screen.boundBox(footprint.pixels, face.writeBox(footprint.box));
    footprint.pixels.pad(1);
    if (!footprint.pixels.snapInto(screen.whole)) return;
    if (!footprint.setPlane(face.normal, face.corners)) return;
    face.measureEdges();
    for (let edge = 0; edge < 4; edge++) {
      if (face.readEdge(edge, start, inward)) footprint.addSide(inward, start, 0);
    }
    this.addFootprint(footprint, isOpaque ? face.normal : undefined, owner, tiles);
  }

  /** The same for any flat, convex part of the world. Without a normal, it takes light from either side. */
  addFootprint(
    footprint: Footprint,
    normal: Float64Array | undefined,
    owner: number,
    tiles: Tiles,
  ): void {
    const { area, run, part } = this;
    area.setTilesOf(footprint.pixels);
    for (let row = area.top; row < area.bottom; row++) {
      for (let end = area.left; end < area.right; end++) {
        const first = end;
        for (; end < area.right; end++) {
          if (footprint.classify(end, row, end + 1, row + 1) === NO_TILE) break;
          run.set(end, row, end + 1, row + 1);
          footprint.bound(part, footprint.box, run);
          tiles.add(run, footprint.pixels, part, normal);
        }
        this.addRun(footprint, first, end, row, owner, 0);
      }
    }
  }

  /**
   * Adds a receiver that may hide something. It would wipe out the marks at the edges of the solids
   * that stand on it, so in their tiles all its pixels count as edges.
   */
  addReceiver(shown: ShownReceiver, setBack: number, solids: Tiles): void {
    const { area } = this;
    area.setTilesOf(shown.pixels);
    for (let row = area.top; row < area.bottom; row++) {
      for (let end = area.left, at = row * solids.columns; end < area.right;) {
        const first = end++, hasSolids = solids.isUsed(at + first);
        while (end < area.right && solids.isUsed(at + end) === hasSolids) end++;
        this.addRun(shown, first, end, row, hasSolids ? AT_AN_EDGE : RECEIVER, setBack);
      }
    }
  }

  private addRun(
    footprint: Footprint,
    first: number,
    end: number,
    row: number,
    owner: number,
    setBack: number,
  ): void {
    const { quad, run } = this, { normal } = footprint;
    run.set(TILE * first, TILE * row, TILE * end, TILE * (row + 1));
    if (!run.snapInto(footprint.pixels)) return;
    quad.add();
    footprint.writeLines(quad, run.left, run.top);
    quad.rectangle(run.left, run.top, run.right, run.bottom)
      .plane(normal[0], normal[1], normal[2], footprint.offset).owner(owner).setBack(setBack);
  }
}
