import { bearingOf, FULL_TURN, turnBetween } from "../../../geometry/bearing.ts";
import type { Screen } from "../../screen.ts";
import { leastAlong } from "../../surfaces/boxes.ts";
import type { ShownLight } from "../shown-light.ts";

/** In bearings: how far a shader's may be off. */
const BEARING_EPSILON = 1e-5;

/**
 * The world from above, in a light's own two coordinates: across its rays, and along them. For a lamp
 * these are the bearing and the distance. A shadow runs along the rays, so a rectangle bounds it well.
 */
export class LightSpace {
  isLamp = false;
  // The bounds of the last shadow. A lamp's `last` may pass a full turn.
  first = 0;
  last = 0;
  near = 0;
  far = 0;
  private readonly screen: Screen;
  private light!: ShownLight;
  // The points to be lit: how low they lie, and for a sun their bounds.
  private lowest = 0;
  private left = 0;
  private right = 0;
  private start = 0;
  private end = 0;
  // The present shadow's, and its greatest t. As arguments they would be garbage, for each of a crowd.
  private padding = 0;
  private longest = 0;

  constructor(screen: Screen) {
    this.screen = screen;
  }

  set(light: ShownLight, region: Float64Array): void {
    const { centre } = this.screen, x = light.heading[0], z = light.heading[1];
    const across = z * centre[0] - x * centre[2], along = -x * centre[0] - z * centre[2];
    this.light = light;
    this.isLamp = light.position[3] > 0;
    this.lowest = region[1];
    this.left = leastAlong(region, 0, z, 0, -x) - across;
    this.right = -leastAlong(region, 0, -z, 0, x) - across;
    this.start = leastAlong(region, 0, -x, 0, -z) - along;
    this.end = -leastAlong(region, 0, x, 0, z) - along;
  }

  /** Bounds a shadow that may lie anywhere. */
  boundEverywhere(): boolean {
    this.first = this.isLamp ? 0 : this.left;
    this.last = this.isLamp ? FULL_TURN : this.right;
    this.near = this.isLamp ? 0 : this.start;
    this.far = Infinity;
    return true;
  }

  /** Bounds the shadow of all that is under four corners, or within `padding`. False if it falls on nothing. */
  bound(corners: Float64Array, padding: number): boolean {
    const { position, source: { radius } } = this.light;
    const top = Math.max(corners[1], corners[4], corners[7], corners[10]) + padding;
    // A point p throws its shadow to p + t (w p - light), for any point of the source.
    const fall = position[1] - radius - position[3] * top;
    this.longest = fall > 0 ? Math.max(0, top - this.lowest) / fall : Infinity;
    // A pixel's samples lie round the point that is looked up.
    this.padding = padding + this.screen.pixelSizeAt(corners);
    return this.isLamp ? this.boundForLamp(corners) : this.boundForSun(corners);
  }

  private boundForSun(c: Float64Array): boolean {
    const { padding, longest } = this;
    const { position, heading, source: { radius } } = this.light, { centre } = this.screen;
    const sin = heading[0], cos = heading[1];
    let first = Infinity, last = -Infinity, near = Infinity, far = -Infinity;
    for (let at = 0; at < 12; at += 3) {
      const x = c[at] - centre[0], z = c[at + 2] - centre[2];
      const across = x * cos - z * sin, along = -x * sin - z * cos;
      if (across - padding < first) first = across - padding;
      if (across + padding > last) last = across + padding;
      if (along - padding < near) near = along - padding;
      if (along + padding > far) far = along + padding;
    }
    const run = position[0] * sin + position[2] * cos;
    const t = run > radius
      ? Math.min(longest, Math.max(0, this.end - near) / (run - radius))
      : longest;
    const spread = radius > 0 ? t * radius : 0;
    this.first = Math.max(first - spread, this.left);
    this.last = Math.min(last + spread, this.right);
    this.near = Math.max(run < radius ? near - t * (radius - run) : near, this.start);
    this.far = run + radius > 0 ? far + t * (run + radius) : far;
    return this.first <= this.last && this.near <= this.end && this.far >= this.start;
  }

  private boundForLamp(c: Float64Array): boolean {
    const { padding, longest } = this;
    const { position, source: { radius, range } } = this.light;
    const reach = padding + radius / (1 + 1 / longest);
    let least = 0, most = 0, nearest = Infinity, furthest = 0;
    let fromX = c[9] - position[0], fromZ = c[11] - position[2];
    const reference = bearingOf(fromX, fromZ);
    for (let at = 0; at < 12; at += 3) {
      const x = c[at] - position[0], z = c[at + 2] - position[2], dx = x - fromX, dz = z - fromZ;
      const t = Math.min(Math.max(-(fromX * dx + fromZ * dz) / (dx * dx + dz * dz) || 0, 0), 1);
      nearest = Math.min(nearest, (fromX + t * dx) ** 2 + (fromZ + t * dz) ** 2);
      furthest = Math.max(furthest, x * x + z * z);
      const turn = turnBetween(reference, bearingOf(fromX = x, fromZ = z));
      least = Math.min(least, turn);
      most = Math.max(most, turn);
    }
    nearest = Math.sqrt(nearest);
    const isRoundIt = nearest <= reach || most - least >= FULL_TURN / 2;
    // An angle is under π / 2 times its sine, and a bearing grows no faster than its angle.
    const spread = Math.PI / 2 * reach / nearest + BEARING_EPSILON;
    const first = isRoundIt ? 0 : reference + least - spread;
    this.first = first - FULL_TURN * Math.floor(first / FULL_TURN);
    this.last = this.first + (isRoundIt ? FULL_TURN : most - least + 2 * spread);
    this.near = isRoundIt ? 0 : nearest - reach;
    this.far = (1 + longest) * (Math.sqrt(furthest) + reach);
    return this.near <= range;
  }
}
