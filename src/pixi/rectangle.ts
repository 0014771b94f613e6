/** In pixels. The CPU decides tile by tile which receivers and lights the GPU has to consider. */
export const TILE = 16;

/** A part of the screen, in pixels or in tiles. */
export class Rectangle {
  left = 0;
  top = 0;
  right = 0;
  bottom = 0;

  get size(): number {
    return (this.right - this.left) * (this.bottom - this.top);
  }

  set(left: number, top: number, right: number, bottom: number): void {
    this.left = left;
    this.top = top;
    this.right = right;
    this.bottom = bottom;
  }

  setEmpty(): void {
    this.set(Infinity, Infinity, -Infinity, -Infinity);
  }

  setEndless(): void {
    this.set(-Infinity, -Infinity, Infinity, Infinity);
  }

  include(x: number, y: number): void {
    if (x < this.left) this.left = x;
    if (x > this.right) this.right = x;
    if (y < this.top) this.top = y;
    if (y > this.bottom) this.bottom = y;
  }

  /** Grows to whole pixels, is cut to `window`, and says whether anything is left. */
  snapInto(window: Rectangle): boolean {
    this.left = Math.max(Math.floor(this.left), window.left);
    this.top = Math.max(Math.floor(this.top), window.top);
    this.right = Math.min(Math.ceil(this.right), window.right);
    this.bottom = Math.min(Math.ceil(this.bottom), window.bottom);
    return this.left < this.right && this.top < this.bottom;
  }

  copy({ left, top, right, bottom }: Rectangle): void {
    this.set(left, top, right, bottom);
  }

  /** Becomes the tiles that some pixels touch. */
  setTilesOf({ left, top, right, bottom }: Rectangle): void {
    const { floor, ceil } = Math;
    this.set(floor(left / TILE), floor(top / TILE), ceil(right / TILE), ceil(bottom / TILE));
  }

  /** Grows to hold another, which must not be empty. */
  enclose({ left, top, right, bottom }: Rectangle): void {
    this.include(left, top);
    this.include(right, bottom);
  }

  pad(pixels: number): void {
    this.set(this.left - pixels, this.top - pixels, this.right + pixels, this.bottom + pixels);
  }
}
