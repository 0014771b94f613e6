// Runs in the browser: counts draws, uploads and GPU objects, below Pixi.
export const counts = {
  draws: 0,
  made: 0,
  programs: 0,
  uploaded: 0,
  notFinite: 0,
  alive: new Set(),
};
/** By texture or renderbuffer. */
export const sizes = new WeakMap<object, { width: number; height: number; bytes: number }>();

function watch(type, names, notice) {
  for (const name of names) {
    const original = type.prototype[name];
    type.prototype[name] = function (...args) {
      const result = original.apply(this, args);
      notice(result, args, this);
      return result;
    };
  }
}

const GL_KINDS = ["Buffer", "Texture", "Framebuffer", "Renderbuffer", "VertexArray"];

function keep(object) {
  counts.made++;
  counts.alive.add(object);
}

const gl = WebGL2RenderingContext;
watch(
  gl,
  ["drawArrays", "drawElements", "drawArraysInstanced", "drawElementsInstanced"],
  () => counts.draws++,
);
watch(gl, GL_KINDS.map((kind) => `create${kind}`), keep);
watch(gl, GL_KINDS.map((kind) => `delete${kind}`), (_, [object]) => counts.alive.delete(object));
watch(gl, [
  "createProgram",
  "createShader",
  "texImage2D",
  "bufferData",
  "renderbufferStorageMultisample",
], () => counts.made++);

watch(GPURenderPassEncoder, ["draw", "drawIndexed"], () => counts.draws++);
watch(GPUDevice, ["createBuffer", "createTexture"], keep);
watch(
  GPUDevice,
  ["createBindGroup", "createRenderPipeline", "createShaderModule", "createSampler"],
  () => counts.made++,
);
watch(gl, ["linkProgram"], () => counts.programs++);
watch(GPUDevice, ["createRenderPipeline", "createRenderPipelineAsync"], () => counts.programs++);
for (const type of [GPUBuffer, GPUTexture]) {
  watch(type, ["destroy"], (_, __, object) => counts.alive.delete(object));
}

/** A format that is missing here gives NaN. */
const PIXEL_BYTES = {
  [gl.RGBA8]: 4,
  [gl.RGBA]: 4,
  [gl.RGB10_A2]: 4,
  [gl.DEPTH24_STENCIL8]: 4,
  [gl.R8]: 1,
  [gl.RGBA16F]: 8,
  [gl.RGBA32F]: 16,
  bgra8unorm: 4,
  rgba8unorm: 4,
  rgb10a2unorm: 4,
  "depth24plus-stencil8": 4,
  rgba16float: 8,
  rgba32float: 16,
};

function noteSize(object, format, width, height) {
  sizes.set(object, { width, height, bytes: PIXEL_BYTES[format] * width * height });
}

watch(gl, ["texImage2D"], (_, [, , format, width, height], context) => {
  noteSize(context.getParameter(gl.TEXTURE_BINDING_2D), format, width, height);
});
watch(gl, ["renderbufferStorage"], (_, [, format, width, height], context) => {
  noteSize(context.getParameter(gl.RENDERBUFFER_BINDING), format, width, height);
});
watch(GPUDevice, ["createTexture"], (texture) => {
  noteSize(texture, texture.format, texture.width, texture.height);
});

function noteUpload(_, args) {
  for (const value of args) {
    for (const number of value instanceof Float32Array ? value : [value]) {
      counts.uploaded++;
      if (typeof number === "number" && !Number.isFinite(number)) counts.notFinite++;
    }
  }
}

watch(gl, ["texImage2D", "texSubImage2D", "uniform4f"], noteUpload);

/** By how much a count grows while `work` runs. */
export function during(count, work) {
  const before = counts[count];
  work();
  return counts[count] - before;
}
