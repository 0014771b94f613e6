import { Mask } from "../../assets/mask.ts";
import { Circle } from "../../geometry/circle.ts";
import { transformPoint } from "../../geometry/pose.ts";
import { TriangleList } from "../../geometry/triangle-list.ts";
import { type Vector, vector } from "../../geometry/vector.ts";
import { Caster } from "../../scene/caster.ts";
import type { Casters } from "../../scene/casters.ts";
import { box } from "../../shapes/box.ts";
import type { Level, Primitive } from "../../shapes/shape.ts";
import type { Screen } from "../screen.ts";
import { faint, HAIRLINE, type Pen } from "./pen.ts";
import { type Edge, edgesOfMask, edgesOfSurface } from "./wireframes.ts";
import { regionInView } from "./region-in-view.ts";

const LEVEL = [0.2, 1, 0.4];
const SHAPE = [0.3, 0.8, 1];
const RECEIVER = [1, 1, 1];
export const ART: Vector = [1, 0.4, 1];

/** Edges to a circle of a round shape. */
const SEGMENTS = 24;
/** A mesh of more triangles is drawn as its box. */
const MOST_TRIANGLES = 20_000;
/** Wireframes that are kept for one shape, which has another for each proportion. */
const MOST_PROPORTIONS = 64;

/** Draws the edges of casters. Those that are turned away from the viewer are faint. */
export class CasterEdges {
  private readonly pen: Pen;
  private readonly screen: Screen;
  private readonly caster = new Caster();
  private readonly circle = new Circle(SEGMENTS);
  private readonly surface = new TriangleList();
  /** By asset or else by shape, and then by `detail`. */
  private readonly wireframes = new WeakMap<object, Map<number, Edge[]>>();
  /** In the cube: the camera's homogeneous place. */
  private readonly viewer = new Float64Array(4);
  private readonly start = vector();
  private readonly end = vector();

  constructor(pen: Pen, screen: Screen) {
    this.pen = pen;
    this.screen = screen;
  }

  add(casters: Readonly<Casters>, id: number): void {
    const { caster, viewer } = this, { eye } = this.screen.lens;
    caster.load(casters, id);
    caster.toCube(viewer, eye, viewer[3] = eye[3]);
    const colour = casters.receiverOf(id) ? RECEIVER : casters.isArt(id) ? ART : SHAPE;
    if (caster.shape.isLevel) this.addLevel(caster.shape);
    else this.addPrimitive(caster.shape, colour);
  }

  /** The upright faces have all of a level's edges. Their upper ones always show. */
  private addLevel(level: Level): void {
    const { caster, viewer } = this, region = regionInView(caster.pose, this.screen.planes);
    if (!region) return;
    const corners: number[][] = [], hidden = faint(LEVEL);
    const closePolygon = (): void => {
      const face = corners.splice(0), [[x, low, z], [toX, , toZ], [, high]] = face;
      if (low === high) return;
      const isFront = !level.solid ||
        (z - toZ) * (viewer[0] - x * viewer[3]) + (toX - x) * (viewer[2] - z * viewer[3]) > 0;
      face.forEach((corner, i) =>
        this.addLine(corner, face[(i + 1) % face.length], isFront || i === 2 ? LEVEL : hidden)
      );
    };
    level.faces({ addVertex: (x, y, z) => corners.push([x, y, z]), closePolygon }, caster, region);
  }

  private addPrimitive(shape: Primitive, colour: Vector): void {
    const { viewer } = this, hidden = shape.solid ? faint(colour) : colour;
    for (const { start, end, normals, isSmooth } of this.wireframeOf(shape)) {
      let fronts = 0;
      for (const normal of normals) {
        let facing = 0;
        for (let i = 0; i < 3; i++) facing += normal[i] * (viewer[i] - start[i] * viewer[3]);
        if (facing > 0) fronts++;
      }
      if (!isSmooth || fronts === 1) this.addLine(start, end, fronts > 0 ? colour : hidden);
    }
  }

  private wireframeOf(shape: Primitive): Edge[] {
    const { caster, wireframes } = this, { asset, detail } = caster;
    const kept = wireframes.get(asset ?? shape) ?? new Map<number, Edge[]>();
    let edges = kept.get(detail);
    if (edges) return edges;
    edges = asset instanceof Mask ? edgesOfMask(asset) : edgesOfSurface(this.tessellate(shape));
    if (kept.size === MOST_PROPORTIONS) kept.clear();
    wireframes.set(asset ?? shape, kept.set(detail, edges));
    return edges;
  }

  private tessellate(shape: Primitive): TriangleList {
    const { caster, circle, surface } = this;
    const whole = shape.tessellate(surface.clear(), circle, caster);
    return whole.triangleCount > MOST_TRIANGLES
      ? box.tessellate(surface.clear(), circle, caster)
      : whole;
  }

  private addLine(from: Vector, to: Vector, colour: Vector): void {
    const { start, end } = this, { pose } = this.caster;
    this.pen.addLine(
      transformPoint(start, pose, from),
      transformPoint(end, pose, to),
      HAIRLINE,
      colour,
    );
  }
}
