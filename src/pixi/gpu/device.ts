import * as PIXI from "pixi.js";
import { Draw, type DrawHost, type NamedTexture } from "./draw.ts";
import type { Drawing } from "./drawing.ts";
import { type Drawable, type Pass, TRANSPARENT } from "./pass.ts";
import { checkRenderer } from "./pixi-internals.ts";
import type { Constants } from "./program.ts";
import { RenderTargets } from "./render-targets.ts";
import { Table } from "./table.ts";
import { type Growth, Target } from "./target.ts";
import { BITS } from "./textures.ts";

const WITH_THE_IMAGE: Growth = { step: 16, mostSpare: 1.25 };

/** A renderer as one view uses it. It owns all that the view has on the GPU. */
export class Device implements DrawHost {
  readonly renderer: PIXI.Renderer;
  readonly isWebGpu: boolean;
  /** The longest side of a texture. */
  readonly largestTexture: number;
  /** WebGL needs an extension for that. Without it, a target of float32s holds their bits. */
  readonly drawsFloats: boolean;
  /** What shaders may read, by name. */
  readonly textures: Map<string, NamedTexture> = new Map();
  readonly uniforms: Record<string, Float32Array> = {
    uToClip: new Float32Array(4),
    uTargetSize: new Float32Array(4),
  };
  constants: Constants = {};
  readonly targets: RenderTargets;
  private readonly tables: Table[] = [];
  private readonly draws: Draw[] = [];
  private readonly allTargets: Target[] = [];
  private readonly imageTargets: Target[] = [];
  /** The uniforms that the targets' contents depend on, and their values when those were drawn. */
  private readonly watched: Float32Array[] = [];
  private readonly drawnWith: number[] = [];
  private isStale = true;

  constructor(owner: string, renderer: PIXI.Renderer) {
    checkRenderer(owner, renderer);
    this.renderer = renderer;
    this.isWebGpu = "gpu" in renderer;
    this.targets = new RenderTargets(renderer);
    this.drawsFloats = !("gl" in renderer) || Boolean(renderer.context.extensions.colorBufferFloat);
    const { gl } = renderer as PIXI.WebGLRenderer;
    this.largestTexture = "gpu" in renderer
      ? renderer.gpu.device.limits.maxTextureDimension2D
      : gl.getParameter(gl.MAX_TEXTURE_SIZE);
    renderer.runners.contextChange.add(this);
  }

  /** Four numbers, which shaders read as a vec4 of this name. A change to them redraws the view. */
  createUniform(name: string, value: Float32Array = new Float32Array(4)): Float32Array {
    this.watched.push(value);
    return this.uniforms[name] = value;
  }

  /** `contents` names them in a message. With a `name`, shaders can read it. */
  createTable(contents: string, name?: string): Table {
    const table = new Table(contents, this.largestTexture);
    this.tables.push(table);
    if (name) this.textures.set(name, { source: table.source, kind: "table" });
    return table;
  }

  /**
   * A render target, which `<name>Between` interpolates. One of float32s has a depth buffer instead.
   * It is as large as the image, unless it has a `growth` of its own: then the caller sets its size.
   */
  createTarget(
    name: string,
    wanted: PIXI.TEXTURE_FORMATS,
    growth?: Growth,
  ): Target {
    const isExact = wanted === "rgba32float", format = isExact && !this.drawsFloats ? BITS : wanted;
    const surface = this.targets.create(format, isExact), source = surface.colorTexture;
    const target = new Target(name, surface, growth ?? WITH_THE_IMAGE);
    this.allTargets.push(target);
    if (!growth) this.imageTargets.push(target);
    this.textures.set(name, { source, kind: format === BITS ? "bits" : "image", target: name });
    if (isExact) return target;
    source.style.scaleMode = "linear";
    this.textures.set(`${name}Between`, { source, kind: "filtered", target: name });
    return target;
  }

  /**
   * Nothing is built before its first use. A drawing that depends on the scene's features is given
   * as a function. `tables` has any that this draw alone reads, and `quads` if it shares those.
   */
  createDraw(drawing: Drawing | (() => Drawing), tables: Record<string, Table> = {}): Draw {
    const { quads = this.createTable("surfaces and shadows in view") } = tables;
    const describe = typeof drawing === "function" ? drawing : () => drawing;
    const draw = new Draw(this, describe, { ...tables, quads });
    this.draws.push(draw);
    return draw;
  }

  /** Has each draw ask for its drawing again. Only text that differs makes a new program. */
  resetDraws(constants: Constants = {}): void {
    this.constants = constants;
    for (const draw of this.draws) draw.reset();
    this.isStale = true;
  }

  /** For a change that no table or uniform shows. */
  invalidate(): void {
    this.isStale = true;
  }

  /** Pixi calls it when a lost context is back. */
  contextChange(): void {
    this.invalidate();
  }

  /** A table that had no room for all that this frame gave it. */
  findOverfull(): Table | undefined {
    return this.tables.find(isOverfull);
  }

  /**
   * Draws a frame whose image has this many pixels. If no table, uniform or size has changed since
   * the last one, the render targets still hold it, and only the passes on Pixi's target run.
   */
  render(passes: readonly Pass[], width: number, height: number): void {
    for (const target of this.imageTargets) {
      const isInUse = target.isInUse();
      target.width = isInUse ? width : 1;
      target.height = isInUse ? height : 1;
    }
    this.noteChangesOfView();
    const isAllStale = this.isStale, redraws = this.upload() || isAllStale;
    const { uTargetSize } = this.uniforms;
    this.isStale = redraws;
    uTargetSize[0] = this.imageTargets[0]?.surface.width ?? width;
    uTargetSize[1] = this.imageTargets[0]?.surface.height ?? height;
    try {
      for (const pass of passes) {
        const isStale = pass.isKept ? isAllStale || pass.draws.some(hasChanged) : redraws;
        if (isStale || !pass.writes) this.run(pass);
      }
      this.isStale = false;
    } finally {
      this.endFrame();
    }
  }

  destroy(): void {
    // A destroyed renderer has no runners.
    this.renderer.runners?.contextChange?.remove(this);
    this.resetDraws();
    for (const table of this.tables) table.destroy();
    this.targets.destroy();
  }

  /** All tables go up before the first draw. An upload between draws would stall them. */
  private upload(): boolean {
    let isAnyNew = false;
    for (const table of this.tables) {
      table.upload();
      isAnyNew ||= table.isNew;
    }
    return isAnyNew;
  }

  private noteChangesOfView(): void {
    const { watched, drawnWith } = this;
    for (const target of this.allTargets) if (target.fit(this.largestTexture)) this.isStale = true;
    for (let i = 0; i < 4 * watched.length; i++) {
      const value = watched[i >> 2][i & 3];
      if (value !== drawnWith[i]) this.isStale = true;
      drawnWith[i] = value;
    }
  }

  private run(pass: Pass): void {
    const { writes, clear, draws } = pass;
    if (!(pass.isNeeded?.() ?? draws.some(hasQuads))) return;
    if (writes) this.bind(writes.surface, clear);
    else this.targets.comeBack();
    for (const draw of draws) if (!draw.isEmpty) draw.run(pass);
  }

  private bind(surface: PIXI.RenderTarget, clear: PIXI.RgbaArray | undefined): void {
    const everything = surface.depth ? PIXI.CLEAR.ALL : PIXI.CLEAR.COLOR;
    this.targets.bind(surface, clear ? everything : PIXI.CLEAR.NONE, clear ?? TRANSPARENT);
    // A texture's first row is at the bottom of WebGL's clip space, and at the top of WebGPU's.
    const { uToClip } = this.uniforms, sign = this.isWebGpu ? -1 : 1;
    uToClip[0] = 2 / surface.width;
    uToClip[1] = 2 * sign / surface.height;
    uToClip[2] = -1;
    uToClip[3] = -sign;
  }

  /** Lets Pixi go on where it was. */
  private endFrame(): void {
    const { renderer } = this;
    this.targets.comeBack();
    if (this.drawsFloats || !("gl" in renderer)) return;
    // A game's shader that has more samplers than textures would fail on one that holds integers.
    for (const { surface } of this.allTargets) renderer.texture.unbind(surface.colorTexture);
  }
}

function hasQuads(draw: Drawable): boolean {
  return !draw.isEmpty;
}

function hasChanged(draw: Drawable): boolean {
  return draw.hasChanged ?? true;
}

function isOverfull(table: Table): boolean {
  return table.isOverfull;
}
