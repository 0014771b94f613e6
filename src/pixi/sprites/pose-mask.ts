import type * as PIXI from "pixi.js";
import { Mask, OPAQUE_FROM } from "../../assets/mask.ts";
import { CORNERS, FACET, type FacetList, UVS } from "./sheet.ts";

/** A pose has at least this many cells along its longer side, and under twice as many… */
const CELLS = 40;
/** …unless they would be larger than this, in the art's pixels… */
const COARSEST = 2;
/** …or more than this many along a side. */
const MOST_CELLS = 4096;
/** Cells. Facets overlap by this much, so that no centre slips between two that share an edge. */
const OVERLAP_EPSILON = 1e-6;

/** Texels. Reading is kept this far inside a texture, so that rounding never leaves it. */
const BORDER_EPSILON = 1e-3;

/** A mask, and the rectangle of the art's pixels that it covers. */
export interface PoseMask extends PIXI.RectangleLike {
  readonly mask: Mask;
}

/**
 * Rasterises the facets into one mask, so that a rig casts as one cutout.
 * `alphas` has, for each facet that takes part, the alpha of its whole texture source.
 */
export function poseMaskOf(
  { facets, facetCount, sources, left, top, right, bottom }: FacetList,
  alphas: readonly (Uint8Array | undefined)[],
): PoseMask | undefined {
  if (!(right > left && bottom > top)) return undefined;
  // Cells keep their size and place as the pose changes, so that a part at rest does not shimmer.
  const longest = Math.max(right - left, bottom - top);
  const cell = Math.max(
    Math.min(COARSEST, 2 ** Math.floor(Math.log2(longest / CELLS))),
    2 ** Math.ceil(Math.log2(longest / MOST_CELLS)),
  );
  // Their centres fall on those of pixels, so that they show no sliver which the picture misses.
  const shift = cell > 1 ? 0.5 : 0;
  const x = cell * Math.floor((left + shift) / cell) - shift;
  const y = cell * Math.floor((top + shift) / cell) - shift;
  const mask = new Mask(Math.ceil((right - x) / cell), Math.ceil((bottom - y) / cell));
  const pose = { mask, x, y, width: cell * mask.columns, height: cell * mask.rows };
  for (let facet = 0; facet < facetCount; facet++) {
    const alpha = alphas[facet];
    if (alpha) fillFacet(pose, facets, FACET * facet, alpha, sources[facet]);
  }
  return pose;
}

/** Sets each cell whose centre shows an opaque texel of the facet. */
function fillFacet(
  { mask, x, y, width }: PoseMask,
  facets: Float64Array,
  at: number,
  alpha: Uint8Array,
  { pixelWidth: columns, pixelHeight: rows, style }: PIXI.TextureSource,
): void {
  // The first corner in cells, with their centres at whole numbers, and the edges from it.
  const xy = at + CORNERS, uv = at + UVS, perPixel = mask.columns / width;
  const x0 = (facets[xy] - x) * perPixel - 0.5, y0 = (facets[xy + 1] - y) * perPixel - 0.5;
  const ax = (facets[xy + 2] - facets[xy]) * perPixel;
  const ay = (facets[xy + 3] - facets[xy + 1]) * perPixel;
  const bx = (facets[xy + 6] - facets[xy]) * perPixel;
  const by = (facets[xy + 7] - facets[xy + 1]) * perPixel;
  const area = ax * by - ay * bx;
  if (area === 0) return;
  const isTriangle = facets[xy + 4] === facets[xy + 6] && facets[xy + 5] === facets[xy + 7];

  // A point is the corner plus s·a + t·b. It is inside while s and t, and in a triangle their sum,
  // lie from 0 to 1. Each of those holds in a band, which crosses a row in one span.
  const sPerX = by / area, sPerY = -bx / area, tPerX = -ay / area, tPerY = ax / area;
  const sWidth = bandWidth(sPerX), tWidth = bandWidth(tPerX);
  const sumWidth = bandWidth(isTriangle ? sPerX + tPerX : 0);
  const sSlope = -sPerY * sWidth, tSlope = -tPerY * tWidth, sumSlope = -(sPerY + tPerY) * sumWidth;
  const sLow = lowOf(sWidth), sHigh = highOf(sWidth), tLow = lowOf(tWidth), tHigh = highOf(tWidth);
  const sumLow = lowOf(sumWidth), sumHigh = highOf(sumWidth);

  const perU = columns - 2 * BORDER_EPSILON, perV = rows - 2 * BORDER_EPSILON;
  const au = (facets[uv + 2] - facets[uv]) * perU, av = (facets[uv + 3] - facets[uv + 1]) * perV;
  const bu = (facets[uv + 6] - facets[uv]) * perU, bv = (facets[uv + 7] - facets[uv + 1]) * perV;
  const uPerX = au * sPerX + bu * tPerX, uPerY = au * sPerY + bu * tPerY;
  const vPerX = av * sPerX + bv * tPerX, vPerY = av * sPerY + bv * tPerY;
  const u0 = facets[uv] * perU + BORDER_EPSILON, v0 = facets[uv + 1] * perV + BORDER_EPSILON;
  let wraps = false;
  for (let i = uv; i < uv + 8; i++) wraps ||= !(facets[i] >= 0 && facets[i] <= 1);

  const { bits } = mask;
  const farY = isTriangle ? 0 : ay + by;
  const firstRow = Math.max(Math.ceil(y0 + Math.min(0, ay, by, farY)), 0) | 0;
  const lastRow = Math.min(Math.floor(y0 + Math.max(0, ay, by, farY)), mask.rows - 1) | 0;
  for (let row = firstRow; row <= lastRow; row++) {
    const dy = row - y0, s = x0 + dy * sSlope, t = x0 + dy * tSlope, sum = x0 + dy * sumSlope;
    const start = Math.ceil(Math.max(s + sLow, t + tLow, sum + sumLow, 0)) | 0;
    const end = Math.min(Math.min(s + sHigh, t + tHigh, sum + sumHigh) + 1, mask.columns) | 0;
    let u = u0 + dy * uPerY + (start - x0) * uPerX, v = v0 + dy * vPerY + (start - x0) * vPerX;
    const first = row * mask.columns;
    // There is no branch on the alpha: outlines are too irregular for one to be predicted.
    for (let bit = first + start; bit < first + end; bit++, u += uPerX, v += vPerX) {
      const texel = wraps
        ? wrap(v, rows, style.addressModeV) * columns + wrap(u, columns, style.addressModeU)
        : (v | 0) * columns + (u | 0);
      bits[bit >> 4] |= +(alpha[texel] >= OPAQUE_FROM) << (bit & 15);
    }
  }
}

/** The signed length of a row over which a value rises from 0 to 1, or 0 if it stays the same. */
function bandWidth(perX: number): number {
  return Math.abs(perX) * MOST_CELLS > OVERLAP_EPSILON ? 1 / perX : 0;
}

// A band that runs along the rows ends no span: the choice of rows keeps to it.
function lowOf(width: number): number {
  return width === 0 ? -Infinity : Math.min(width, 0) - OVERLAP_EPSILON;
}

function highOf(width: number): number {
  return width === 0 ? Infinity : Math.max(width, 0) + OVERLAP_EPSILON;
}

/** Which of `size` texels is read for a place that may lie outside them. */
function wrap(place: number, size: number, mode: PIXI.WRAP_MODE | undefined): number {
  const turns = Math.floor(place / size), within = place - turns * size;
  if (mode === "repeat") place = within;
  else if (mode === "mirror-repeat") place = turns % 2 === 0 ? within : size - within;
  return place > 0 ? Math.min(place, size - 1) | 0 : 0;
}
