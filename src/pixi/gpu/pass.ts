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
  private readonly drawing: Drawing;
  private readonly options: PassOptions;
  private readonly state = PIXI.State.for2d();
  /** One for each round, as on WebGPU all draws of a frame see the last value of a uniform. */
  private readonly shaders: PIXI.Shader[] = [];
  private readonly quad = new PIXI.Geometry({
    attributes: { aPosition: { buffer: [0, 0, 1, 0, 0, 1, 1, 1], format: "float32x2" } },
    topology: "triangle-strip",
  });

  constructor(drawing: Drawing, options: PassOptions) {
    this.drawing = drawing;
    this.options = options;
    this.state.blendMode = options.blend;
  }

  /** Draws the items from `first` up to `end`, as instances of one quad. Once a frame for a `round`. */
  drawQuads(renderer: PIXI.Renderer, first: number, end: number, round = 0): void {
    if (end <= first) return;
    const { quad: geometry, state } = this, shader = this.shaderFor(round, first);
    encoderOf(renderer).draw({ geometry, shader, state, size: 4, instanceCount: end - first });
  }

  /** Draws the geometry's indices from `start` up to `end`. */
  drawTriangles(
    renderer: PIXI.Renderer,
    geometry: PIXI.Geometry,
    start: number,
    end: number,
  ): void {
    if (end <= start) return;
    const shader = this.shaderFor(0, 0);
    encoderOf(renderer).draw({ geometry, shader, state: this.state, start, size: end - start });
  }

  destroy(): void {
    for (const shader of this.shaders.splice(0)) {
      if (!shader) continue;
      const { buffer } = shader.resources.uniforms as PIXI.UniformGroup;
      shader.destroy();
      buffer?.destroy();
    }
    this.quad.destroy(true);
  }

  private shaderFor(round: number, firstItem: number): PIXI.Shader {
    const shader = this.shaders[round] ??= this.createShader();
    const group = shader.resources.uniforms as PIXI.UniformGroup;
    (group.uniforms.uFirst as Float32Array)[0] = firstItem;
    group.update();
    return shader;
  }

  private createShader(): PIXI.Shader {
    const { tables = {}, images = {} } = this.options;
    const values = Object.entries({ ...this.options.uniforms, uFirst: new Float32Array(4) });
    const uniforms = new PIXI.UniformGroup(
      Object.fromEntries(
        values.map(([name, value]) => [name, { value, type: "vec4<f32>" as const }]),
      ),
    );
    const resources: Record<string, object> = { uniforms };
    for (const name in tables) resources[`${name}Texture`] = tables[name].source;
    for (const name in images) resources[`${name}Texture`] = images[name];
    const programs = programsOf(this.drawing, {
      tables: Object.keys(tables),
      images: Object.keys(images),
      uniforms: values.map(([name]) => name),
    });
    return new PIXI.Shader({ ...programs, resources });
  }
}

/** The two back ends' encoders draw alike, but their types do not say so. */
function encoderOf(renderer: PIXI.Renderer): PIXI.GlEncoderSystem {
  return (renderer as PIXI.WebGLRenderer).encoder;
}
