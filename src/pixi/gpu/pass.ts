import * as PIXI from "pixi.js";
import type { Device } from "./device.ts";
import { type Drawing, type Inputs, programOf, vertexStageOf } from "./program.ts";
import type { Quads } from "./quads.ts";

/** A drawing and its quads. It takes from the device the textures and uniforms that its text names. */
export class Pass {
  readonly quads: Quads;
  private readonly device: Device;
  private readonly drawing: Drawing;
  private readonly inputs: Inputs;
  private readonly state = PIXI.State.for2d();
  /** One for each round, as on WebGPU all draws of a frame see the last value of a uniform. */
  private readonly shaders: PIXI.Shader[] = [];

  constructor(device: Device, drawing: Drawing, quads: Quads) {
    this.device = device;
    this.drawing = drawing;
    this.quads = quads;
    this.state.blendMode = drawing.blend;
    this.state.depthTest = drawing.depth !== undefined;
    this.state.depthMask = drawing.depth === "write";
    const text = vertexStageOf(drawing) + drawing.shade;
    const textures = [...device.textures].filter(([name]) =>
      new RegExp(`\\b${name}\\(`).test(text)
    );
    this.inputs = {
      textures: [["quads", "table"], ...textures.map(([name, { kind }]) => [name, kind])],
      uniforms: [...new Set(text.match(/\bu[A-Z]\w*/g))],
      writesBits: drawing.depth !== undefined && !device.drawsFloats,
    } as Inputs;
  }

  /** Draws a batch. Within a frame, draws whose uniforms or textures differ need a round each. */
  draw(batch = 0, round = 0): void {
    const { device, quads, state } = this;
    const first = quads.firstOf(batch), end = quads.firstOf(batch + 1);
    if (end === first || (quads.isOnlyReserved(batch) && this.shaders[round])) return;
    const shader = this.shaderOf(round);
    (shader.resources.uniforms as PIXI.UniformGroup).update();
    device.draw(shader, state, 6 * first, 6 * (end - first));
  }

  /** Gives a round a filtered texture of its own, in place of the device's of that name. */
  setTexture(round: number, name: string, source: PIXI.TextureSource): void {
    const { resources } = this.shaderOf(round);
    resources[`${name}Texture`] = source;
    if (this.device.isWebGpu) resources[`${name}Sampler`] = source.style;
  }

  destroyShaders(): void {
    for (const shader of this.shaders.splice(0)) {
      if (!shader) continue;
      const { buffer } = shader.resources.uniforms as PIXI.UniformGroup;
      shader.destroy();
      buffer?.destroy();
    }
  }

  private shaderOf(round: number): PIXI.Shader {
    return this.shaders[round] ??= this.createShader();
  }

  private createShader(): PIXI.Shader {
    const { device, inputs } = this;
    const uniforms = new PIXI.UniformGroup(Object.fromEntries(
      inputs.uniforms.map((
        name,
      ) => [name, { value: device.uniforms[name], type: "vec4<f32>" as const }]),
    ));
    const resources: Record<string, object> = { uniforms };
    for (const [name, kind] of inputs.textures) {
      const { source } = device.textures.get(name) ?? this.quads.table;
      resources[`${name}Texture`] = source;
      if (kind === "filtered" && device.isWebGpu) resources[`${name}Sampler`] = source.style;
    }
    return new PIXI.Shader({ ...programOf(device.renderer, this.drawing, inputs), resources });
  }
}
