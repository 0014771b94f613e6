// Ray-casts a scene of the demo to a PNG, with no browser. It runs under Node and Deno.
import { writeFileSync } from "node:fs";
import process from "node:process";
import { parseArgs } from "node:util";
import { renderImage } from "bitecs-shadows";
import { encode } from "fast-png";
import { SCENES } from "../demo/scenes/index.ts";
import { BACKGROUND, SHADOW_DIFFUSE, Show } from "../demo/scenes/show.ts";

const USAGE = `Usage: npm run render -- [${[...SCENES.keys()].join("|")}] ` +
  "[--out file.png] [--width 960] [--height 540] [--samples 2]";

function wholeNumber(name: string, text: string, most: number): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
  throw new RangeError(`--${name} must be a whole number from 1 to ${most}, but is "${text}"`);
}

function render(): void {
  const option = { type: "string" } as const;
  const { values, positionals: [name = "shapes"] } = parseArgs({
    allowPositionals: true,
    options: { out: option, width: option, height: option, samples: option },
  });
  const scene = SCENES.get(name), { out = `${name}.png` } = values;
  if (!scene) throw new RangeError(`There is no scene "${name}"`);
  const width = wholeNumber("width", values.width ?? "960", 8000);
  const height = wholeNumber("height", values.height ?? "540", 8000);
  const samples = wholeNumber("samples", values.samples ?? "2", 64);

  const show = new Show(scene),
    camera = show.camera(width, height),
    data = new Uint8Array(4 * width * height);
  const options = {
    width,
    samples,
    ambient: scene.ambient,
    shadowDiffuse: SHADOW_DIFFUSE,
    background: BACKGROUND,
  };
  for (let y = 0, shown = -1; y < height; y++) {
    const row = { ray: (px: number, py: number) => camera.ray(px, y + py) };
    data.set(renderImage(show.shadows, { ...options, camera: row, height: 1 }), 4 * width * y);
    const percent = Math.floor(100 * (y + 1) / height);
    if (percent > shown) process.stderr.write(`\r${scene.title}: ${shown = percent}%`);
  }
  process.stderr.write("\n");
  writeFileSync(out, encode({ width, height, data }));
  console.log(`Wrote ${out}`);
}

try {
  render();
} catch (error) {
  console.error(`${(error as Error).message}\n${USAGE}`);
  process.exitCode = 1;
}
