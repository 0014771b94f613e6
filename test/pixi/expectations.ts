import { expect } from "vitest";

/** A result of `compare`: no pixel is off, and there was both light and shadow to judge. */
export function expectMatch(result, tolerance = 0.012) {
  expect(result.worst, `at pixel ${result.worstAt}`).toBeLessThanOrEqual(tolerance);
  expect(result.dark).toBeGreaterThan(200);
  expect(result.lit).toBeGreaterThan(200);
}

export function expectPixel(pixel, wanted, tolerance = 0.01) {
  wanted.forEach((value, i) =>
    expect(Math.abs(pixel[i] - value), `${pixel} ≠ ${wanted}`).toBeLessThan(tolerance)
  );
}

/**
 * A result of `compareImages`. A sliver that only one picture's sample meets shows in no neighbour, so
 * a few pixels may stray, by less than one sample can weigh.
 */
export function expectSameImage({ worst, worstAt, strays, drift }) {
  expect(worst, `at pixel ${worstAt}`).toBeLessThanOrEqual(0.2);
  expect(strays).toBeLessThan(0.005);
  expect(drift).toBeLessThan(0.06);
}
