import { vec3 } from "gl-matrix";
import { HORIZON_EPSILON } from "../constants.ts";
import type { Frame } from "../frame/frame.ts";
import type { Pair } from "../frame/pair.ts";
import { CLEAR, ENDLESS, type PairProjection } from "../frame/pair-projection.ts";
import { Circle } from "../geometry/circle.ts";
import { ELLIPSE } from "../geometry/ellipse.ts";
import {
  ellipsesIn,
  HOLED,
  LONGEST_FORM,
  numbersIn,
  pointsIn,
  STEEP,
} from "../geometry/outline.ts";
import { BOUND } from "../scene/casters.ts";
import { Mounts } from "../scene/mounts.ts";
import type { Scene } from "../scene/scene.ts";
import { type Clipper, CORNER } from "./clipper.ts";
import { FaceProjector } from "./face-projector.ts";
import { LevelProjector } from "./level-projector.ts";
import { ShadingRegion } from "./shading-region.ts";
import { addWedge } from "./wedges.ts";
import { WholeEllipses } from "./whole-ellipses.ts";

/** An endless shadow is cut by a regular polygon with this many sides round its caster. */
const REACH_SIDES = 8;

/** Turns rows of the frame into triangles, cut to the window of the clipper that takes them. */
export class RowPolygons {
  private readonly circle: Circle;
  private readonly scene: Scene;
  private readonly frame: Frame;
  private readonly projection: PairProjection;
  private readonly faces: FaceProjector;
  private readonly levels: LevelProjector;
  private readonly wholeEllipses: WholeEllipses;
  private readonly regions = new ShadingRegion();
  private readonly numbers = new Float64Array(LONGEST_FORM);
  private readonly reachSides = new Circle(REACH_SIDES);

  constructor(scene: Scene, frame: Frame, projection: PairProjection, circle: Circle) {
    this.scene = scene;
    this.frame = frame;
    this.projection = projection;
    this.circle = circle;
    this.faces = new FaceProjector(projection, circle);
    this.levels = new LevelProjector(projection, new Mounts(scene));
    this.wholeEllipses = new WholeEllipses(circle);
  }

  /**
   * Replaces the output by all of a pair's rows. It gives up, and says false, past `most` triangles.
   * Without `keep` it only counts them.
   */
  writeRows(out: Clipper, pair: Pair, most: number, keep: boolean): boolean {
    const { wholeEllipses } = this, { forms, numbers, count, light, receiver } = pair;
    this.projection.set(light, receiver);
    out.vertexCount = out.indexCount = 0;
    const firstRow = keep ? wholeEllipses.addLeadingRows(out, pair, most) : 0;
    let dropped = 0;
    for (let row = firstRow, at = ELLIPSE * row; row < count; at += numbersIn(forms[row++])) {
      const form = forms[row];
      if (form === 0 || form & (STEEP | HOLED)) {
        this.projectFaces(out, pair.casters[row], receiver.area === Infinity);
      } else {
        for (let i = at; i < at + ELLIPSE * ellipsesIn(form); i += ELLIPSE) {
          if (!wholeEllipses.add(out, pair, i)) this.addEllipse(out, numbers, i);
        }
        if (pointsIn(form) > 0) this.addSwollenPoints(out, pair, row, at);
      }
      if (dropped + out.indexCount > 3 * most) return false;
      if (keep) continue;
      dropped += out.indexCount;
      out.vertexCount = out.indexCount = 0;
    }
    return true;
  }

  /** Adds one caster's shadow from its faces. The window has to be bounded. */
  addFaces(out: Clipper, { light, receiver }: Readonly<Pair>, id: number): void {
    this.projection.set(light, receiver);
    this.projectFaces(out, id, false);
  }

  /** Adds the polygon that follows the ellipses of a row whose numbers start `at`. */
  addPoints(out: Clipper, numbers: Float64Array, form: number, at: number): void {
    const count = pointsIn(form), first = at + ELLIPSE * ellipsesIn(form);
    if (count < 3) return;
    const corners = out.startPolygon(count);
    for (let i = 0; i < count; i++) {
      corners[CORNER * i] = numbers[first + 2 * i];
      corners[CORNER * i + 1] = numbers[first + 2 * i + 1];
      corners[CORNER * i + 2] = corners[CORNER * i + 3] = 1;
    }
    out.addPolygon(count);
  }

  /** `cutAtReach` is for a window that is open to infinity. */
  private projectFaces(out: Clipper, id: number, cutAtReach: boolean): void {
    const { projection } = this, { caster, light } = projection, { lineCount } = out;
    const { casters } = this.scene, isEndless = casters.receiverOf(id)?.area === Infinity;
    caster.load(casters, id, light);
    const wedges = isEndless ? undefined : caster.wedgesAt(light), { shape } = caster;
    const placement = projection.enter(id);
    // A wedge with no faces is all directions, and leaves nothing for a level's faces to hide.
    const hasFaces = shape.isLevel && wedges?.[0].length !== 0;
    const region = hasFaces ? this.regions.find(projection, out) : undefined;
    if (cutAtReach && (wedges || placement & ENDLESS)) this.addReachLines(out, id);
    if (wedges) { for (const wedge of wedges) addWedge(out, projection, wedge); }
    if (shape.isLevel) {
      if (region) this.levels.add(out, shape, region);
    } else if (!wedges) {
      projection.swell(placement);
      this.faces.add(out, placement, this.frame.method !== "matrix");
    }
    out.lineCount = lineCount;
  }

  private addEllipse(out: Clipper, numbers: Float64Array, at: number): void {
    const { segments, cos, sin } = this.circle, corners = out.startPolygon(segments);
    // As in `factorEllipse`.
    const x = numbers[at], z = numbers[at + 1], a = Math.sqrt(numbers[at + 2]);
    const b = a > 0 ? numbers[at + 3] / a : 0, c = Math.sqrt(Math.max(0, numbers[at + 4] - b * b));
    for (let i = 0; i < segments; i++) {
      corners[CORNER * i] = x + a * cos[i];
      corners[CORNER * i + 1] = z + b * cos[i] + c * sin[i];
      corners[CORNER * i + 2] = corners[CORNER * i + 3] = 1;
    }
    out.addPolygon(segments);
  }

  /** `addPoints` for a row, a little wider than it is: two that abut exactly may leave a hairline. */
  private addSwollenPoints(out: Clipper, pair: Pair, row: number, at: number): void {
    const { local } = this.projection;
    if (this.outlineSwollen(pair.casters[row])) {
      this.addPoints(out, local.numbers, local.form, 0);
    } else this.addPoints(out, pair.numbers, pair.forms[row], at);
  }

  private outlineSwollen(id: number): boolean {
    const { projection } = this, { caster, local } = projection;
    caster.load(this.scene.casters, id);
    if (caster.shape.classic && this.frame.method === "classic") return false;
    local.setLocal(projection.world, caster.pose, 0);
    projection.swell(CLEAR);
    // Swelling may lift it a little past the limit that it was outlined under, but not much.
    const top = local.h0 + local.rise();
    if (1 - top * local.convergence < HORIZON_EPSILON / 10) return false;
    local.numbers = this.numbers;
    local.at = local.form = 0;
    caster.shape.outline!(local, caster);
    return true;
  }

  private addReachLines(out: Clipper, id: number): void {
    const { origin, axisX, axisZ, toZ } = this.projection.receiver, { bounds } = this.scene.casters;
    const reach = this.projection.reach + bounds[BOUND * id + 3];
    // axisX and toZ are at right angles in the plane, however the receiver is sheared.
    const xLength = vec3.length(axisX), zLength = vec3.length(toZ);
    const { cos, sin } = this.reachSides;
    for (let side = 0; side < REACH_SIDES; side++) {
      let a = 0, b = 0, c = reach;
      for (let i = 0; i < 3; i++) {
        const outward = cos[side] * axisX[i] / xLength + sin[side] * toZ[i] / zLength;
        a -= outward * axisX[i];
        b -= outward * axisZ[i];
        c += outward * (bounds[BOUND * id + i] - origin[i]);
      }
      out.addLine(a, b, c);
    }
  }
}
