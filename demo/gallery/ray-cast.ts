import { type Camera, renderImage } from "bitecs-shadows";
import { BACKGROUND, SHADOW_DIFFUSE, type Show } from "../scenes/show.ts";

/** Milliseconds of a frame that go to casting rays. */
const BUDGET = 12;
/** The size of a ray's pixel in each pass. */
const PASSES = [8, 3, 1];
/** Rays to one call of `renderImage`: few, since those to a soft light are slow. */
const RUN = 128;

/** Draws `renderImage` a little each frame, first coarse and then fine. */
export class RayCast {
  readonly canvas: HTMLCanvasElement = document.createElement("canvas");
  private readonly context = this.canvas.getContext("2d")!;
  /** What the picture is of. */
  private subject = "";
  private pass = 0;
  private x = 0;
  private y = 0;

  /** From 0 to 1. */
  get progress(): number {
    return (this.pass + this.y / this.canvas.height) / PASSES.length;
  }

  /** Goes on with the picture, or starts again if the show or the size has changed. */
  continue(show: Show, camera: Camera, screen: { width: number; height: number }): void {
    const { canvas } = this, end = performance.now() + BUDGET;
    const subject = [show.fingerprint, screen.width, screen.height].join();
    if (subject !== this.subject) {
      this.subject = subject;
      this.pass = this.x = this.y = 0;
      // Setting a canvas's size clears it, even to the size that it has.
      if (canvas.width !== screen.width) canvas.width = screen.width;
      if (canvas.height !== screen.height) canvas.height = screen.height;
    }
    while (this.pass < PASSES.length && performance.now() < end) {
      const { x, y } = this,
        size = PASSES[this.pass],
        width = Math.min(RUN, Math.ceil((canvas.width - x) / size));
      const rays = renderImage(show.shadows, {
        camera: { ray: (px, py) => camera.ray(x + px * size, y + py * size) },
        width,
        height: 1,
        ambient: show.scene.ambient,
        shadowDiffuse: SHADOW_DIFFUSE,
        background: BACKGROUND,
      });
      const colours = new Uint32Array(rays.buffer), wide = width * size;
      const block = Uint32Array.from(
        { length: wide * size },
        (_, i) => colours[Math.floor(i % wide / size)],
      );
      this.context.putImageData(new ImageData(new Uint8ClampedArray(block.buffer), wide), x, y);
      this.x += wide;
      if (this.x < canvas.width) continue;
      this.x = 0;
      this.y += size;
      if (this.y < canvas.height) continue;
      this.y = 0;
      this.pass++;
    }
  }
}
