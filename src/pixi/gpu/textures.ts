import type * as PIXI from "pixi.js";

/** The format of an image that holds float32s as their bits. */
export const BITS = "rgba32uint";

/** All that a texture of ours would otherwise take from the defaults, which a game may have set. */
export const PLAIN_TEXTURE: Omit<PIXI.TextureSourceOptions, "resource"> = {
  resolution: 1,
  alphaMode: "no-premultiply-alpha",
  mipLevelCount: 1,
  autoGenerateMipmaps: false,
  sampleCount: 1,
  antialias: false,
  autoGarbageCollect: false,
  addressMode: "clamp-to-edge",
  scaleMode: "nearest",
  magFilter: "nearest",
  minFilter: "nearest",
  mipmapFilter: "nearest",
  maxAnisotropy: 1,
  compare: undefined,
};
