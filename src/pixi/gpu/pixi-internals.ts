// All that the views use of Pixi 8 beyond its documented interface, and all that differs between its
// versions. `test/pixi/pixi-internals.test.ts` names any of these members that a new Pixi has changed.
import * as PIXI from "pixi.js";

/** The first minor version of Pixi 8 whose WebGPU renderer draws the views correctly. */
const FIRST_FOR_WEBGPU = 14;
/** The first that makes, clears and frees a render target of any format by itself. */
const FIRST_WITH_ALL_FORMATS = 23;

const OPAQUE_WHITE = 0xffffffff;

function isBefore(minor: number): boolean {
  const [major, found] = PIXI.VERSION.split(".").map(Number);
  return major === 8 && found < minor;
}

/** Throws unless the views can draw with this renderer. `owner` names the view. */
export function checkRenderer(owner: string, renderer: PIXI.Renderer): void {
  if ("gpu" in renderer) {
    if (!isBefore(FIRST_FOR_WEBGPU)) return;
    throw new TypeError(
      `${owner} needs pixi.js 8.${FIRST_FOR_WEBGPU} or later on WebGPU, but finds ${PIXI.VERSION}; ` +
        'upgrade it, or use preference: "webgl"',
    );
  }
  if ("gl" in renderer && renderer.context.webGLVersion === 2) return;
  const kind = "gl" in renderer ? "WebGL 1" : "the canvas renderer";
  throw new TypeError(`${owner} needs WebGL 2 or WebGPU, but this application uses ${kind}`);
}

/** A destroyed renderer has no systems, and a lost context takes no work. */
export function canDraw(renderer: PIXI.Renderer): boolean {
  return Boolean(renderer.renderTarget) && !("gl" in renderer && renderer.gl.isContextLost());
}

// Where Pixi is drawing. These hold only inside a render.

/** In the target's pixels. */
export function viewportOf(renderer: PIXI.Renderer): Readonly<PIXI.Rectangle> {
  return renderer.renderTarget.viewport;
}

export function boundTargetOf(renderer: PIXI.Renderer): PIXI.RenderTarget {
  return renderer.renderTarget.renderTarget;
}

export function targetResolutionOf(renderer: PIXI.Renderer): number {
  return boundTargetOf(renderer).resolution;
}

/** Takes a container's local pixels to the viewport's, whose rows count as a shader's do. */
export function readTargetTransform(
  renderer: PIXI.Renderer,
  container: PIXI.Container,
  out: PIXI.Matrix,
): PIXI.Matrix {
  const { projectionMatrix, worldTransformMatrix, offset } =
    renderer.globalUniforms.globalUniformData;
  const { width, height } = viewportOf(renderer);
  // The first row is at the bottom of WebGL's clip space, and at the top of WebGPU's.
  const scaleY = ("gpu" in renderer ? -1 : 1) * projectionMatrix.d * height / 2;
  return out.appendFrom(container.groupTransform, worldTransformMatrix)
    .translate(-offset.x, -offset.y)
    .scale(projectionMatrix.a * width / 2, scaleY)
    .translate(0, scaleY < 0 ? height : 0);
}

/** A container's tint and alpha with those of all its parents, premultiplied. */
export function readWorldColour(
  renderer: PIXI.Renderer,
  { groupColorAlpha }: PIXI.Container,
  out: Float32Array,
): void {
  // Both are packed as alpha, blue, green, red.
  const { worldColor } = renderer.globalUniforms.globalUniformData;
  for (let i = 3; i >= 0; i--) {
    const channel = (worldColor >>> 8 * i & 255) * (groupColorAlpha >>> 8 * i & 255) / 255 ** 2;
    out[i] = i === 3 ? channel : channel * out[3];
  }
}

// Containers.

export function forgetBounds(container: PIXI.ViewContainer): void {
  container["onViewUpdate"]();
}

/** Grows with each write to a container's transform, alpha, visibility, texture or anchor. */
export function changeCountOf(node: PIXI.Container): number {
  return node._didContainerChangeTick + node._didViewChangeTick;
}

/** False for a mask, and for a container that another draws in its own way, as Spine does. */
export function isBuilt(node: PIXI.Container): boolean {
  return node.includeInBuild;
}

/** Whether it lies in a render group's tree, which a stage is. */
export function isInRenderGroup(node: PIXI.Container): boolean {
  return Boolean(node.parentRenderGroup);
}

/**
 * While `render` runs, the render group `standIn` draws what `node` itself draws, without its children,
 * transform, tint, alpha or blend mode. To render the node would leave it a render group, and to adopt
 * it would fire the game's listeners.
 */
export function withStandIn<T>(standIn: PIXI.Container, node: PIXI.Container, render: () => T): T {
  standIn.collectRenderablesSimple = (instructions, { renderPipes }) =>
    Reflect.get(renderPipes, node.renderPipeId).addRenderable(node, instructions);
  standIn.renderGroup.structureDidChange = true;
  const { groupTransform, groupColor, groupAlpha, groupColorAlpha, groupBlendMode } = node;
  const transform = groupTransform.clone();
  groupTransform.identity();
  Object.assign(node, {
    groupColor: 0xffffff,
    groupAlpha: 1,
    groupColorAlpha: OPAQUE_WHITE,
    groupBlendMode: "normal",
  });
  try {
    return render();
  } finally {
    groupTransform.copyFrom(transform);
    Object.assign(node, { groupColor, groupAlpha, groupColorAlpha, groupBlendMode });
    // The stand-in's batch has taken it out of its own.
    const home = node.renderGroup ?? node.parentRenderGroup;
    if (home) home.structureDidChange = true;
  }
}

/** Inside a render: draws a container that is not on the stage, on the target that is bound. */
export function drawOffStage(
  renderer: PIXI.Renderer,
  container: PIXI.Container,
  toTarget: PIXI.Matrix,
): void {
  const { globalUniforms, renderPipes, renderGroup: groups } = renderer;
  container.enableRenderGroup();
  container.updateLocalTransform();
  // As in a render of its own, it has no parent.
  const { renderGroup, parent } = container, { renderGroupParent } = renderGroup;
  container.parent = renderGroup.renderGroupParent = null!;
  try {
    groups["_updateCachedRenderGroups"](renderGroup, null);
    groups["_updateRenderGroups"](renderGroup);
  } finally {
    container.parent = parent;
    renderGroup.renderGroupParent = renderGroupParent;
  }
  // `@pixi/tilemap` applies a render group's transform twice. The next target gets a new projection.
  renderer.renderTarget.projectionMatrix.append(toTarget);
  globalUniforms.push({
    worldTransformMatrix: renderGroup.worldTransform,
    worldColor: renderGroup.worldColorAlpha,
    offset: new PIXI.Point(),
  });
  PIXI.executeInstructions(renderGroup, renderPipes);
  globalUniforms.pop();
  // It also takes the uniforms that were pushed last for the present ones.
  globalUniforms.push({});
  globalUniforms.pop();
}

// Render targets.

/** What Pixi was drawing to. */
export type Binding = ReturnType<PIXI.Renderer["renderTarget"]["getBindState"]>;

/** Pixi 8.20 reworked its render targets: `bind` took other arguments before. */
function hasBindState(renderer: PIXI.Renderer): boolean {
  return "getBindState" in renderer.renderTarget;
}

export function readBinding(renderer: PIXI.Renderer, out: Binding): void {
  const targets = renderer.renderTarget;
  if (hasBindState(renderer)) return void targets.getBindState(out);
  const { x, y, width, height } = targets.viewport, scale = 1 / targetResolutionOf(renderer);
  out.target = targets.renderSurface;
  out.frame = new PIXI.Rectangle(scale * x, scale * y, scale * width, scale * height);
}

export function restoreBinding(renderer: PIXI.Renderer, binding: Binding): void {
  if (hasBindState(renderer)) renderer.renderTarget.bind(binding);
  else renderer.renderTarget.bind(binding.target, false, undefined, binding.frame);
}

/** `clear` has the bits of `PIXI.CLEAR`. */
export function bindTarget(
  renderer: PIXI.Renderer,
  target: PIXI.RenderTarget,
  clear: number,
  clearColor: PIXI.RgbaArray,
): void {
  if (hasBindState(renderer)) renderer.renderTarget.bind({ target, clear, clearColor });
  else renderer.renderTarget.bind(target, clear, clearColor);
}

/** The same on Pixi's stack of targets, cleared to nothing. */
export function pushTarget(renderer: PIXI.Renderer, target: PIXI.RenderTarget): void {
  const clear = PIXI.CLEAR.ALL, clearColor: PIXI.RgbaArray = [0, 0, 0, 0];
  if (hasBindState(renderer)) renderer.renderTarget.push({ target, clear, clearColor });
  else renderer.renderTarget.push(target, clear, clearColor);
}

const EMPTY_UPLOADER: PIXI.GLTextureUploader = {
  id: "bitecs-shadows render target",
  upload({ pixelWidth, pixelHeight }, { target, internalFormat, format, type }, gl) {
    // Pixi does not switch it on again when a lost context comes back.
    gl.getExtension("EXT_color_buffer_float");
    const layout = type === gl.UNSIGNED_INT ? gl.RGBA_INTEGER : format;
    gl.texImage2D(target, 0, internalFormat, pixelWidth, pixelHeight, 0, layout, type, null);
  },
};

/** On WebGL an older Pixi gives a texture that has no data 8 bits a channel, whatever its format. */
export function keepFormat(renderer: PIXI.Renderer, source: PIXI.TextureSource): void {
  if (!("gl" in renderer) || !isBefore(FIRST_WITH_ALL_FORMATS)) return;
  renderer.texture["_uploads"][EMPTY_UPLOADER.id] = EMPTY_UPLOADER;
  source.uploadMethodId = EMPTY_UPLOADER.id;
}

/** On WebGL an older Pixi frees the framebuffers of only the targets that it has made itself. */
export function freeFramebuffers(renderer: PIXI.Renderer, { uid }: PIXI.RenderTarget): void {
  if (!("gl" in renderer) || !renderer.renderTarget || !isBefore(FIRST_WITH_ALL_FORMATS)) return;
  const framebuffers = renderer.renderTarget["_gpuRenderTargetHash"];
  if (framebuffers[uid]) renderer.renderTarget.adaptor.destroyGpuRenderTarget(framebuffers[uid]);
  framebuffers[uid] = null;
}

/** Nor does it free a vertex array. */
export function freeVertexArrays(renderer: PIXI.Renderer, geometry: PIXI.Geometry): void {
  if (!("gl" in renderer) || !renderer.geometry || !isBefore(FIRST_WITH_ALL_FORMATS)) return;
  geometry.unload?.();
  const arrays = Reflect.get(renderer.geometry, "_geometryVaoHash")?.[geometry.uid] ?? {};
  for (const name in arrays) renderer.gl.deleteVertexArray(arrays[name]);
}

/** Frees the buffers that an instruction set was batched into. An older Pixi keeps them for good. */
export function freeBatches(renderer: PIXI.Renderer, instructionSet: PIXI.InstructionSet): void {
  // A destroyed renderer has no pipes.
  const batch = renderer.renderPipes?.batch;
  if (!batch) return;
  if (batch.destroyInstructionSet) return batch.destroyInstructionSet(instructionSet);
  const batchers = batch["_batchersByInstructionSet"][instructionSet.uid];
  // A batcher's own `destroy` would also take the game's art out of its batches.
  for (const { geometry } of Object.values<PIXI.Batcher>(batchers ?? {})) {
    freeVertexArrays(renderer, geometry);
    for (const buffer of geometry.buffers) listenOnce(renderer, buffer);
    geometry.destroy(true);
  }
  delete batch["_batchersByInstructionSet"][instructionSet.uid];
  if (batch["_activeBatches"] === batchers) batch["_activeBatches"] = {};
}

/** Pixi 8.7 listens to a buffer's end once for each context that has held it, and throws for a lost one. */
function listenOnce(renderer: PIXI.Renderer, buffer: PIXI.Buffer): void {
  if (!("gl" in renderer)) return;
  const system = renderer.buffer;
  const held = Reflect.get(system, "_gpuBuffers"),
    listener = Reflect.get(system, "onBufferDestroy");
  if (!held || !listener) return;
  buffer.off("destroy", listener, system);
  if (held[buffer.uid]) buffer.on("destroy", listener, system);
}

// Programs and blending on WebGL.

/** Teaches Pixi a blend of twice the product. It forgets that with a lost context. */
export function modulate2xOn({ gl, state }: PIXI.WebGLRenderer): PIXI.BLEND_MODES {
  const name = "bitecs-shadows modulate-2x" as PIXI.BLEND_MODES;
  state["blendModesMap"][name] ??= [gl.DST_COLOR, gl.SRC_COLOR, gl.ONE, gl.ONE_MINUS_SRC_ALPHA];
  return name;
}

export function isLinked(renderer: PIXI.WebGLRenderer, program: PIXI.GlProgram): boolean {
  return program._key in renderer.shader["_programDataHash"];
}

/** Does for a program that we have linked what Pixi does after its own link. It has no uniform blocks. */
export function adoptLinked(
  { gl, shader }: PIXI.WebGLRenderer,
  program: PIXI.GlProgram,
  linked: WebGLProgram,
): void {
  program._attributeData = PIXI.extractAttributesFromGlProgram(linked, gl);
  program._uniformData = PIXI.getUniformData(linked, gl);
  program._uniformBlockData = {};
  const uniforms = Object.entries(program._uniformData).map(([name, { type, size }]) => [
    name,
    { location: gl.getUniformLocation(linked, name), value: PIXI.defaultValue(type, size) },
  ]);
  shader["_programDataHash"][program._key] = new PIXI.GlProgramData(
    linked,
    Object.fromEntries(uniforms),
  );
}

// Pipelines on WebGPU.

/** Pixi's record of a program on the present device. It goes with that device, and so does what we add. */
export function programDataOf(
  renderer: PIXI.WebGPURenderer,
  program: PIXI.GpuProgram,
): { pipeline: GPUPipelineLayout } {
  return renderer.shader.getProgramData(program);
}

/** What Pixi's masks ask of the next draw. */
export function stencilModeOf(renderer: PIXI.WebGPURenderer): PIXI.STENCIL_MODES {
  return renderer.pipeline["_stencilMode"];
}

export function colourMaskOf(renderer: PIXI.WebGPURenderer): number {
  return renderer.pipeline["_colorMask"];
}

/** Draws vertices that have no attributes, with a pipeline of our own in Pixi's present pass. */
export function drawWithPipeline(
  { encoder, ubo }: PIXI.WebGPURenderer,
  pipeline: GPURenderPipeline,
  { groups, gpuProgram }: PIXI.Shader,
  first: number,
  count: number,
): void {
  encoder.setPipeline(pipeline);
  for (let index = 0; index < gpuProgram.gpuLayout.length; index++) {
    const { resources } = groups[index];
    for (const binding in resources) {
      const resource = resources[binding];
      if (!(resource instanceof PIXI.UniformGroup)) continue;
      ubo.updateUniformGroup(resource);
      // Pixi 8.15 to 8.19 collect a buffer that rests for a minute, but keep the groups that bind it.
      resource.buffer!.autoGarbageCollect = false;
    }
    encoder.setBindGroup(index, groups[index], gpuProgram);
  }
  encoder.renderPassEncoder.draw(count, 1, first);
}
