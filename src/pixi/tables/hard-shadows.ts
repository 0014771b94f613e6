import { mat3 } from "gl-matrix";
import { Mask } from "../../assets/mask.ts";
import type { Pair } from "../../frame/pair.ts";
import { ELLIPSE } from "../../geometry/ellipse.ts";
import { ellipsesIn, HOLED, numbersIn, pointsIn } from "../../geometry/outline.ts";
import type { Model } from "../../model.ts";
import { Triangles } from "../gpu/triangles.ts";
import type { Screen } from "../screen.ts";
import type { AssetTable } from "./asset-table.ts";
import { CHANNELS, type LightTable, type ShownLight } from "./light-table.ts";
import { CUTOUT_STAMP, ELLIPSE_STAMP, Patch, Stamps } from "./stamps.ts";

/** The lights that share one image of hard shadows. Each number says where this round's part ends. */
export class Round {
  lights = 0;
  ellipses = 0;
  cutouts = 0;
  indices = 0;
}

/** Turns the frame's rows into what the GPU draws: a quad where one will do, else triangles. */
export class HardShadows {
  readonly stamps: Stamps;
  readonly triangles: Triangles = new Triangles();
  /** The first is empty, so that each has one before it. Only `roundCount` more are in use. */
  readonly rounds: Round[] = [new Round()];
  roundCount = 0;
  private readonly patch = new Patch();

  constructor(assets: AssetTable) {
    this.stamps = new Stamps(assets);
  }

  /** `places` is `ReceiverTable`'s. */
  fill(model: Model, screen: Screen, lights: LightTable, places: Uint32Array): void {
    const { stamps: { ellipses, cutouts }, triangles } = this;
    ellipses.clear();
    cutouts.clear();
    triangles.clear();
    this.roundCount = 0;
    for (let i = 0; i < lights.hardCount; i++) {
      const light = lights.shown[i];
      if (light.lane >= 0) this.addLight(model, screen, light, places);
      this.roundCount = 1 + Math.floor(Math.max(0, light.lane) / CHANNELS);
      const round = this.rounds[this.roundCount] ??= new Round();
      round.lights = i + 1;
      round.ellipses = ellipses.length / ELLIPSE_STAMP;
      round.cutouts = cutouts.length / CUTOUT_STAMP;
      round.indices = triangles.clipper.indexCount;
    }
  }

  private addLight(model: Model, screen: Screen, shown: ShownLight, places: Uint32Array): void {
    const { patch } = this, pairs = model.frame.pairsOf(shown.light);
    for (let i = 0; i < pairs.length; i++) {
      const { receiver } = pairs[i];
      screen.boundReceiver(patch.window, receiver, patch.toScreen);
      if (!patch.window.snapInto(shown.rectangle)) continue;
      // A receiver seen edge-on has no inverse, and no pixels.
      if (!mat3.invert(patch.fromScreen, patch.toScreen)) continue;
      patch.tag = CHANNELS * places[receiver.index] + shown.lane % CHANNELS;
      this.addPair(model, pairs[i]);
    }
  }

  private addPair({ readers: { stage, polygons }, scene }: Model, pair: Pair): void {
    const { patch, stamps, triangles } = this, { clipper } = triangles;
    const { forms, numbers, casters } = pair, { assets } = scene.casters;
    stage.set(pair.light, pair.receiver);
    patch.aim(clipper);
    for (let row = 0, at = 0; row < pair.count; row++) {
      const form = forms[row];
      if (form !== 0 && !(form & HOLED)) {
        for (let i = 0; i < ellipsesIn(form); i++) {
          stamps.addEllipse(patch, numbers, at + ELLIPSE * i);
        }
        if (pointsIn(form) > 0) polygons.addPoints(clipper, numbers, form, at);
      } else {
        const slot = casters[row], asset = assets[slot];
        if (asset instanceof Mask) {
          stage.enter(slot);
          stage.caster.load(scene.casters, slot, pair.light);
          // Edge-on, its projection has no inverse but for rounding.
          if (!stage.caster.isEdgeOnTo(pair.light)) stamps.addCutout(patch, stage.local, asset);
        } else polygons.addFaces(clipper, slot, false);
      }
      at += numbersIn(form);
    }
    triangles.name(patch.tag);
  }
}
