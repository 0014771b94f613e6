import {
  type BLEND_MODES,
  type IArrayBuffer,
  Program,
  type Rectangle,
  type Renderer,
  Texture,
} from "@pixi/core";
import { MeshMaterial } from "@pixi/mesh";
import { SimpleMesh } from "@pixi/mesh-extras";
import type { ShadowTriangles } from "../polygons/triangles.ts";
import { BOX_VERTEX } from "./shaders.ts";

/** How a brush draws. With a `depth` from -1 to 1, it takes the depth test. */
export interface BrushStyle {
  vertex?: string;
  fragment: string;
  blendMode: BLEND_MODES;
  depth?: number;
}

/** A `SimpleMesh` with a shader of the layer's own, which draws at once when told to. */
export class Brush<Uniforms extends object> {
  readonly uniforms: Uniforms;
  private readonly mesh: SimpleMesh;
  private readonly toPixels = new Float32Array(9);
  private readonly size = new Float32Array(2);

  constructor({ vertex = BOX_VERTEX, fragment, blendMode, depth }: BrushStyle, uniforms: Uniforms) {
    const square = forPixi(Float32Array.of(0, 0, 1, 0, 1, 1, 0, 1));
    const halves = forPixi(Uint32Array.of(0, 1, 2, 0, 2, 3));
    const mesh = this.mesh = new SimpleMesh(Texture.EMPTY, square, undefined, halves);
    mesh.shader = new MeshMaterial(Texture.EMPTY, {
      program: Program.from(vertex, fragment),
      uniforms: { ...uniforms, uToPixels: this.toPixels, uSize: this.size, uClipDepth: depth ?? 0 },
    });
    this.uniforms = mesh.shader.uniforms as Uniforms;
    mesh.autoUpdate = false;
    mesh.blendMode = blendMode;
    mesh.state.depthTest = depth !== undefined;
  }

  /** Fills a box of the viewport's pixels. A brush that has drawn triangles no longer can. */
  fill(renderer: Renderer, { x, y, width, height }: Rectangle): void {
    const m = this.toPixels;
    m[0] = width;
    m[4] = height;
    m[6] = x;
    m[7] = y;
    m[8] = 1;
    this.render(renderer);
  }

  draw(renderer: Renderer, { positions, indices }: ShadowTriangles, toPixels: Float64Array): void {
    const { verticesBuffer, geometry: { indexBuffer } } = this.mesh;
    verticesBuffer.update(forPixi(positions));
    indexBuffer.static = false;
    indexBuffer.update(forPixi(indices));
    this.toPixels.set(toPixels);
    this.render(renderer);
  }

  destroy(): void {
    this.mesh.destroy();
  }

  private render(renderer: Renderer): void {
    const { viewport } = renderer.framebuffer;
    this.size[0] = viewport.width;
    this.size[1] = viewport.height;
    this.mesh.render(renderer);
  }
}

/** Pixi 7 takes typed arrays, but declares them as `ArrayBuffer`, which TypeScript tells apart. */
function forPixi(array: Float32Array | Uint32Array): IArrayBuffer {
  return array as unknown as IArrayBuffer;
}
