// What the views have to do for themselves in a Pixi from before 8.23.
import * as PIXI from "pixi.js";

const SUM: GPUBlendComponent = { srcFactor: "one", dstFactor: "one", operation: "add" };

const EMPTY_UPLOADER: PIXI.GLTextureUploader = {
  id: "bitecs-shadows image",
  upload({ pixelWidth, pixelHeight }, { target, internalFormat, format, type }, gl) {
    // Pixi does not switch it on again when a lost context comes back.
    gl.getExtension("EXT_color_buffer_float");
    const layout = type === gl.UNSIGNED_INT ? gl.RGBA_INTEGER : format;
    gl.texImage2D(target, 0, internalFormat, pixelWidth, pixelHeight, 0, layout, type, null);
  },
};

export function isOldPixi(): boolean {
  const [major, minor] = PIXI.VERSION.split(".").map(Number);
  return major === 8 && minor < 23;
}

/** On WebGL it gives a texture that has no data 8 bits a channel, whatever its format. */
export function keepFormat(renderer: PIXI.Renderer, source: PIXI.TextureSource): void {
  if (!("gl" in renderer)) return;
  Reflect.get(renderer.texture, "_uploads")[EMPTY_UPLOADER.id] = EMPTY_UPLOADER;
  source.uploadMethodId = EMPTY_UPLOADER.id;
}

/**
 * On WebGPU it takes every target for `bgra8unorm`, its blend mode "none" writes black, its "add"
 * does not add alpha, and it writes any depth that it tests. `format` is missing for its own target.
 */
export function drawAsAsked(
  { gpu: { device } }: PIXI.WebGPURenderer,
  format: PIXI.TEXTURE_FORMATS | undefined,
  state: PIXI.State,
  draw: () => void,
): void {
  if (!format) return draw();
  // It keeps a pipeline for each state, so two flags that change nothing here tell formats apart.
  state.clockwiseFrontFace = format === "rgb10a2unorm";
  state.offsets = format === "rgba16float";
  const { blendMode, depthMask } = state, create = device.createRenderPipeline;
  device.createRenderPipeline = (pipeline) => {
    const { depthStencil, fragment } = pipeline, target = [...fragment!.targets][0]!;
    const blend = blendMode === "add" ? { color: SUM, alpha: SUM } : target.blend;
    const targets = [{ ...target, format, blend: blendMode === "none" ? undefined : blend }];
    return create.call(device, {
      ...pipeline,
      fragment: { ...fragment!, targets },
      depthStencil: depthStencil && { ...depthStencil, depthWriteEnabled: depthMask },
    });
  };
  try {
    draw();
  } finally {
    device.createRenderPipeline = create;
  }
}

/** On WebGL it frees no vertex array, and the framebuffers of only the targets that it has made. */
export function freeOnWebGl(
  renderer: PIXI.Renderer,
  targets: readonly PIXI.RenderTarget[],
  geometry: PIXI.Geometry,
): void {
  // A destroyed renderer has no systems.
  if (!("gl" in renderer) || !renderer.renderTarget || !renderer.geometry) return;
  const framebuffers = Reflect.get(renderer.renderTarget, "_gpuRenderTargetHash");
  for (const { uid } of targets) {
    if (framebuffers[uid]) renderer.renderTarget.adaptor.destroyGpuRenderTarget(framebuffers[uid]);
    framebuffers[uid] = null;
  }
  geometry.unload?.();
  const arrays = Reflect.get(renderer.geometry, "_geometryVaoHash")?.[geometry.uid] ?? {};
  for (const name in arrays) renderer.gl.deleteVertexArray(arrays[name]);
}
