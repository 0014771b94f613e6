/**
 * Views of the shadows for Pixi 8, on WebGL 2 and WebGPU.
 * @module
 */
export { LightLayer, type LightLayerOptions } from "./light-layer.ts";
export { SceneView, type SceneViewOptions } from "./scene-view.ts";
export { ShadowLayer, type ShadowLayerOptions } from "./shadow-layer.ts";
export { ShadowOverlay, type ShadowOverlayOptions } from "./shadow-overlay.ts";
export type { ViewOptions } from "./view.ts";
export type { AttachOptions, LitAttachOptions } from "./sprites/options.ts";
