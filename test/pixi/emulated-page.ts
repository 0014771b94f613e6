// Runs in the browser: other pages' judges, on a WebGL that behaves as some real GPUs do.
import { withFastMath } from "./fast-math.ts";
import { destroyApp, newApp, withApp } from "./harness.ts";
import { judge as judgeShadowLayer } from "./layer-page.ts";
import { judge as judgeLightLayer } from "./light-page.ts";
import { of as judgeSceneView } from "./scene-page.ts";
import { varyingsOf } from "./shader-audit.ts";

const JUDGES = {
  ShadowLayer: judgeShadowLayer,
  LightLayer: judgeLightLayer,
  SceneView: judgeSceneView,
};

/** As a program that cannot be linked, it then draws nothing. */
const limitVaryings = (most) => (text) =>
  varyingsOf(text) > most ? text.replace("void main() {", "void main() { discard;") : text;

/** What `min(closeness, ...)` in the ground ids' shader must never turn into. */
const spoil = (text) =>
  text.replace("min(closeness, (2.0 * wins - 1.0) * FAR)", "closeness - FAR * (1.0 - wins)");

/** By name: what a device makes of a shader's text. */
const DEVICES = {
  "fast math": (text) => withFastMath(text, false),
  "fast math, backwards": (text) => withFastMath(text, true),
  "fast math, on an unsafe sum": (text) => withFastMath(spoil(text), false),
  "15 varyings": limitVaryings(15),
  "8 varyings": limitVaryings(8),
};

/** It goes past the audit, which is for the shaders as they are written. */
function emulateOn(gl, device) {
  const { shaderSource } = gl, { unaudited } = shaderSource;
  gl.shaderSource = function (shader, text) {
    if (!text.includes("SHADER_NAME bitecs-shadows")) return shaderSource.call(this, shader, text);
    unaudited.call(this, shader, DEVICES[device](text));
  };
  gl.shaderSource.unaudited = unaudited;
}

export async function judge(device, view, ...args) {
  const app = await newApp("webgl");
  emulateOn(app.renderer.gl, device);
  try {
    return await withApp("webgl", app, () => JUDGES[view]("webgl", ...args));
  } finally {
    destroyApp(app);
  }
}

/** For all the tests of a run. */
export function emulateFromNowOn(device) {
  emulateOn(WebGL2RenderingContext.prototype, device);
}
