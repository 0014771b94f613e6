import { Mask } from "../../../assets/mask.ts";
import { Pair } from "../../../frame/pair.ts";
import { ELLIPSE } from "../../../geometry/ellipse.ts";
import { ellipsesIn, HOLED, numbersIn, pointsIn } from "../../../geometry/outline.ts";
import { IdList } from "../../../id-list.ts";
import type { Light } from "../../../scene/light.ts";
import type { Context } from "../../context.ts";
import { Rectangle } from "../../rectangle.ts";
import type { Grounds } from "../../surfaces/grounds.ts";
import type { ShownReceiver } from "../../surfaces/shown-receiver.ts";
import { isWall } from "../families.ts";
import type { ShownLight } from "../shown-light.ts";
import { CutoutStamps } from "./cutout-stamps.ts";
import { EllipseStamps } from "./ellipse-stamps.ts";
import { stampSwellOf } from "./ground-clipper.ts";
import { ScreenClipper } from "./screen-clipper.ts";
import type { StampSheet } from "./stamp-sheet.ts";
import { WholeCutouts } from "./whole-cutouts.ts";

/** With more receivers in view, the frame's own search for the casters of each pays off. */
const FEW_RECEIVERS = 4;

/**
 * Turns a hard light's rows of the frame into stamps for its mask. Ellipses and cutouts are left to
 * shaders, with numbers that are worked out in doubles and measured from a corner.
 */
export class RowStamps {
  private readonly context: Context;
  private readonly grounds: Grounds;
  private readonly showsScenery: boolean;
  private readonly ellipses = new EllipseStamps();
  private readonly cutouts: CutoutStamps;
  private readonly wholeCutouts: WholeCutouts;
  private readonly clipper = new ScreenClipper();
  /** Where both the light and the receiver can be seen. */
  private readonly window = new Rectangle();
  private readonly candidates = new IdList();
  private readonly quad = new Float64Array(8);
  private pair: Pair | undefined;

  constructor(context: Context, grounds: Grounds, showsScenery: boolean) {
    this.context = context;
    this.grounds = grounds;
    this.showsScenery = showsScenery;
    this.cutouts = new CutoutStamps(context);
    this.wholeCutouts = new WholeCutouts(context);
  }

  /** The frame has a row for each caster in the light's range. Only those near the view are needed. */
  write(light: ShownLight, source: Light): void {
    const { scene } = this.context, { receivers } = this.grounds;
    if (receivers.length > FEW_RECEIVERS) {
      for (const pair of scene.pairsOf(source)) {
        const shown = this.grounds.shownAs(pair.receiver);
        if (shown) this.addRows(light, pair, shown);
      }
      return;
    }
    for (const shown of receivers) {
      if (!shown.receiver.faces(source)) continue;
      const pair = this.pair ??= new Pair(source, shown.receiver);
      pair.light = source;
      pair.receiver = shown.receiver;
      scene.project(pair, this.addWholeCutouts(light, shown));
      this.addRows(light, pair, shown);
    }
  }

  /** Returns the other casters, which need rows. */
  private addWholeCutouts(light: ShownLight, shown: ShownReceiver): IdList {
    const { casters } = this.context.scene,
      others = this.candidates.clear(),
      { wholeCutouts } = this;
    wholeCutouts.start(light, shown, this.grounds.all[shown.ground].id);
    for (const { ids, count } of [light.structure, light.bodies]) {
      for (let i = 0; i < count; i++) {
        const id = ids[i], asset = casters.assets[id];
        const isDone = asset instanceof Mask && !casters.isTranslucent(id) &&
          wholeCutouts.add(id, asset);
        if (!isDone && !this.isWall(light, id)) others.push(id);
      }
    }
    return others;
  }

  private isWall(light: ShownLight, id: number): boolean {
    const { context } = this;
    return context.scene.casters.isStructure(id) && isWall(context, light, id, this.showsScenery);
  }

  private addRows(light: ShownLight, pair: Readonly<Pair>, shown: ShownReceiver): void {
    const { scene } = this.context, { window, ellipses, cutouts, clipper } = this;
    const { casters, forms, numbers, count } = pair, { id } = this.grounds.all[shown.ground];
    window.copy(shown.pixels);
    if (count === 0 || !window.snapInto(light.pixels)) return;
    if (!ellipses.start(light.rowStamps, window, shown.toScreen, id)) return;
    cutouts.start(light, shown, id);
    clipper.start(shown.toScreen, window);
    for (let row = 0, at = 0; row < count; at += numbersIn(forms[row++])) {
      const form = forms[row], caster = casters[row], asset = scene.casters.assets[caster];
      if (this.isWall(light, caster)) continue;
      if (asset instanceof Mask) cutouts.add(caster, asset);
      else if (form === 0 || form & HOLED) scene.addFaces(clipper, pair, caster);
      else {
        for (let i = 0; i < ellipsesIn(form); i++) ellipses.add(numbers, at + ELLIPSE * i);
        if (pointsIn(form) > 0) scene.addPoints(clipper, pair, form, at);
      }
    }
    this.addPolygons(light.rowStamps, id);
  }

  /** Adds the clipper's triangles, two at a time where they make a convex quad. */
  private addPolygons(out: StampSheet, ground: number): void {
    const { quad } = this, { positions: p, indices, indexCount } = this.clipper;
    const swell = stampSwellOf(this.context.screen);
    for (let at = 0; at < indexCount; at += 3) {
      const a = 2 * indices[at], b = 2 * indices[at + 1], c = 2 * indices[at + 2];
      let d = c;
      if (at + 3 < indexCount && 2 * indices[at + 3] === a && 2 * indices[at + 4] === c) {
        const next = 2 * indices[at + 5], way = turn(p, a, b, c);
        const isConvex = way * turn(p, b, c, next) > 0 && way * turn(p, c, next, a) > 0 &&
          way * turn(p, next, a, b) > 0;
        if (isConvex) d = next;
      }
      if (d !== c) at += 3;
      for (let i = 0; i < 2; i++) {
        quad[i] = p[a + i];
        quad[2 + i] = p[b + i];
        quad[4 + i] = p[c + i];
        quad[6 + i] = p[d + i];
      }
      out.addPolygon(quad, ground, swell);
    }
  }
}

/** Twice the signed area of a triangle of points. */
function turn(p: Float32Array, a: number, b: number, c: number): number {
  return (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
}
