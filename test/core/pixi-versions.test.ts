import { expect, test, vi } from "vitest";
// The source, since Node loads the build by itself, where no mock reaches.
import { checkRenderer } from "/src/pixi/gpu/pixi-internals.ts";

const pixi = vi.hoisted(() => ({ VERSION: "" }));
vi.mock("pixi.js", () => pixi);

function checking(version: string, renderer) {
  pixi.VERSION = version;
  return () => checkRenderer("LightLayer", renderer);
}

test.each(["8.7.3", "8.9.2", "8.13.2"])("Pixi %s is refused on WebGPU alone", (version) => {
  expect(checking(version, { gpu: {} })).toThrow(
    `LightLayer needs pixi.js 8.14 or later on WebGPU, but finds ${version}`,
  );
  expect(checking(version, { gl: {}, context: { webGLVersion: 2 } })).not.toThrow();
});

test.each(["8.14.0", "8.100.1-dev.3"])("Pixi %s is taken on WebGPU", (version) => {
  expect(checking(version, { gpu: {} })).not.toThrow();
});
