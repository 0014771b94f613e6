// Runs in the browser. Times each program's draws, by waiting for the GPU before and after them.
type Gl = WebGL2RenderingContext;

/** The milliseconds that each program takes while `drawFrame` runs. */
export function timeDraws(gl: Gl, drawFrame: () => void): Map<string, number> {
  const times = new Map<string, number>(), pixel = createPixel(gl);
  const timed = (draw: (...values: number[]) => void) => (...values: number[]): void => {
    waitFor(gl, pixel);
    const start = performance.now();
    draw.apply(gl, values);
    waitFor(gl, pixel);
    const time = performance.now() - start, name = nameOf(gl, gl.getParameter(gl.CURRENT_PROGRAM));
    times.set(name, (times.get(name) ?? 0) + time);
  };
  Object.assign(gl, { drawArrays: timed(gl.drawArrays), drawElements: timed(gl.drawElements) });
  drawFrame();
  for (const name of ["drawArrays", "drawElements"]) Reflect.deleteProperty(gl, name);
  return times;
}

function nameOf(gl: Gl, program: WebGLProgram): string {
  const [shader] = gl.getAttachedShaders(program)!, text = shader && gl.getShaderSource(shader);
  return text?.match(/SHADER_NAME bitecs-shadows-(.*)/)?.[1] ?? "the game's own";
}

/** A target that any program's draws can be waited for through, whatever their own format. */
function createPixel(gl: Gl): WebGLFramebuffer {
  const pixel = gl.createFramebuffer(), buffer = gl.createRenderbuffer();
  gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA8, 1, 1);
  reading(
    gl,
    pixel,
    () =>
      gl.framebufferRenderbuffer(
        gl.READ_FRAMEBUFFER,
        gl.COLOR_ATTACHMENT0,
        gl.RENDERBUFFER,
        buffer,
      ),
  );
  return pixel;
}

function waitFor(gl: Gl, pixel: WebGLFramebuffer): void {
  reading(gl, pixel, () => gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4)));
}

function reading(gl: Gl, target: WebGLFramebuffer, work: () => void): void {
  const before = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, target);
  work();
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, before);
}
