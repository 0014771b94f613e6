import * as PIXI from "pixi.js";
import { type Drawing, programsOf } from "./program.ts";
import type { Table } from "./table.ts";

export interface PassOptions {
  blend: PIXI.BLEND_MODES;
  tables?: Record<string, Table>;
  images?: Record<string, PIXI.TextureSource>;
  /** Four numbers each. They are read at every draw. */
  uniforms: Record<string, Float32Array>;
}

/** A drawing with its inputs and its way of blending. Nothing is compiled before its first draw. */
export class Pass {
  private readonly shader: PIXI.Shader;
  private readonly uniforms: PIXI.UniformGroup;
  private readonly state = PIXI.State.for2d();
  private readonly quad = new PIXI.Geometry({
    attributes: { aPosition: { buffer: [0, 0, 1, 0, 0, 1, 1, 1], format: "float32x2" } },
    topology: "triangle-strip",
  });
  /** WebGL has no first instance, so its shaders are told. */
  private readonly first = new Float32Array(4);

  constructor(drawing: Drawing, { blend, tables = {}, images = {}, ...options }: PassOptions) {
    const uniforms = { ...options.uniforms, uFirst: this.first };
    this.state.blendMode = blend;
    this.uniforms = new PIXI.UniformGroup(Object.fromEntries(
      Object.entries(uniforms).map((
        [name, value],
      ) => [name, { value, type: "vec4<f32>" as const }]),
    ));
    const resources: Record<string, object> = { uniforms: this.uniforms };
    for (const name in tables) resources[`${name}Texture`] = tables[name].source;
    for (const name in images) resources[`${name}Texture`] = images[name];
    const programs = programsOf(drawing, {
      tables: Object.keys(tables),
      images: Object.keys(images),
      uniforms: Object.keys(uniforms),
    });
    this.shader = new PIXI.Shader({ ...programs, resources });
  }

  /** Draws the items from `first` up to `end`, as instances of one quad. */
  drawQuads(renderer: PIXI.Renderer, first: number, end: number): void {
    if (end > first) this.draw(renderer, this.quad, 0, 4, first, end - first);
  }

  /** Draws the geometry's indices from `first` up to `end`. */
  drawTriangles(
    renderer: PIXI.Renderer,
    geometry: PIXI.Geometry,
    first: number,
    end: number,
  ): void {
    if (end > first) this.draw(renderer, geometry, first, end - first, 0, 1);
  }

  destroy(): void {
    this.shader.destroy();
    this.uniforms.buffer?.destroy();
    this.quad.destroy(true);
  }

  private draw(
    renderer: PIXI.Renderer,
    geometry: PIXI.Geometry,
    start: number,
    size: number,
    firstInstance: number,
    instanceCount: number,
  ): void {
    const { shader, state } = this;
    this.first[0] = firstInstance;
    this.uniforms.update();
    (renderer as PIXI.WebGPURenderer).encoder.draw({
      geometry,
      shader,
      state,
      start,
      size,
      firstInstance,
      instanceCount,
    });
  }
}
