import { mat3 } from "gl-matrix";
import { Mask } from "../../assets/mask.ts";
import { ROUNDING } from "../../constants.ts";
import type { Pair } from "../../frame/pair.ts";
import { ELLIPSE } from "../../geometry/ellipse.ts";
import { ellipsesIn, HOLED, pointsIn } from "../../geometry/outline.ts";
import { POSE, turnToFace } from "../../geometry/pose.ts";
import { Projection } from "../../geometry/projection.ts";
import { magnitude } from "../../geometry/vector.ts";
import { CORNER } from "../../polygons/clipper.ts";
import { HINGE } from "../../scene/casters.ts";
import type { Context } from "../context.ts";
import type { Stored } from "../gpu/asset-table.ts";
import type { Pass } from "../gpu/pass.ts";
import type { Table } from "../gpu/table.ts";
import { Rectangle } from "../rectangle.ts";
import { stampCutouts, stampEllipses, stampPolygons } from "../shaders/stamps.ts";
import type { ShownReceiver } from "../surfaces/shown-receiver.ts";
import { EllipseStamps } from "./ellipse-stamps.ts";
import { ScreenClipper } from "./screen-clipper.ts";
import { CORNER as CUT_CORNER, ShadowCutter } from "./shadow-cutter.ts";

/** In pixels: the most by which polygons grow. */
const MOST_SWELL = 0.25;
/** For a cutout that needs no care: the share of the light's height, and twice its shadow's pixels. */
const WELL_UNDER = 0.9;
const LEAST_PLAIN = 8;

/**
 * Turns the frame's rows into quads for the image `cover`. Ellipses and cutouts are left to shaders,
 * with numbers that are worked out in doubles and measured from a corner, so they hold at any zoom.
 *
 * For each pair: `start`, `addRow` for its rows, and `finish`.
 */
export class Stamps {
  /** The caller starts it for each light and ground. Cutouts cost much to shade, so it trims theirs. */
  readonly cutter: ShadowCutter;
  private readonly context: Context;
  private readonly polygons: Pass;
  private readonly ellipses: Pass;
  private readonly cutouts: Pass;
  private readonly ellipseStamps: EllipseStamps;
  private readonly clipper = new ScreenClipper();
  /** Where both the light and the receiver can be seen. */
  private readonly window = new Rectangle();
  private readonly matrix = new Float64Array(9);
  private toScreen!: Float64Array;
  private id = 0;
  /** The pair that `world` is for, until the next `start`. */
  private projected: Readonly<Pair> | undefined = undefined;
  private readonly world = new Projection();
  private readonly local = new Projection();
  private readonly pose = new Float64Array(POSE);
  private readonly corners = new Float64Array(8);
  /** The present cutout. */
  private sheet!: Projection;
  private stored!: Stored;

  constructor(context: Context) {
    const { device } = context;
    this.context = context;
    this.cutter = new ShadowCutter(context.screen, (start, end) => this.addCutoutPiece(start, end));
    this.polygons = device.createPass(stampPolygons);
    this.ellipses = device.createPass(stampEllipses);
    this.cutouts = device.createPass(stampCutouts);
    this.ellipseStamps = new EllipseStamps(this.ellipses.quads.table, this.window);
  }

  /** `id` is the ground's, or 0 if no other is in view. False if none of the receiver is in `pixels`. */
  start(
    batch: number,
    { toScreen: m, pixels: own }: ShownReceiver,
    pixels: Rectangle,
    id: number,
  ): boolean {
    const { window, clipper } = this;
    window.copy(own);
    if (!window.snapInto(pixels) || !this.ellipseStamps.start(m, id)) return false;
    this.toScreen = m;
    this.id = id;
    this.projected = undefined;
    this.polygons.quads.open(batch);
    this.ellipses.quads.open(batch);
    this.cutouts.quads.open(batch);
    const { left, top, right, bottom } = window;
    clipper.vertexCount = clipper.indexCount = 0;
    clipper.toScreen.set(m);
    clipper.openWindow();
    clipper.addLine(m[0] - left * m[6], m[1] - left * m[7], m[2] - left * m[8]);
    clipper.addLine(m[3] - top * m[6], m[4] - top * m[7], m[5] - top * m[8]);
    clipper.addLine(right * m[6] - m[0], right * m[7] - m[1], right * m[8] - m[2]);
    clipper.addLine(bottom * m[6] - m[3], bottom * m[7] - m[4], bottom * m[8] - m[5]);
    return true;
  }

  /** The row's numbers start `at`. */
  addRow(pair: Readonly<Pair>, row: number, at: number): void {
    const { scene } = this.context, form = pair.forms[row];
    if (form !== 0 && !(form & HOLED)) {
      for (let i = 0; i < ellipsesIn(form); i++) {
        this.ellipseStamps.add(pair.numbers, at + ELLIPSE * i);
      }
      if (pointsIn(form) > 0) scene.addPoints(this.clipper, pair, form, at);
      return;
    }
    const caster = pair.casters[row], asset = scene.casters.assets[caster];
    if (!(asset instanceof Mask)) return scene.addFaces(this.clipper, pair, caster);
    if (this.addPlainCutout(pair, caster, asset)) return;
    const local = scene.projectSheet(pair, caster);
    if (local) this.addCutout(local, asset);
  }

  /** Sends the polygons. */
  finish(): void {
    const { table } = this.polygons.quads, swell = this.swell();
    for (let at = 0; at < this.clipper.indexCount;) {
      at = this.addCorners(table, at);
      table.push(this.id, swell, 0, 0);
    }
  }

  draw(batch: number): void {
    this.polygons.draw(batch);
    this.ellipses.draw(batch);
    this.cutouts.draw(batch);
  }

  /** In pixels. Polygons that abut leave no gap, though both their places and their pixels are rounded. */
  private swell(): number {
    const { centre, perX, whole, isParallel } = this.context.screen;
    const fromOrigin = isParallel ? magnitude(centre) / magnitude(perX) : 1 / magnitude(perX);
    return Math.min(ROUNDING / 4 * (whole.right + whole.bottom + fromOrigin), MOST_SWELL);
  }

  /**
   * The usual cutout stands well under the light and casts within the window, so it needs no clipping.
   * That nearly halves the time of a crowd's stamps. False for any other.
   */
  private addPlainCutout(pair: Readonly<Pair>, caster: number, mask: Mask): boolean {
    const { matrix: m, corners, window, local, world, pose, cutter } = this;
    const { casters } = this.context.scene;
    if (pair !== this.projected) pair.receiver.project(pair.light, world);
    this.projected = pair;
    if (casters.shapes[caster]!.hinged) {
      casters.readPose(caster, pose);
      turnToFace(pose, casters.hinges, HINGE * caster, pair.light.position);
      local.setLocal(world, pose, 0);
    } else local.setLocal(world, casters.poses, POSE * caster);
    const top = local.h0 + Math.abs(local.hx) + Math.abs(local.hz);
    if (!(top * local.convergence < WELL_UNDER)) return false;
    this.takeSheet(local);
    mat3.multiply(m, m, this.toScreen);
    for (let i = 0; i < 4; i++) {
      const s = (i + 1) & 2 ? 1 : -1, t = i & 2 ? 1 : -1, w = m[6] * s + m[7] * t + m[8];
      const x = corners[2 * i] = (m[0] * s + m[1] * t + m[2]) / w;
      const y = corners[2 * i + 1] = (m[3] * s + m[4] * t + m[5]) / w;
      const isInside = w > 0 && x >= window.left && x <= window.right && y >= window.top &&
        y <= window.bottom;
      if (!isInside) return false;
    }
    // One that is nearly edge-on may count as wholly so.
    const twiceArea = (corners[4] - corners[0]) * (corners[7] - corners[3]) -
      (corners[5] - corners[1]) * (corners[6] - corners[2]);
    if (Math.abs(twiceArea) < LEAST_PLAIN || !mat3.invert(m, m)) return false;
    this.stored = this.context.assets.find(mask);
    for (let i = 0; i < 8; i += 2) cutter.addCorner(corners[i], corners[i + 1]);
    cutter.cut();
    return true;
  }

  /** Sets `sheet`, and `matrix` from there to the receiver. */
  private takeSheet(local: Projection): void {
    const { ux, uz, u0, vx, vz, v0, hx, hz, h0, convergence: c } = this.sheet = local;
    mat3.set(this.matrix, ux, uz, u0, vx, vz, v0, -c * hx, -c * hz, 1 - c * h0);
  }

  /** `local` is the projection from the cutout's cube. */
  private addCutout(local: Projection, mask: Mask): void {
    const { matrix: m, clipper, cutter } = this, { vertexCount, indexCount } = clipper;
    this.takeSheet(local);
    this.clipSheet(local);
    // gl-matrix reads rows as columns, so its products run the other way.
    if (clipper.indexCount > indexCount && mat3.invert(m, mat3.multiply(m, m, this.toScreen))) {
      this.stored = this.context.assets.find(mask);
      for (let i = 2 * vertexCount; i < 2 * clipper.vertexCount; i += 2) {
        cutter.addCorner(clipper.positions[i], clipper.positions[i + 1]);
      }
      cutter.cut();
    }
    clipper.vertexCount = vertexCount;
    clipper.indexCount = indexCount;
  }

  /** Adds a part of the present cutout's shadow that no wall's shadow covers, as a fan of quads. */
  private addCutoutPiece(start: number, end: number): void {
    const { matrix: m, sheet: { hx, hz, h0 }, stored: { address, columns, rows } } = this;
    const { table } = this.cutouts.quads, c = this.cutter.corners;
    const x = Math.fround(c[start]), y = Math.fround(c[start + 1]);
    const scale = 1 / (Math.abs(m[6]) + Math.abs(m[7]) + Math.abs(m[6] * x + m[7] * y + m[8]));
    for (let second = start + CUT_CORNER; second + CUT_CORNER < end; second += 2 * CUT_CORNER) {
      const third = second + CUT_CORNER, last = Math.min(third + CUT_CORNER, end - CUT_CORNER);
      table.push(x, y, c[second], c[second + 1]);
      table.push(c[third], c[third + 1], c[last], c[last + 1]);
      for (let row = 0; row < 9; row += 3) {
        const atCorner = m[row] * x + m[row + 1] * y + m[row + 2];
        const fourth = row === 0 ? this.id : row === 3 ? address : columns;
        table.push(m[row] * scale, m[row + 1] * scale, atCorner * scale, fourth);
      }
      table.push(hx, hz, h0, rows);
    }
  }

  /** Gives the clipper the shadow of the cutout's whole rectangle, which may well be endless. */
  private clipSheet({ hx, hz, h0 }: Projection): void {
    const { clipper, matrix: m } = this, corners = clipper.startPolygon(4);
    for (let i = 0; i < 4; i++) {
      const x = (i + 1) & 2 ? 1 : -1, z = i & 2 ? 1 : -1;
      for (let row = 0; row < 3; row++) {
        corners[CORNER * i + row] = m[3 * row] * x + m[3 * row + 1] * z + m[3 * row + 2];
      }
      corners[CORNER * i + 3] = hx * x + hz * z + h0;
    }
    clipper.addPolygon(4);
  }

  /** Adds the clipper's triangle `at`, with the next if they make a convex quad. Returns what follows. */
  private addCorners(table: Table, at: number): number {
    const { positions: p, indices, indexCount } = this.clipper;
    const a = 2 * indices[at], b = 2 * indices[at + 1], c = 2 * indices[at + 2];
    let d = c;
    if (at + 3 < indexCount && 2 * indices[at + 3] === a && 2 * indices[at + 4] === c) {
      const next = 2 * indices[at + 5], way = turn(p, a, b, c);
      const isConvex = way * turn(p, b, c, next) > 0 && way * turn(p, c, next, a) > 0 &&
        way * turn(p, next, a, b) > 0;
      if (isConvex) d = next;
    }
    table.push(p[a], p[a + 1], p[b], p[b + 1]);
    table.push(p[c], p[c + 1], p[d], p[d + 1]);
    return at + (d === c ? 3 : 6);
  }
}

/** Twice the signed area of a triangle of points. */
function turn(p: Float32Array, a: number, b: number, c: number): number {
  return (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
}
