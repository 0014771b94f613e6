import { Application, type ApplicationOptions, isWebGPUSupported } from "pixi.js";

/**
 * Starts Pixi on a back end that the views run on: WebGPU if the address has `?webgpu`, or if there
 * is no WebGL 2. With neither, it says so in `stage` and gives nothing.
 */
export async function startPixi(
  stage: HTMLElement,
  options: Partial<ApplicationOptions>,
): Promise<Application | undefined> {
  // Left to itself, Pixi would settle for WebGL 1 or a 2D canvas.
  const hasWebGL2 = document.createElement("canvas").getContext("webgl2") !== null;
  const wantsWebGPU = new URLSearchParams(location.search).has("webgpu") || !hasWebGL2;
  const preference = wantsWebGPU && await isWebGPUSupported() ? "webgpu" : "webgl";
  if (preference === "webgl" && !hasWebGL2) {
    const notice = Object.assign(document.createElement("p"), { role: "alert" });
    notice.textContent = "This page needs WebGL 2 or WebGPU, and this browser offers neither. " +
      "Turn on its hardware acceleration, or try another.";
    stage.replaceChildren(notice);
    return undefined;
  }
  const app = new Application();
  await app.init({ ...options, preference, autoStart: false });
  return app;
}
