import * as PIXI from "pixi.js";

/** A rectangle of a texture source, in its real pixels. */
export interface Region {
  x: number;
  y: number;
  width: number;
  height: number;
}

/**
 * A region's RGBA bytes, top row first, or `undefined` if only a renderer can read them and there is
 * none yet. Throws an error that says why they cannot be read.
 */
export function readPixels(
  source: PIXI.TextureSource,
  region: Region,
  renderer: PIXI.Renderer | undefined,
): ArrayLike<number> | undefined {
  const { resource, uploadMethodId, format } = source;
  if (uploadMethodId === "image" || uploadMethodId === "video") return readImage(resource, region);
  const isBytes = resource instanceof Uint8Array || resource instanceof Uint8ClampedArray;
  if (uploadMethodId === "buffer" && isBytes && /^(rgba|bgra)8unorm/.test(format)) {
    return readBytes(resource, source.pixelWidth, region);
  }
  return renderer && readFromGpu(source, region, renderer);
}

function readImage(image: CanvasImageSource, { x, y, width, height }: Region): Uint8ClampedArray {
  if ("naturalWidth" in image && image.naturalWidth === 0) {
    throw new Error("its image has not loaded; wait for Assets.load");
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

function readBytes(
  bytes: Uint8Array | Uint8ClampedArray,
  stride: number,
  region: Region,
): Uint8Array {
  const { x, y, width, height } = region, pixels = new Uint8Array(4 * width * height);
  for (let row = 0; row < height; row++) {
    const first = 4 * ((y + row) * stride + x);
    pixels.set(bytes.subarray(first, first + 4 * width), 4 * width * row);
  }
  return pixels;
}

function readFromGpu(
  source: PIXI.TextureSource,
  region: Region,
  renderer: PIXI.Renderer,
): Uint8ClampedArray {
  const { x, y, width, height } = region, { resolution } = source;
  const sprite = new PIXI.Sprite(new PIXI.Texture({ source }));
  const holder = new PIXI.Container({ children: [sprite] });
  sprite.scale.set(resolution);
  const frame = new PIXI.Rectangle(x, y, width, height);
  const { pixels } = renderer.extract.pixels({ target: holder, frame, resolution: 1 });
  holder.destroy({ children: true, texture: true });
  return pixels;
}
