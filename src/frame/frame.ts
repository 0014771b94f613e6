import { grouped } from "../checks.ts";
import { MAX_SHADOWS } from "../constants.ts";
import type { IdList } from "../id-list.ts";
import type { Light } from "../scene/light.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import { Culling } from "./culling.ts";
import type { ShadowMethod } from "./method.ts";
import { Pair } from "./pair.ts";
import { Projector } from "./projector.ts";

/** So many rows may be kept before it is known that the frame is within the limit. */
const ROWS_ON_TRUST = 500_000;

/** One light's pairs that have rows. */
class LightShadows {
  readonly pairs: Pair[] = [];
  /** All that face it within its reach, with rows or not. */
  readonly receivers: Receiver[] = [];
  readonly byReceiver: Map<Receiver, Pair> = new Map();
  /** The scene's version that the pairs are of. */
  version = 0;
  rowCount = 0;
}

/**
 * The scene's shadows, light by light. A light's rows are worked out when they are first asked for
 * after a change within its reach, and then only those of the casters that changed.
 */
export class Frame {
  method: ShadowMethod = "composite";
  private methodChangedAt = 0;
  private isRefused = false;
  private readonly scene: Scene;
  private readonly culling: Culling;
  private readonly projector: Projector;
  private readonly byLight = new WeakMap<Light, LightShadows>();
  /** An empty pair that no light has, for a receiver that may get no shadow. */
  private spare: Pair | undefined = undefined;

  constructor(scene: Scene, reach: number) {
    this.scene = scene;
    this.culling = new Culling(scene);
    this.projector = new Projector(scene, reach);
  }

  /** Follows the scene's run. It throws if there are too many shadows, and then has none. */
  start(method: ShadowMethod): void {
    if (method !== this.method) this.methodChangedAt = this.scene.version;
    this.method = method;
    this.isRefused = this.hasTooManyRows();
    if (this.isRefused) {
      throw new RangeError(
        `ShadowSystem: this frame has more shadows than the limit of ${grouped(MAX_SHADOWS)}; ` +
          "give lights a range, or use fewer lights, casters or receivers",
      );
    }
  }

  /** The pairs that have rows, valid until the next run. */
  pairsOf(light: Light): readonly Pair[] {
    return this.shadowsOf(light)?.pairs ?? [];
  }

  pairOf(light: Light, receiver: Receiver): Pair | undefined {
    return this.shadowsOf(light)?.byReceiver.get(receiver);
  }

  private shadowsOf(light: Light): LightShadows | undefined {
    if (light.intensity === 0 || this.isRefused) return undefined;
    const shadows = this.keptFor(light);
    this.update(light, shadows, Infinity);
    return shadows;
  }

  private keptFor(light: Light): LightShadows {
    let shadows = this.byLight.get(light);
    if (!shadows) this.byLight.set(light, shadows = new LightShadows());
    return shadows;
  }

  /** False if the light has over `mostRows`. It is then left with none, and still out of date. */
  private update(light: Light, shadows: LightShadows, mostRows: number): boolean {
    const { scene, culling } = this, { pairs, receivers, byReceiver, version } = shadows;
    if (version >= light.touchedAt && version >= this.methodChangedAt) return true;
    // Unless the light or the method has changed, the rows of casters that stood still are right.
    const canMend = version >= light.movedAt && version >= this.methodChangedAt;
    let changed = canMend && version >= scene.receiversChangedAt
      ? culling.changedNear(light, version)
      : undefined;
    const reached = changed ?? culling.reachedBy(light);
    if (!changed) {
      culling.findReceivers(light, reached, receivers);
      changed = canMend ? culling.changedAmong(reached, version) : undefined;
      if (changed && 2 * changed.count > reached.count) changed = undefined;
    }
    let pairCount = shadows.rowCount = 0;
    for (let i = 0; i < receivers.length && shadows.rowCount <= mostRows; i++) {
      const receiver = receivers[i];
      const pair = byReceiver.get(receiver) ?? this.sparePair(light, receiver);
      if (changed && scene.casters.changedAt[receiver.panel] <= version) {
        this.mend(pair, culling.between(pair, changed, receivers.length), version);
      } else this.rewrite(pair, culling.between(pair, reached, receivers.length));
      if (pair.count === 0) continue;
      if (pair === this.spare) {
        byReceiver.set(receiver, pair);
        this.spare = undefined;
      }
      pairs[pairCount++] = pair;
      shadows.rowCount += pair.count;
    }
    const fits = shadows.rowCount <= mostRows;
    pairs.length = fits ? pairCount : 0;
    shadows.version = fits ? scene.version : 0;
    if (byReceiver.size > pairs.length) {
      byReceiver.clear();
      for (const pair of pairs) byReceiver.set(pair.receiver, pair);
    }
    return fits;
  }

  private rewrite(pair: Pair, candidates: IdList): void {
    pair.clear(candidates.count);
    this.projector.addRows(pair, candidates, this.method);
  }

  /** Redoes the rows of the casters that changed after `version`. */
  private mend(pair: Pair, changed: IdList, version: number): void {
    pair.dropChanged(this.scene.casters.changedAt, version);
    this.projector.addRows(pair, changed, this.method);
  }

  private sparePair(light: Light, receiver: Receiver): Pair {
    const pair = this.spare ??= new Pair(light, receiver);
    pair.light = light;
    pair.receiver = receiver;
    pair.count = pair.numberCount = 0;
    return pair;
  }

  private hasTooManyRows(): boolean {
    const { lights, receivers, casters } = this.scene;
    if (lights.length * receivers.length * casters.count <= MAX_SHADOWS) return false;
    let total = 0;
    for (const light of lights) {
      if (light.intensity === 0) continue;
      const shadows = this.keptFor(light), held = shadows.version > 0 ? shadows.rowCount : 0;
      const room = Math.max(ROWS_ON_TRUST - total, 2 * held);
      const isKept = room > 0 && this.update(light, shadows, room);
      total += isKept ? shadows.rowCount : this.countRows(light, MAX_SHADOWS - total);
      if (total > MAX_SHADOWS) return true;
    }
    return false;
  }

  /** Counts a light's rows and keeps none. It stops once they are over `most`. */
  private countRows(light: Light, most: number): number {
    const { culling } = this, reached = culling.reachedBy(light), receivers: Receiver[] = [];
    culling.findReceivers(light, reached, receivers);
    let total = 0;
    for (let i = 0; i < receivers.length && total <= most; i++) {
      const pair = this.sparePair(light, receivers[i]);
      this.rewrite(pair, culling.between(pair, reached, receivers.length));
      total += pair.count;
    }
    return total;
  }
}
