import { Block } from "../../gpu/block.ts";
import type { RecordWriter } from "../../gpu/record.ts";
import { Rectangle } from "../../rectangle.ts";
import { CUTOUT_STAMP, ELLIPSE_STAMP, POLYGON_STAMP } from "../../shaders/stamps.ts";

/** Shadows for one light's mask, in the window's pixels. */
export class StampSheet {
  readonly polygons: Block = new Block();
  readonly ellipses: Block = new Block();
  readonly cutouts: Block = new Block();
  /** Round them all. */
  readonly bounds: Rectangle = new Rectangle();
  private readonly polygon = POLYGON_STAMP.writer(this.polygons);
  private readonly ellipse = ELLIPSE_STAMP.writer(this.ellipses);
  private readonly cutout = CUTOUT_STAMP.writer(this.cutouts);
  private readonly light: number;

  /** `light` is the address of its record. */
  constructor(light: number) {
    this.light = light;
    this.bounds.setEmpty();
  }

  clear(): void {
    this.polygons.clear();
    this.ellipses.clear();
    this.cutouts.clear();
    this.bounds.setEmpty();
  }

  /** `quad` has four corners, as x and y. `ground` is an id. */
  addPolygon(quad: Float64Array, ground: number, swell: number): void {
    const { polygon } = this;
    this.include(quad);
    polygon.add();
    polygon.firstTwo(quad[0], quad[1], quad[2], quad[3]).lastTwo(quad[4], quad[5], quad[6], quad[7])
      .light(this.light).ground(ground).swell(swell);
  }

  /** The caller writes the rest of the record. */
  addCutout(quad: Float64Array, ground: number): RecordWriter<typeof CUTOUT_STAMP> {
    const { cutout } = this;
    this.include(quad);
    cutout.add();
    return cutout.firstTwo(quad[0], quad[1], quad[2], quad[3])
      .lastTwo(quad[4], quad[5], quad[6], quad[7]).light(this.light).ground(ground);
  }

  addEllipse(pixels: Rectangle, ground: number): RecordWriter<typeof ELLIPSE_STAMP> {
    const { ellipse } = this;
    this.bounds.enclose(pixels);
    ellipse.add();
    return ellipse.rectangle(pixels.left, pixels.top, pixels.right, pixels.bottom)
      .light(this.light).ground(ground);
  }

  private include(quad: Float64Array): void {
    for (let at = 0; at < 8; at += 2) this.bounds.include(quad[at], quad[at + 1]);
  }
}
