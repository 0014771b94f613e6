import type { Model } from "../../model.ts";
import type { Light } from "../../scene/light.ts";
import { Table } from "../gpu/table.ts";
import { Rectangle } from "../rectangle.ts";
import type { Screen } from "../screen.ts";
import type { CasterTable } from "./caster-table.ts";

/**
 * Texels of a light: the rectangle that it can reach; its position; its cone; its colour times its
 * intensity, and 1 / range²; its radius, its channel and where its solids are listed; its allowance.
 */
export const LIGHT = 6;
/** Lights that overlap on screen take one channel each of the image of hard shadows. */
export const CHANNELS = 4;

/** A light that reaches the screen. */
export class ShownLight {
  light!: Light;
  readonly rectangle: Rectangle = new Rectangle();
  /** Its channel, counted on through the rounds. `NO_SHADOWS` and `SOFT` need none. */
  lane = 0;
}

const NO_SHADOWS = -1;
const SOFT = 2 ** 30;

/** The lights in view, in the order of drawing: the hard ones round by round, then the soft ones. */
export class LightTable {
  readonly table: Table = new Table("lights");
  readonly shown: ShownLight[] = [];
  /** Where the soft lights start. */
  hardCount = 0;
  private readonly pool: ShownLight[] = [];
  private readonly reach = new Float64Array(3);
  private readonly taken: boolean[] = [];

  choose({ scene, frame }: Model, screen: Screen): void {
    const { shown, pool, reach } = this;
    let count = this.hardCount = 0;
    for (let i = 0; i < scene.lights.length; i++) {
      const light = scene.lights[i], { position, range } = light;
      const next = pool[count] ??= new ShownLight(), { rectangle } = next;
      if (range === Infinity) rectangle.setEndless();
      else screen.boundBox(rectangle, position, 0, reach.fill(range));
      if (light.intensity === 0 || !rectangle.snapInto(screen.whole)) continue;
      const casts = frame.pairsOf(light).length > 0;
      next.light = light;
      next.lane = light.radius > 0 ? SOFT : casts ? this.freeLane(next, count) : NO_SHADOWS;
      if (next.lane !== SOFT) this.hardCount++;
      shown[count++] = next;
    }
    shown.length = count;
    shown.sort(byLane);
  }

  /** With `casters`, each light's solids are listed there. */
  fill({ scene }: Model, centre: Float64Array, casters: CasterTable | undefined): void {
    const { table } = this;
    table.clear();
    for (const { light, rectangle, lane } of this.shown) {
      const { position: p, axis, colour, intensity } = light, w = p[3];
      const firstHolder = casters?.table.length ?? 0;
      casters?.addHoldersOf(light, scene);
      table.push(rectangle.left, rectangle.top, rectangle.right, rectangle.bottom);
      table.push(p[0] - w * centre[0], p[1] - w * centre[1], p[2] - w * centre[2], w);
      table.push(axis[0], axis[1], axis[2], light.cosAngle);
      table.push(
        colour[0] * intensity,
        colour[1] * intensity,
        colour[2] * intensity,
        light.range ** -2,
      );
      table.push(light.radius, lane % CHANNELS, firstHolder, casters?.table.length ?? 0);
      table.push(light.allowance, 0, 0, 0);
    }
    if (casters) casters.counts[3] = this.shown.length;
  }

  /** The first lane in which no earlier light overlaps this one. */
  private freeLane(light: ShownLight, earlier: number): number {
    const { shown, taken } = this;
    taken.fill(false);
    for (let i = 0; i < earlier; i++) {
      const { lane, rectangle } = shown[i];
      if (lane !== NO_SHADOWS && lane !== SOFT && rectangle.overlaps(light.rectangle)) {
        taken[lane] = true;
      }
    }
    let lane = 0;
    while (taken[lane]) lane++;
    return lane;
  }
}

function byLane(a: ShownLight, b: ShownLight): number {
  return a.lane - b.lane;
}
