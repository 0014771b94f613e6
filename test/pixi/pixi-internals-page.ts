// Runs in the browser: what `pixi-internals.ts` relies on, and the drawing that is built on it.
import { counts, during } from "./gpu-spy.ts";
import * as PIXI from "pixi.js";
import { compilePrograms, glProgramFrom } from "../../src/pixi/gpu/compile.ts";
import { changeCountOf } from "../../src/pixi/gpu/pixi-internals.ts";
import { RenderTargets } from "../../src/pixi/gpu/render-targets.ts";
import { appOn, destroyApp, newApp, pixelAt, shoot } from "./harness.ts";

/** By path, the type of each member that is in no documented interface. */
const MEMBERS = {
  both: {
    "renderer.globalUniforms.globalUniformData.projectionMatrix.a": "number",
    "renderer.globalUniforms.globalUniformData.worldTransformMatrix.a": "number",
    "renderer.globalUniforms.globalUniformData.offset.x": "number",
    "renderer.globalUniforms.globalUniformData.worldColor": "number",
    "renderer.renderTarget.viewport.width": "number",
    "renderer.renderTarget.renderTarget.resolution": "number",
    "renderer.renderTarget.projectionMatrix.a": "number",
    "renderer.renderGroup._updateCachedRenderGroups": "function",
    "renderer.renderGroup._updateRenderGroups": "function",
    "renderer.globalUniforms.push": "function",
    "PIXI.executeInstructions": "function",
    "sprite.parentRenderGroup.worldTransform.a": "number",
    "sprite.parentRenderGroup.inverseParentTextureTransform.a": "number",
    "sprite.parentRenderGroup.instructionSet.add": "function",
    "sprite.parentRenderGroup.worldColorAlpha": "number",
    "renderer.renderTarget.bind": "function",
    "renderer.renderTarget.finishRenderPass": "function",
    "renderer.renderPipes.sprite.addRenderable": "function",
    "renderer.renderTarget.push": "function",
    "renderer.renderPipes.batch.addToBatch": "function",
    "renderer.renderPipes.batch.buildStart": "function",
    "renderer.renderPipes.batch.buildEnd": "function",
    "renderer.renderPipes.batch.upload": "function",
    "renderer.renderPipes.batch._batchersByInstructionSet": "object",
    "renderer.renderPipes.batch._activeBatches": "object",
    "renderer.renderPipes.blendMode.buildStart": "function",
    "renderer.renderPipes.blendMode.buildEnd": "function",
    "renderer.renderPipes.colorMask.buildStart": "function",
    "sprite.collectRenderables": "function",
    "sprite.parentRenderGroup.invalidateMatrices": "function",
    "sprite.parentRenderGroup.renderGroupChildren.length": "number",
    "sprite.renderPipeId": "string",
    "sprite.onViewUpdate": "function",
    "sprite.collectRenderablesSimple": "function",
    "sprite.includeInBuild": "boolean",
    "sprite._didContainerChangeTick": "number",
    "sprite._didViewChangeTick": "number",
    "sprite.groupTransform.a": "number",
    "sprite.groupColor": "number",
    "sprite.groupAlpha": "number",
    "sprite.groupColorAlpha": "number",
    "sprite.groupBlendMode": "string",
    "sprite.parentRenderGroup.structureDidChange": "boolean",
  },
  webgl: {
    "renderer.shader._programDataHash": "object",
    "renderer.state.blendModesMap.normal.length": "number",
    "glProgram._key": "number",
    "PIXI.extractAttributesFromGlProgram": "function",
    "PIXI.getUniformData": "function",
    "PIXI.defaultValue": "function",
    "PIXI.GlProgramData": "function",
  },
  webgpu: {
    "renderer.shader.getProgramData": "function",
    "renderer.pipeline._stencilMode": "number",
    "renderer.pipeline._colorMask": "number",
    "renderer.ubo.updateUniformGroup": "function",
    "renderer.encoder.setPipeline": "function",
    "renderer.encoder.setBindGroup": "function",
    "renderer.encoder.renderPassEncoder.draw": "function",
    "PIXI.GpuStencilModesToPixi": "object",
  },
};

const inRender = (render) => new PIXI.RenderContainer({ render });

/** The members that are not as the adapter knows them, in the middle of a render. */
export async function changedMembers(backend) {
  const app = await appOn(backend), sprite = new PIXI.Sprite(PIXI.Texture.WHITE);
  const roots = { PIXI, renderer: app.renderer, sprite, ...programOf(backend, "members") };
  const read = (path) => path.split(".").reduce((object, name) => object?.[name], roots);
  let changed;
  const look = () =>
    changed = Object.entries({ ...MEMBERS.both, ...MEMBERS[backend] })
      .filter(([path, type]) => String(typeof read(path)) !== type).map(([path]) => path);
  app.stage.addChild(sprite, inRender(look));
  app.render();
  return changed;
}

/** The writes to a sprite that `changeCountOf` misses. */
export function uncountedWrites() {
  const writes = {
    x: 1,
    rotation: 1,
    scale: 2,
    alpha: 0.5,
    visible: false,
    anchor: 0.5,
    texture: PIXI.Texture.WHITE,
  };
  return Object.keys(writes).filter((name) => {
    const sprite = new PIXI.Sprite(), before = changeCountOf(sprite);
    sprite[name] = writes[name];
    return changeCountOf(sprite) === before;
  });
}

/** A program that fills its target with `uColour`. Each name makes another. */
function programOf(backend, name) {
  if (backend === "webgl") {
    const vertex = `#version 300 es
      void main() { gl_Position = vec4(4 * (gl_VertexID & 1) - 1, 2 * (gl_VertexID & 2) - 1, 0, 1); }`;
    const fragment = `#version 300 es
      uniform vec4 uColour;
      out vec4 colour;
      void main() { colour = uColour; }`;
    return { glProgram: glProgramFrom(name, vertex, fragment) };
  }
  const source = `// ${name}
    struct Uniforms { uColour: vec4<f32> }
    @group(0) @binding(0) var<uniform> uniforms: Uniforms;
    @vertex fn place(@builtin(vertex_index) i: u32) -> @builtin(position) vec4<f32> {
      return vec4f(f32(4 * (i & 1)) - 1, f32(2 * (i & 2)) - 1, 0, 1);
    }
    @fragment fn shade() -> @location(0) vec4<f32> { return uniforms.uColour; }`;
  const stages = {
    vertex: { source, entryPoint: "place" },
    fragment: { source, entryPoint: "shade" },
  };
  return { gpuProgram: PIXI.GpuProgram.from(stages) };
}

function shaderOf(backend, name, value) {
  const uniforms = new PIXI.UniformGroup({ uColour: { value, type: "vec4<f32>" } });
  return new PIXI.Shader({ ...programOf(backend, name), resources: { uniforms } });
}

/** Blends a colour into a target of our own, shows that as a sprite, and fills the right half. */
export async function drawCompiled(backend, blend) {
  const app = await appOn(backend), targets = new RenderTargets(app.renderer);
  const target = targets.create("rgba16float", true);
  target.colorTexture.resize(80, 120);
  const shader = shaderOf(backend, blend, [0.2, 0.6, 0.4, 0.6]),
    over = { blend: "normal" } as const;
  const mask = new PIXI.Graphics().rect(80, 0, 80, 120).fill(0xffffff);
  let isCompiled = false;
  const drawing = inRender(() => {
    if (!isCompiled) return;
    targets.bind(target, PIXI.CLEAR.ALL, [0.4, 0.4, 0.2, 1]);
    targets.draw(shader, { blend, hasDepth: true }, 0, 3);
    targets.comeBack();
    targets.draw(shader, over, 0, 3);
  });
  const sprite = new PIXI.Sprite(new PIXI.Texture({ source: target.colorTexture }));
  app.stage.addChild(mask, new PIXI.Container({ mask, children: [drawing] }), sprite);
  app.render();

  const jobs = [{ shader, state: { blend, hasDepth: true }, target }, {
    shader,
    state: over,
  }];
  const before = counts.programs;
  await compilePrograms(app.renderer, jobs);
  const ahead = counts.programs - before;
  isCompiled = true;
  const late = during("programs", () => app.render()), picture = shoot(app);
  await compilePrograms(app.renderer, jobs);
  const again = counts.programs - before - ahead - late;
  sprite.destroy();
  app.render();
  shader.destroy();
  return { ahead, late, again, own: pixelAt(picture, 40, 60), pixis: pixelAt(picture, 120, 60) };
}

/** Whether `compilePrograms` ends, when this happens to its renderer in the meantime. */
export async function compileThrough(mishap) {
  const app = await newApp("webgl"), shader = programOf("webgl", mishap);
  const compiling = compilePrograms(app.renderer, [{ shader, state: { blend: "none" } }]);
  if (mishap === "destroy") destroyApp(app);
  else app.renderer.gl.getExtension("WEBGL_lose_context").loseContext();
  return await compiling.then(() => true);
}

export function textsOf(names) {
  return names.map((name) => programOf("webgl", name).glProgram.vertex.match(/SHADER_NAME .*/g));
}
