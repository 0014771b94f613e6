// Holds pictures against what they ought to be. It runs in Node and in the browser.

/** In pixels from a pixel's centre: the square that is surely its own, and what smoothing may reach. */
const OWN = 0.45, FRINGE = 1;
/** The most of a pixel that what lies in its fringe may take. */
const FRINGE_WEIGHT = 1 / 3;
/** Two steps of a byte, which every test allows. */
const ROUNDING = 2 / 255;

/**
 * Holds a picture against `expected(x, y)`. An anti-aliased pixel may be any mix of what lies in its
 * own square, with a little of what lies just round it. `worst` is the furthest that any pixel is from
 * such a mix. For places in and round a pixel, `expected` also gets that pixel's centre.
 */
export function compare({ pixels, width, height }, expected) {
  const wanted = Array.from(
    { length: width * height },
    (_, i) => expected(i % width + 0.5, Math.floor(i / width) + 0.5),
  );
  const brightest = wanted.reduce((most, [r, g, b]) => Math.max(most, r + g + b), 0);
  const result = { worst: 0, worstAt: [0, 0], dark: 0, lit: 0 };
  wanted.forEach((colour, i) => {
    const x = i % width, y = Math.floor(i / width), shown = pixels.subarray(4 * i, 4 * i + 3);
    const own = rangeOf([colour]), fringe = rangeOf([colour]);
    // Each look round the pixel costs more, and is taken only while it would be the worst.
    for (const [reach, steps] of [[OWN, 1], [OWN, 4], [FRINGE, 4], [OWN, 16], [FRINGE, 24]]) {
      if (distanceOutside(shown, own, fringe) <= Math.max(result.worst, ROUNDING)) break;
      for (let k = 0; k < (steps + 1) ** 2; k++) {
        const dx = reach * (2 * (k % (steps + 1)) / steps - 1);
        const dy = reach * (2 * Math.floor(k / (steps + 1)) / steps - 1);
        widen(reach === OWN ? own : fringe, expected(x + 0.5 + dx, y + 0.5 + dy, x + 0.5, y + 0.5));
      }
    }
    const error = distanceOutside(shown, own, fringe);
    if (error > result.worst) Object.assign(result, { worst: error, worstAt: [x, y] });
    result[colour[0] + colour[1] + colour[2] < 0.8 * brightest ? "dark" : "lit"]++;
  });
  return result;
}

/**
 * Holds a picture against another's bytes, both with four samples a pixel. An edge may pass two of a
 * pixel's samples on the other side, so `worst` lets it move half way to a neighbour. `drift` shows
 * what that would hide: by how many pixels the whole picture has moved, by least squares. `strays`
 * is the fraction of pixels that are further off than 0.03.
 */
export function compareImages({ pixels, width, height }, wanted) {
  const colourAt = (x, y) => {
    const at = 4 * (width * clamp(y, height) + clamp(x, width));
    return [wanted[at] / 255, wanted[at + 1] / 255, wanted[at + 2] / 255];
  };
  const result = { worst: 0, worstAt: [0, 0], drift: 0, strays: 0 },
    moved = [0, 0],
    steepness = [0, 0];
  for (let i = 0; i < width * height; i++) {
    const x = i % width, y = Math.floor(i / width), shown = pixels.subarray(4 * i, 4 * i + 3);
    const colour = colourAt(x, y), own = rangeOf([colour]);
    for (const axis of [0, 1]) {
      const before = colourAt(x - 1 + axis, y - axis), after = colourAt(x + 1 - axis, y + axis);
      for (let c = 0; c < 3; c++) {
        const slope = (after[c] - before[c]) / 2;
        moved[axis] += (colour[c] - shown[c] / 255) * slope;
        steepness[axis] += slope * slope;
      }
    }
    if (distanceOutside(shown, own, own) <= ROUNDING) continue;
    const around = Array.from(
      { length: 9 },
      (_, k) => colourAt(x + k % 3 - 1, y + Math.floor(k / 3) - 1),
    );
    const error = distanceOutside(shown, own, rangeOf(around), 0.5);
    result.strays += +(error > 0.03) / (width * height);
    if (error > result.worst) Object.assign(result, { worst: error, worstAt: [x, y] });
  }
  return { ...result, drift: Math.hypot(moved[0] / steepness[0], moved[1] / steepness[1]) };
}

/** The area and the centroid of `weightOf(r, g, b, a)`, whose channels run from 0 to 1. */
export function momentsOf({ pixels, width }, weightOf) {
  let area = 0, x = 0, y = 0;
  for (let i = 0; 4 * i < pixels.length; i++) {
    const weight = weightOf(
      ...Array.from(pixels.subarray(4 * i, 4 * i + 4), (byte: number) => byte / 255),
    );
    area += weight;
    x += weight * (i % width + 0.5);
    y += weight * (Math.floor(i / width) + 0.5);
  }
  return { area, x: x / area, y: y / area };
}

const clamp = (index, count) => Math.min(Math.max(index, 0), count - 1);

function rangeOf(colours) {
  const range = { least: [Infinity, Infinity, Infinity], most: [-Infinity, -Infinity, -Infinity] };
  for (const colour of colours) widen(range, colour);
  return range;
}

function widen({ least, most }, colour) {
  for (let c = 0; c < 3; c++) {
    least[c] = Math.min(least[c], colour[c]);
    most[c] = Math.max(most[c], colour[c]);
  }
}

function distanceOutside(bytes, own, fringe, weight = FRINGE_WEIGHT) {
  let distance = 0;
  for (let c = 0; c < 3; c++) {
    const least = own.least[c] - weight * Math.max(0, own.least[c] - fringe.least[c]);
    const most = own.most[c] + weight * Math.max(0, fringe.most[c] - own.most[c]);
    distance = Math.max(distance, least - bytes[c] / 255, bytes[c] / 255 - most);
  }
  return distance;
}
