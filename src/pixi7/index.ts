/**
 * Hard shadows for games on Pixi 7. This entry needs the `@pixi/*` 7 packages, and no Pixi 8.
 * @module
 */
export { ShadowLayer, type ShadowLayerOptions } from "./shadow-layer.ts";
