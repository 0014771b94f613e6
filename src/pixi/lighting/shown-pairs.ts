import { Pair } from "../../frame/pair.ts";
import type { Light } from "../../scene/light.ts";
import type { Context } from "../context.ts";
import type { Rectangle } from "../rectangle.ts";
import type { Grounds } from "../surfaces/grounds.ts";
import type { Lighter } from "./lighter.ts";

/** The frame's rows of this many casters are gone through faster than the scene's tree is kept. */
const FEW_CASTERS = 2500;
/** Each receiver in view needs a search of its own. */
const MOST_RECEIVERS = 16;
/** After a search that found most casters in view, so many are not made. */
const SEARCHES_SPARED = 60;

/**
 * A hard light's shadows on the receivers in view. The frame keeps them, but it has a row for each
 * caster in the light's range. For a wide light in a large world, only those in view are worked out.
 */
export class ShownPairs {
  private readonly context: Context;
  private readonly grounds: Grounds;
  private readonly lighter: Lighter;
  private readonly pool: Pair[] = [];
  private used = 0;
  private searchesToSpare = 0;

  constructor(context: Context, grounds: Grounds, lighter: Lighter) {
    this.context = context;
    this.grounds = grounds;
    this.lighter = lighter;
  }

  startFrame(): void {
    this.used = 0;
  }

  /** `tiles` are those that the light may reach. */
  find(out: Readonly<Pair>[], light: Light, tiles: Rectangle): void {
    const { scene, screen } = this.context, { grounds } = this;
    const isWide = tiles.size === screen.tiles.size && scene.casters.count > FEW_CASTERS &&
      grounds.receivers.length <= MOST_RECEIVERS;
    out.length = 0;
    if (light.radius > 0) return;
    if (isWide && --this.searchesToSpare < 0) return this.project(out, light);
    for (const pair of scene.pairsOf(light)) if (grounds.shownAs(pair.receiver)) out.push(pair);
  }

  private project(out: Readonly<Pair>[], light: Light): void {
    const { scene, screen } = this.context, { grounds, lighter } = this;
    for (const { receiver, ground } of grounds.receivers) {
      if (!receiver.faces(light) || !lighter.aim(light, grounds.grounds[ground], screen.tiles)) {
        continue;
      }
      const candidates = lighter.finder.search(lighter.region);
      const pair = this.pool[this.used++] ??= new Pair(light, receiver);
      this.searchesToSpare = 2 * candidates.count > scene.casters.count ? SEARCHES_SPARED : 0;
      for (const { panel } of scene.endlessReceivers) candidates.push(panel);
      pair.light = light;
      pair.receiver = receiver;
      scene.project(pair, candidates);
      out.push(pair);
    }
  }
}
