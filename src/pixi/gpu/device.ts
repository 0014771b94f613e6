import * as PIXI from "pixi.js";
import { drawAsAsked, freeOnWebGl, isOldPixi, keepFormat } from "./old-pixi.ts";
import { Pass } from "./pass.ts";
import type { Drawing, TextureKind } from "./program.ts";
import { Quads } from "./quads.ts";
import { RenderTargets } from "./render-targets.ts";
import { Table } from "./table.ts";
import { BITS, PLAIN_TEXTURE } from "./textures.ts";

/** Images grow in steps of this many pixels, so that a slow resize makes few of them. */
const SIZE_STEP = 16;
/** Images shrink after this many draws that needed less: a view may have two targets in turn. */
const PATIENCE = 8;

const NOTHING: PIXI.RgbaArray = [0, 0, 0, 0];

export type Image = PIXI.RenderTarget;

/** A renderer as one view uses it. It owns all that the view has on the GPU. */
export class Device {
  readonly renderer: PIXI.Renderer;
  readonly isWebGpu: boolean;
  /** The longest side of a texture. */
  readonly largestTexture: number;
  /** WebGL needs an extension for that. Without it, an image of float32s holds their bits. */
  readonly drawsFloats: boolean;
  /** What shaders may read, by name. */
  readonly textures: Map<string, { source: PIXI.TextureSource; kind: TextureKind }> = new Map();
  /** Four numbers each, which are read at every draw. */
  readonly uniforms: Record<string, Float32Array>;
  readonly targets: RenderTargets;
  private readonly isOld = isOldPixi();
  private readonly tables: Table[] = [];
  private readonly images: Image[] = [];
  private readonly passes = new Set<Pass>();
  private readonly noVertices: PIXI.Geometry;
  private width = SIZE_STEP;
  private height = SIZE_STEP;
  private drawsTooLarge = 0;
  private isUploaded = false;

  constructor(owner: string, renderer: PIXI.Renderer, uniforms: Record<string, Float32Array>) {
    this.renderer = renderer;
    this.isWebGpu = "gpu" in renderer;
    this.uniforms = { ...uniforms, uToClip: new Float32Array(4), uPerTexel: new Float32Array(4) };
    this.targets = new RenderTargets(renderer);
    // On WebGPU, Pixi mistakes a geometry with no attributes for the first that it ever drew.
    const aUnused = { buffer: new Float32Array(1), format: "float32", instance: true } as const;
    this.noVertices = new PIXI.Geometry({ attributes: this.isWebGpu ? { aUnused } : {} });
    this.drawsFloats = !("gl" in renderer) || Boolean(renderer.context.extensions.colorBufferFloat);
    if ("gpu" in renderer) this.largestTexture = renderer.gpu.device.limits.maxTextureDimension2D;
    else if ("gl" in renderer && renderer.context.webGLVersion === 2) {
      this.largestTexture = renderer.gl.getParameter(renderer.gl.MAX_TEXTURE_SIZE);
    } else {
      const kind = "gl" in renderer ? "WebGL 1" : "the canvas renderer";
      throw new TypeError(`${owner} needs WebGL 2 or WebGPU, but this application uses ${kind}`);
    }
  }

  /** `contents` names them in an error. */
  createTable(name: string, contents: string): Table {
    const table = new Table(contents, this.largestTexture);
    this.tables.push(table);
    this.textures.set(name, { source: table.source, kind: "table" });
    return table;
  }

  /** An image as large as the view. `<name>Between` interpolates it. */
  createImage(name: string, format: PIXI.TEXTURE_FORMATS): Image {
    const image = this.addImage(format, false), source = image.colorTexture;
    source.style.scaleMode = "linear";
    this.textures.set(name, { source, kind: "image" });
    this.textures.set(`${name}Between`, { source, kind: "filtered" });
    return image;
  }

  /** The same with four float32s a pixel and a depth buffer. It is neither blended nor interpolated. */
  createExactImage(name: string): Image {
    const image = this.addImage(this.drawsFloats ? "rgba32float" : BITS, true);
    this.textures.set(name, {
      source: image.colorTexture,
      kind: this.drawsFloats ? "image" : "bits",
    });
    return image;
  }

  /** Destroys an image, and makes an empty one of that name in another format. */
  replaceImage(name: string, image: Image, format: PIXI.TEXTURE_FORMATS): Image {
    for (const pass of this.passes) pass.destroyShaders();
    this.images.splice(this.images.indexOf(image), 1);
    destroyImage(image);
    return this.createImage(name, format);
  }

  /** Passes whose drawings have the same texels can share them. */
  createQuads(texels: number): Quads {
    return new Quads(new Table("shadows and surfaces", this.largestTexture), texels);
  }

  /** Nothing is compiled before its first draw. The textures that it reads have to exist by now. */
  createPass(drawing: Drawing, quads: Quads = this.createQuads(drawing.texels.length)): Pass {
    const pass = new Pass(this, drawing, quads);
    this.passes.add(pass);
    return pass;
  }

  /** For a pass that shares its quads with no other. */
  destroyPass(pass: Pass): void {
    this.passes.delete(pass);
    pass.destroyShaders();
    pass.quads.table.destroy();
  }

  /** Empties every pass, and fits the images to a view of this many pixels. */
  startFrame(width: number, height: number): void {
    this.passes.forEach(clearQuads);
    this.isUploaded = false;
    const across = Math.min(this.largestTexture, SIZE_STEP * Math.ceil(width / SIZE_STEP));
    const down = Math.min(this.largestTexture, SIZE_STEP * Math.ceil(height / SIZE_STEP));
    const isTooLarge = this.width * this.height > 1.25 * across * down;
    this.drawsTooLarge = isTooLarge ? this.drawsTooLarge + 1 : 0;
    this.width = this.drawsTooLarge > PATIENCE ? across : Math.max(this.width, across);
    this.height = this.drawsTooLarge > PATIENCE ? down : Math.max(this.height, down);
    for (const { colorTexture } of this.images) colorTexture.resize(this.width, this.height, 1);

    // A texture's first row is at the bottom of WebGL's clip space, and at the top of WebGPU's.
    const { uToClip, uPerTexel } = this.uniforms, sign = this.isWebGpu ? -1 : 1;
    uPerTexel[0] = 1 / this.width;
    uPerTexel[1] = 1 / this.height;
    uToClip[0] = 2 / this.width;
    uToClip[1] = 2 * sign / this.height;
    uToClip[2] = -1;
    uToClip[3] = -sign;
  }

  /** Sends the next draws to an image. `clear` has the bits of `PIXI.CLEAR`. */
  drawTo(image: Image, clear: number = PIXI.CLEAR.NONE, colour: PIXI.RgbaArray = NOTHING): void {
    this.upload();
    this.targets.bind(image, clear, colour);
  }

  draw(shader: PIXI.Shader, state: PIXI.State, start: number, size: number): void {
    const { renderer, targets } = this;
    this.upload();
    // The two back ends' encoders draw alike, but their types do not say so.
    const { encoder } = renderer as PIXI.WebGLRenderer;
    const call = { geometry: this.noVertices, shader, state, start, size, instanceCount: 1 };
    if ("gpu" in renderer && this.isOld) {
      drawAsAsked(renderer, targets.format, state, () => encoder.draw(call));
    } else encoder.draw(call);
  }

  /** Lets Pixi go on where it was. */
  endFrame(): void {
    const { renderer } = this;
    this.targets.comeBack();
    if (this.drawsFloats || !("gl" in renderer)) return;
    // A game's shader that has more samplers than textures would fail on one that holds integers.
    for (const { colorTexture } of this.images) renderer.texture.unbind(colorTexture);
  }

  destroy(): void {
    const quads = new Set([...this.passes].map((pass) => pass.quads));
    for (const pass of this.passes) pass.destroyShaders();
    for (const { table } of quads) table.destroy();
    for (const table of this.tables) table.destroy();
    if (this.isOld) freeOnWebGl(this.renderer, this.images, this.noVertices);
    for (const image of this.images) destroyImage(image);
    this.noVertices.destroy(true);
  }

  private addImage(format: PIXI.TEXTURE_FORMATS, depth: boolean): Image {
    const { width, height } = this;
    const source = new PIXI.TextureSource({ ...PLAIN_TEXTURE, width, height, format });
    if (this.isOld) keepFormat(this.renderer, source);
    const image = new PIXI.RenderTarget({ colorTextures: [source], depth, stencil: depth });
    this.images.push(image);
    return image;
  }

  /** All tables are filled before a frame's first draw. An upload between draws would stall them. */
  private upload(): void {
    if (this.isUploaded) return;
    this.isUploaded = true;
    for (const table of this.tables) table.upload();
    for (const { quads } of this.passes) quads.table.upload();
  }
}

function destroyImage(image: Image): void {
  const { colorTexture } = image;
  image.destroy();
  colorTexture.destroy();
}

function clearQuads(pass: Pass): void {
  pass.quads.clear();
}
