import { Buffer } from "node:buffer";
import { decode } from "fast-png";
import { expect } from "vitest";

export function readPicture(base64: string) {
  const { data, width, channels } = decode(Buffer.from(base64, "base64"));
  const at = (x, y) => [...data.subarray(channels * (y * width + x)).subarray(0, 3)];
  const colours = new Set();
  for (let i = 0; i < data.length; i += channels) {
    colours.add(data[i] << 16 | data[i + 1] << 8 | data[i + 2]);
  }
  return { at, red: (x, y) => at(x, y)[0], colours: colours.size };
}

/** White under the recipes' ambient of 0.5 and their lamp, at a point that it reaches. */
function lit(x, y, z) {
  const squared = ((x - 8) ** 2 + (y - 12) ** 2 + (z - 8) ** 2) / 200 ** 2;
  return 127.5 * (1 + (1 - squared) ** 2);
}

const expectNear = (value, wanted) => expect(Math.abs(value - wanted)).toBeLessThan(3);

/** What a recipe's picture shows, by its title. Each gets the last frame, and the one before. */
export const LOOKS = {
  "docs/sight.md 2"({ at, red }) {
    // The first lamp's gradient over the floor, before the pillar and behind it, and the second's.
    expectNear(red(90, 55), 17 + 255 * (1 - Math.hypot(14.5, 9.5) / 170));
    expectNear(red(45, 40), 17);
    expectNear(at(210, 170)[2], 17 + 255 * (1 - 35.5 / 150));
  },
  "docs/sight.md 3"({ red }) {
    // In sight, remembered, and never seen just behind the wall.
    expectNear(red(160, 40), 255);
    expectNear(red(30, 59), 127.5);
    expect(red(30, 60)).toBe(0);
  },
  "Houses and trees"({ red }) {
    // The lamp is lower than the roof, and behind the façade.
    expectNear(red(60, 30), 127.5);
    expectNear(red(60, 80), 127.5);
    expectNear(red(76, 75), 255);
    expectNear(red(30, 30), lit(30, 0, 30));
  },
  "A house to walk into"({ at, red }) {
    // The patch under the window is red, the room beside it has some bounce, and the yard full sun.
    expect(at(114, 102)[0]).toBeGreaterThan(at(114, 102)[1] + 80);
    expect(red(100, 102)).toBeGreaterThan(130);
    expect(red(100, 102)).toBeLessThan(160);
    expect(red(20, 100)).toBe(255);
  },
  "A street lamp"({ at, red }) {
    expectNear(red(110, 95), 255);
    expectNear(red(30, 90), 127.5);
    expect(at(120, 46)).toEqual([255, 255, 255]);
  },
  "A side-on level in chunks"({ red }) {
    // The sky, the back wall in shade and in sun, and the rock at its edge and deep inside.
    expectNear(red(100, 20), 255);
    expectNear(red(30, 100), 127.5);
    expectNear(red(72, 100), 255);
    expect(red(20, 49)).toBeGreaterThan(200);
    expectNear(red(20, 66), 127.5);
  },
  "Normal maps for tiles"({ red }) {
    // The lamp is to the left.
    expect(red(65, 10)).toBeGreaterThan(red(55, 10) + 40);
  },
  "Pixel art"({ red }) {
    expectNear(red(196, 148), lit(49.5, 0, 37.5));
    for (let x = 0; x < 200; x += 4) expect(red(x + 3, 147)).toBe(red(x, 144));
  },
  "Phones"({ red }) {
    for (const x of [20, 100, 150]) expectNear(red(x, 60), lit(x, 0, 60));
  },
  "A day cycle"({ at }) {
    const [shade, open] = [at(40, 69), at(160, 69)];
    expect(open[0]).toBeGreaterThan(shade[0] + 80);
    expect(shade[2]).toBeGreaterThan(140);
  },
  "Clouds and smoke"({ red }) {
    expectNear(red(180, 40), 127.5 * 1.5);
    expectNear(red(60, 120), 255);
    expect(red(60, 40)).toBeLessThan(200);
  },
  "A flickering torch"(now, before) {
    const row = ({ at }) => Array.from({ length: 200 }, (_, x) => at(x, 8));
    expect(now.at(8, 8)[0]).toBeGreaterThan(now.at(8, 8)[2] + 50);
    expect(row(now)).not.toEqual(row(before));
  },
};
