// Runs in the browser: counts draws and GPU objects, below Pixi.
export const counts = { draws: 0, made: 0, alive: new Set() };

function watch(type, names, notice) {
  for (const name of names) {
    const original = type.prototype[name];
    type.prototype[name] = function (...args) {
      const result = original.apply(this, args);
      notice(result, args[0], this);
      return result;
    };
  }
}

const GL_KINDS = ["Buffer", "Texture", "Framebuffer", "Renderbuffer", "VertexArray"];
const keep = (object) => (counts.made++, counts.alive.add(object));

const gl = WebGL2RenderingContext;
watch(
  gl,
  ["drawArrays", "drawElements", "drawArraysInstanced", "drawElementsInstanced"],
  () => counts.draws++,
);
watch(gl, GL_KINDS.map((kind) => `create${kind}`), keep);
watch(gl, GL_KINDS.map((kind) => `delete${kind}`), (_, object) => counts.alive.delete(object));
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
for (const type of [GPUBuffer, GPUTexture]) {
  watch(type, ["destroy"], (_, __, object) => counts.alive.delete(object));
}

/** By how much a count grows while `work` runs. */
export function during(count, work) {
  const before = counts[count];
  work();
  return counts[count] - before;
}
