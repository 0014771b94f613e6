/**
 * Exact shadows and light queries for bitecs. This entry needs no Pixi, DOM or Node API.
 * @module
 */
export { LightType, type ShadowComponents, type SpawnSpec } from "./components/types.ts";
export type { ShadowMethod } from "./frame/method.ts";
export type { Shadow } from "./frame/shadow-of.ts";
export { planeThrough } from "./geometry/plane-through.ts";
export { turn } from "./geometry/turn.ts";
export type { ShadowOptions } from "./options.ts";
export type { ShadowPlugin } from "./plugin-types.ts";
export { createShadowPlugin, getShadows, ShadowSystem } from "./plugin.ts";
export type { QueryFilter, RaycastHit } from "./queries/queries.ts";
export { type Camera, isometricCamera, perspectiveCamera, topDownCamera } from "./render/camera.ts";
export { renderImage, type RenderOptions } from "./render/render-image.ts";
export { rgb } from "./rgb.ts";
