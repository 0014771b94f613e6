import { vec3 } from "gl-matrix";
import { BOX } from "../../geometry/box-tree.ts";
import { Ray } from "../../geometry/ray.ts";
import type { Vector } from "../../geometry/vector.ts";
import { IdList } from "../../id-list.ts";
import type { SceneReader } from "../../scene-reader.ts";
import type { Billboard } from "../../scene/billboards.ts";
import { ALL_ROUND, type Source } from "../../scene/source.ts";
import type { Screen } from "../screen.ts";
import { ART, CasterEdges } from "./caster-edges.ts";
import { addPolyline, faint, type Pen } from "./pen.ts";
import { addCone, addRange, addStalk } from "./source-marks.ts";

const LAMP = [1, 0.9, 0.3];
const EYE = [0.5, 0.6, 1];
export const BURIED: Vector = [1, 0, 0];
const RIM = [0.1, 0.1, 0.15];

/** What has no end is drawn this many times as far as the view is from it, and as wide. */
const BEYOND_THE_VIEW = 4;

/** Draws what the game's art does not show: the edges of casters, and where lights and eyes are. */
export class GeometryMarks {
  private readonly pen: Pen;
  private readonly screen: Screen;
  private readonly scene: SceneReader;
  private readonly edges: CasterEdges;
  private readonly found = new IdList();
  private readonly ray = new Ray();
  private readonly box = new Float64Array(BOX);
  private readonly toWorld = new Float64Array(9);

  constructor(pen: Pen, screen: Screen, scene: SceneReader) {
    this.pen = pen;
    this.screen = screen;
    this.scene = scene;
    this.edges = new CasterEdges(pen, screen);
  }

  add(): void {
    const { scene } = this, { planes } = this.screen;
    const { ids, count } = scene.findCasters(planes, 4, this.found);
    for (let i = 0; i < count; i++) this.edges.add(scene.casters, ids[i]);
    scene.forEachBillboard((billboard) => this.addArt(billboard));
    const lights = scene.findLights(planes, 4);
    for (let i = 0; i < lights.count; i++) {
      const light = scene.lights[lights.ids[i]];
      if (light.position[3] === 0) continue;
      const colour = light.intensity > 0 ? LAMP : faint(LAMP);
      this.addSource(light, scene.mountOf(light).isBuried ? BURIED : colour);
    }
    for (const eye of scene.eyes) {
      if (this.isNearView(eye.position, eye.range)) this.addSource(eye, EYE);
    }
  }

  /** Art that casts has its outline among the casters. */
  private addArt(billboard: Billboard): void {
    const { pen, toWorld: m } = this, { x, y, z, plane, figure } = billboard;
    const { left, top, right, bottom, masks } = figure;
    if (!(left < right) || Number.isNaN(x)) return;
    pen.addDot([x, y, z], 2.5, ART);
    if (masks.length > 0 || plane.isEdgeOn) return;
    plane.writeToWorld(m, billboard);
    const corners = [[left, top], [right, top], [right, bottom], [left, bottom], [left, top]];
    const inWorld = ([across, down]: number[]): Vector =>
      [0, 1, 2].map((i) => m[i] * across + m[3 + i] * down + m[6 + i]);
    addPolyline(pen, corners.map(inWorld), ART);
  }

  private addSource(source: Source, colour: Vector): void {
    const { pen } = this, { position, isEye, cosAngle } = source;
    const floor = this.floorUnder(source), horizon = this.horizonFrom(position);
    const isSpot = !isEye && cosAngle !== ALL_ROUND;
    addRange(pen, source, floor, horizon, isSpot ? faint(colour) : colour);
    if (isSpot) addCone(pen, source, floor, horizon, colour);
    addStalk(pen, source, floor, colour);
    if (!isEye) return;
    pen.addDot(position, 5, RIM);
    pen.addDot(position, 3.5, colour);
  }

  /** The height of the nearest receiver straight under a source, or 0 if there is none. */
  private floorUnder({ position, allowance }: Source): number {
    const { scene, ray, box } = this, [x, y, z] = position;
    Object.assign(ray, { ox: x, oy: y, oz: z, dx: 0, dy: -1, dz: 0 });
    box.set([x, -Infinity, z, x, y, z]);
    const near = scene.findCastersInBox(box, this.found);
    for (const { panel } of scene.endlessReceivers) near.push(panel);
    let drop = Infinity;
    for (let i = 0; i < near.count; i++) {
      const receiver = scene.casters.receiverOf(near.ids[i]);
      if (!receiver) continue;
      const t = -receiver.heightAt(ray) / receiver.climbOf(ray);
      if (t >= -allowance && t < drop && receiver.covers(ray, t)) drop = t;
    }
    return drop < Infinity ? y - drop : 0;
  }

  private horizonFrom(point: Float64Array): number {
    const { centre, perX, perY, whole, isParallel } = this.screen;
    const span = isParallel
      ? whole.right * vec3.length(perX) + whole.bottom * vec3.length(perY)
      : 0;
    return BEYOND_THE_VIEW * (vec3.distance(point, centre) + span);
  }

  private isNearView([x, y, z]: Float64Array, radius: number): boolean {
    const { planes } = this.screen;
    for (let at = 0; at < planes.length; at += 4) {
      const a = planes[at], b = planes[at + 1], c = planes[at + 2];
      if (a * x + b * y + c * z + planes[at + 3] < -radius * Math.hypot(a, b, c)) return false;
    }
    return true;
  }
}
