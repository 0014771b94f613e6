import * as PIXI from "pixi.js";

/** Whether `readAlpha` can read a source, with no renderer. */
export function isInMemory({ resource, uploadMethodId, format }: PIXI.TextureSource): boolean {
  if (uploadMethodId === "image" || uploadMethodId === "video") return true;
  const isBytes = resource instanceof Uint8Array || resource instanceof Uint8ClampedArray;
  return uploadMethodId === "buffer" && isBytes && /^(rgba|bgra)8unorm/.test(format);
}

/** The alpha of a region in real pixels, top row first. An error says why it cannot be read. */
export function readAlpha(source: PIXI.TextureSource, region: PIXI.RectangleLike): Uint8Array {
  const { resource, uploadMethodId, pixelWidth } = source;
  if (uploadMethodId === "buffer") return cropChannel(resource, 4, pixelWidth, region);
  return cropChannel(readImage(resource, region), 4, region.width, { ...region, x: 0, y: 0 });
}

/** The last of each pixel's `channels` bytes, in a region of a picture that has `columns`. */
export function cropChannel(
  bytes: ArrayLike<number>,
  channels: number,
  columns: number,
  { x, y, width, height }: PIXI.RectangleLike,
): Uint8Array {
  const cropped = new Uint8Array(width * height);
  for (let row = 0, to = 0; row < height; row++) {
    const first = channels * ((y + row) * columns + x + 1) - 1;
    for (let column = 0; column < width; column++) cropped[to++] = bytes[first + channels * column];
  }
  return cropped;
}

/** A region's RGBA bytes. */
export function readImage(
  image: CanvasImageSource,
  { x, y, width, height }: PIXI.RectangleLike,
): Uint8ClampedArray {
  if ("naturalWidth" in image && image.naturalWidth === 0) {
    throw new Error("its image has not loaded; wait for Assets.load");
  }
  // Firefox draws a closed bitmap as nothing, with no error.
  if ("close" in image && "width" in image && image.width === 0) {
    throw new Error("its image is closed");
  }
  const canvas = PIXI.DOMAdapter.get().createCanvas(width, height);
  const context = canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
  try {
    context.drawImage(image, -x, -y);
    return context.getImageData(0, 0, width, height).data;
  } catch (cause) {
    const { name, message } = cause as Error;
    throw new Error(
      name === "SecurityError"
        ? "its image comes from another origin; serve it with CORS and set crossOrigin"
        : `its image is closed, empty or broken (${message})`,
      { cause },
    );
  }
}
