import * as PIXI from "pixi.js";
import type { CompileJob } from "./compile.ts";
import type { Drawing } from "./drawing.ts";
import type { Drawable, Pass } from "./pass.ts";
import { type Constants, type Program, programOf, type TextureKind } from "./program.ts";
import type { RenderTargets } from "./render-targets.ts";
import type { Table } from "./table.ts";

export interface NamedTexture {
  source: PIXI.TextureSource;
  kind: TextureKind;
  /** The render target whose texture it is. */
  target?: string;
}

/** What draws need of their device. */
export interface DrawHost {
  readonly isWebGpu: boolean;
  readonly drawsFloats: boolean;
  readonly targets: RenderTargets;
  readonly textures: ReadonlyMap<string, NamedTexture>;
  readonly uniforms: Readonly<Record<string, Float32Array>>;
  readonly constants: Constants;
}

/** A drawing and its quads. It takes from the device the textures and uniforms that its text names. */
export class Draw implements Drawable {
  readonly quads: Table;
  /** For a draw that takes only some of the quads that it shares: where those start and end. */
  first = 0;
  end: number | undefined = undefined;
  isPossible: () => boolean = () => true;
  private readonly host: DrawHost;
  private readonly describe: () => Drawing;
  private readonly ownTables: Readonly<Record<string, Table>>;
  private built: { drawing: Drawing; program: Program } | undefined;
  /** On WebGPU all draws of one shader in a frame see its last uniforms, so each pass has its own. */
  private readonly shaders = new Map<Pass, PIXI.Shader>();

  constructor(
    host: DrawHost,
    describe: () => Drawing,
    tables: { quads: Table } & Record<string, Table>,
  ) {
    this.host = host;
    this.describe = describe;
    this.quads = tables.quads;
    this.ownTables = tables;
  }

  get isEmpty(): boolean {
    return (this.end ?? this.quads.length) === this.first;
  }

  get hasChanged(): boolean {
    return this.quads.isNew;
  }

  /** Draws the quads between two addresses. */
  run(pass: Pass, first: number = this.first, end: number = this.end ?? this.quads.length): void {
    const shader = this.shaderFor(pass), { drawing } = this.build(pass), { texels } = drawing.quad;
    (shader.resources.uniforms as PIXI.UniformGroup).update();
    this.host.targets.draw(shader, drawing, 6 * first / texels, 6 * (end - first) / texels);
  }

  jobFor(pass: Pass): CompileJob {
    const { drawing, program } = this.build(pass);
    return { shader: program.programs, state: drawing, target: pass.writes?.surface };
  }

  /** Puts a filtered texture in the place of the device's of that name. */
  setTexture(pass: Pass, name: string, source: PIXI.TextureSource): void {
    const { resources } = this.shaderFor(pass);
    resources[`${name}Texture`] = source;
    if (this.host.isWebGpu) resources[`${name}Sampler`] = source.style;
  }

  /** Frees its shaders. The next draw asks for its drawing again. */
  reset(): void {
    for (const shader of this.shaders.values()) {
      const { buffer } = shader.resources.uniforms as PIXI.UniformGroup;
      shader.destroy();
      buffer?.destroy();
    }
    this.shaders.clear();
    this.built = undefined;
  }

  /** Passes that share a draw have uniforms of the same names. */
  private build({ uniforms }: Pass): { drawing: Drawing; program: Program } {
    if (this.built) return this.built;
    const { textures, isWebGpu, drawsFloats } = this.host, drawing = this.describe();
    const constants = { ...this.host.constants };
    for (const name in uniforms) delete constants[name];
    const kinds = new Map([...textures].map(([name, { kind }]) => [name, kind]));
    for (const name in this.ownTables) kinds.set(name, "table");
    // Only a G-buffer has a depth test, and it holds float32s.
    const glsl = drawing.hasDepth && !drawsFloats ? "glsl that writes bits" : "glsl";
    const program = programOf(drawing, kinds, constants, isWebGpu ? "wgsl" : glsl);
    return this.built = { drawing, program };
  }

  private shaderFor(pass: Pass): PIXI.Shader {
    let shader = this.shaders.get(pass);
    if (!shader) this.shaders.set(pass, shader = this.createShader(pass));
    return shader;
  }

  private createShader(pass: Pass): PIXI.Shader {
    const { host } = this, { program, drawing } = this.build(pass);
    const values = { ...host.uniforms, ...pass.uniforms }, { suffix = "" } = pass;
    const valueOf = (name: string): Float32Array => values[name + suffix] ?? values[name];
    const uniforms = new PIXI.UniformGroup(Object.fromEntries(
      program.uniforms.map((name) => [name, { value: valueOf(name), type: "vec4<f32>" as const }]),
    ));
    const resources: Record<string, object> = { uniforms };
    for (const [name, kind] of program.textures) {
      const { source, target }: Partial<NamedTexture> = this.ownTables[name] ??
        host.textures.get(name + suffix) ?? host.textures.get(name);
      if (target && !pass.reads.some((read) => read.name === target)) {
        throw new Error(`"${drawing.name}" reads ${target}, which "${pass.name}" does not list`);
      }
      resources[`${name}Texture`] = source;
      if (kind === "filtered" && host.isWebGpu) resources[`${name}Sampler`] = source.style;
    }
    return new PIXI.Shader({ ...program.programs, resources });
  }
}
