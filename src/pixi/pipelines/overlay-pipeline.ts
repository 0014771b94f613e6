import { vec3 } from "gl-matrix";
import type { Pair } from "../../frame/pair.ts";
import { ELLIPSE, readEllipse } from "../../geometry/ellipse.ts";
import { ellipsesIn, numbersIn, pointsIn } from "../../geometry/outline.ts";
import { vector } from "../../geometry/vector.ts";
import { BOUND } from "../../scene/casters.ts";
import type { Light } from "../../scene/light.ts";
import type { Context } from "../context.ts";
import type { Pass } from "../gpu/pass.ts";
import { targetResolutionOf } from "../gpu/pixi-internals.ts";
import type { Table } from "../gpu/table.ts";
import { BURIED, GeometryMarks } from "../overlay/geometry-marks.ts";
import { markDrawing, Marks } from "../overlay/marks.ts";
import { pairsInView } from "../overlay/pairs-in-view.ts";
import type { Pipeline } from "./pipeline.ts";

/** More would only hide the picture. */
const MOST_SHADOWS = 1000;

const RAY = [1, 0.66, 0.2, 0.7];
const POINT = [1, 0.35, 0.25];
const CENTRE = [0.3, 0.8, 1];
const RIM = [0.1, 0.1, 0.15];

/** Marks the lights, the characteristic points and their rays. */
export class OverlayPipeline implements Pipeline {
  readonly passes: readonly Pass[];
  private readonly context: Context;
  private readonly settings: { readonly geometry: boolean };
  private readonly marks: Marks;
  private readonly geometry: GeometryMarks;
  private readonly quads: Table;
  private readonly point = vector();
  private readonly source = vector();
  private shadowsLeft = 0;

  constructor(context: Context, settings: { readonly geometry: boolean }) {
    this.context = context;
    this.settings = settings;
    const draw = context.device.createDraw(markDrawing);
    this.quads = draw.quads;
    this.marks = new Marks(draw.quads, context.screen);
    this.geometry = new GeometryMarks(this.marks, context.screen, context.scene);
    this.passes = [{ name: "marks", reads: [], draws: [draw] }];
  }

  update(): void {
    const { device, scene, screen } = this.context;
    this.quads.clear();
    this.marks.resolution = targetResolutionOf(device.renderer);
    if (this.settings.geometry) this.geometry.add();
    this.shadowsLeft = MOST_SHADOWS;
    const { ids, count } = scene.findLights(screen.planes, 4);
    const lights = Array.from(ids.slice(0, count).sort(), (index) => scene.lights[index]);
    for (const pair of pairsInView(scene, screen, lights)) {
      this.markPair(pair);
      if (this.shadowsLeft === 0) break;
    }
    for (const light of lights) this.markLight(light);
  }

  /** A directional light has no place, and shows by its rays alone. */
  private markLight(light: Light): void {
    const { position, colour } = light;
    if (position[3] === 0) return;
    const isBuried = this.settings.geometry && this.context.scene.mountOf(light).isBuried;
    this.marks.addDot(position, 7.5, isBuried ? BURIED : RIM);
    this.marks.addDot(position, 6, isBuried ? BURIED : colour);
  }

  private markPair(pair: Readonly<Pair>): void {
    const { forms, numbers, casters } = pair;
    const { bounds } = this.context.scene.casters;
    const { origin, normal } = pair.receiver;
    for (let row = 0, at = 0; row < pair.count && this.shadowsLeft > 0; row++) {
      const form = forms[row], first = BOUND * casters[row], marksBefore = this.quads.length;
      // A sun's rays start a little above the caster.
      let top = 2 * bounds[first + 3];
      for (let i = 0; i < 3; i++) top += (bounds[first + i] - origin[i]) * normal[i];
      for (let i = 0; i < ellipsesIn(form); i++) {
        const { x, z, major, minor, angle } = readEllipse(numbers, at + ELLIPSE * i);
        const cos = Math.cos(angle), sin = Math.sin(angle);
        this.markPoint(pair, x, z, 0, CENTRE);
        for (let sign = -1; sign <= 1; sign += 2) {
          this.markPoint(pair, x + sign * major * cos, z + sign * major * sin, top, POINT);
          this.markPoint(pair, x - sign * minor * sin, z + sign * minor * cos, top, POINT);
        }
      }
      for (let i = 0, p = at + ELLIPSE * ellipsesIn(form); i < pointsIn(form); i++, p += 2) {
        this.markPoint(pair, numbers[p], numbers[p + 1], top, POINT);
      }
      if (this.quads.length > marksBefore) this.shadowsLeft--;
      at += numbersIn(form);
    }
  }

  /** With a `rayTop` of 0 it gets no ray. */
  private markPoint(
    { light, receiver }: Readonly<Pair>,
    x: number,
    z: number,
    rayTop: number,
    colour: number[],
  ): void {
    const { marks, point, source } = this, { position } = light;
    if (Math.abs(x) > receiver.halfWidth || Math.abs(z) > receiver.halfDepth) return;
    vec3.scaleAndAdd(
      point,
      vec3.scaleAndAdd(point, receiver.origin, receiver.axisX, x),
      receiver.axisZ,
      z,
    );
    if (!marks.addDot(point, 3, colour) || rayTop === 0) return;
    if (position[3] === 0) {
      vec3.scaleAndAdd(source, point, position, rayTop / receiver.heightOf(light));
    }
    marks.addLine(position[3] === 0 ? source : position, point, 0.5, RAY);
  }
}
