import type { Light } from "../../scene/light.ts";
import type { Source } from "../../scene/source.ts";
import type { Context } from "../context.ts";
import type { Quads } from "../gpu/quads.ts";
import type { Table } from "../gpu/table.ts";
import { Rectangle, TILE } from "../rectangle.ts";
import {
  CONE,
  EVERY_WAY,
  FACES,
  NOTHING,
  PIECE,
  type Shading,
  SHAPES,
  SIGHT,
} from "../shaders/add-light.ts";
import { ALL_TILES, clampBox, NO_TILE, REGION, type Surfaces } from "../surfaces/region.ts";
import type { Footprint } from "../surfaces/footprint.ts";
import { mayFace } from "../surfaces/facing.ts";
import { writeHalfDiscs } from "./half-discs.ts";
import { LightPasses } from "./light-passes.ts";
import { LitPieces } from "./lit-pieces.ts";
import { MOST_FACES } from "./shadow-cutter.ts";
import { type KinOf, OccluderFinder } from "./occluder-finder.ts";
import type { Peaks } from "./peaks.ts";
import { DARK, Occluders } from "./occluders.ts";

/** In tiles. A quad that is partly out of a light's reach is split down to this side. */
const SMALLEST_AT_RANGE = 2;
/** In tiles. A quad of a crowd is split no further only to leave out its gaps. */
const SMALLEST_IN_CROWD = 8;
/** In tiles: how finely the brightest light among lit pieces is bounded. */
const PEAK_SIDE = 3;
/** The least range in a shader, whose reciprocal's square float32 still holds. */
const LEAST_RANGE = 1e-15;

/**
 * Covers the surfaces that a light reaches with quads. It splits the screen until each part is dark,
 * has nothing in the way, or is one tile with a short list of what may be.
 *
 * For each light: `aim`, then fill `occluders` through `finder`, then `addQuads`.
 */
export class Lighter {
  readonly occluders: Occluders;
  readonly finder: OccluderFinder;
  /** After `aim`: the region within the light's reach. */
  readonly region: Float64Array = new Float64Array(REGION);
  /** Whether a light that is hidden still has to be drawn. */
  keepsDark = false;
  private readonly context: Context;
  private readonly peaks: Peaks | undefined;
  private readonly halfDiscs: Table;
  private readonly passes = new Map<Shading, LightPasses>();
  private readonly pieces: LitPieces;
  /** The plane of the present surfaces, if their shadows can be cut out of it. */
  private plane: Footprint | undefined;
  private surfaces!: Surfaces;
  private address = 0;
  /** By what a list holds: where its quad goes. */
  private readonly quads: (Quads | undefined)[] = [];
  private batch = 0;
  private readonly root = new Rectangle();
  private readonly tiles = new Rectangle();
  private readonly reach = new Float64Array(6);
  private readonly listed = new Float32Array(4);

  constructor(context: Context, peaks?: Peaks) {
    this.peaks = peaks;
    this.context = context;
    this.occluders = new Occluders(context);
    this.finder = new OccluderFinder(context, this.occluders);
    this.pieces = new LitPieces(context.screen);
    context.device.uniforms.uSumScale = Float32Array.of(1, 1, 1, 1);
    this.halfDiscs = context.device.createTable("halfDiscs", "soft lights");
  }

  startFrame(): void {
    for (const passes of this.passes.values()) passes.startFrame();
  }

  /** Writes the tiles in which the light may reach points that lie on their pixels' rays. */
  boundLight(out: Rectangle, light: Source): boolean {
    const { screen } = this.context;
    if (light.range < Infinity) screen.boundBox(out, this.reachOf(light));
    else out.setEndless();
    if (!(light.range > 0) || !out.snapInto(screen.whole)) return false;
    out.setTilesOf(out);
    return true;
  }

  /** All three steps, for surfaces that stand. */
  light(light: Source, surfaces: Surfaces, tiles: Rectangle, kinOf?: KinOf): void {
    if (!this.aim(light, surfaces, tiles)) return;
    this.finder.addAll(this.region, undefined, kinOf, surfaces.shading.takesGrid && !light.radius);
    this.addQuads(0);
  }

  /** Starts on a light or an eye, within some tiles. False if it reaches none of the surfaces. */
  aim(light: Source, surfaces: Surfaces, tiles: Rectangle): boolean {
    this.surfaces = surfaces;
    this.occluders.start(light);
    this.root.copy(surfaces.area);
    return light.range > 0 && this.root.snapInto(tiles) && this.bound(this.root) !== NO_TILE;
  }

  /** Batches only go up, for each kind of surface. */
  addQuads(batch: number): void {
    const { occluders, root } = this, { light, kinds } = occluders;
    const isSoft = light.radius > 0;
    if (isSoft && this.halfDiscs.length === 0) writeHalfDiscs(this.halfDiscs);
    this.batch = batch;
    this.plane = isSoft ? undefined : this.surfaces.plane;
    for (let contents = NOTHING; contents <= PIECE; contents++) {
      const isLikely = contents === NOTHING || (contents === SHAPES && kinds !== 0) ||
        (contents === (this.plane ? PIECE : FACES) && occluders.hasFaces);
      this.quads[contents] = undefined;
      if (isLikely) this.quadsFor(contents).reserve(batch);
    }
    this.address = this.addRecord(light);
    this.split(root.left, root.top, root.right, root.bottom, 0, occluders.count);
  }

  draw(shading: Shading, batch = 0, round = 0): void {
    this.passes.get(shading)?.draw(false, batch, round);
  }

  /** Adds what the eyes see to the alpha of the image that is bound. */
  drawSight(shading: Shading): void {
    this.passes.get(shading)?.draw(true, 0, 0);
  }

  private quadsFor(contents: number): Quads {
    const { light, kinds } = this.occluders;
    const beam = light.isEye ? SIGHT : light.cosAngle < -1 ? EVERY_WAY : CONE;
    return this.quads[contents] ??=
      this.passesOf(this.surfaces.shading).passFor(beam, light.radius > 0, contents, kinds).quads;
  }

  private passesOf(shading: Shading): LightPasses {
    let passes = this.passes.get(shading);
    if (!passes) this.passes.set(shading, passes = new LightPasses(this.context.device, shading));
    return passes;
  }

  private reachOf({ position, range }: Source): Float64Array {
    for (let i = 0; i < 6; i++) this.reach[i] = position[i % 3] + (i < 3 ? -range : range);
    return this.reach;
  }

  /** Sets `region` and aims the beam at it. */
  private bound(tiles: Rectangle): number {
    const { region } = this, { light, beam } = this.occluders;
    const found = this.surfaces.bound(tiles, region);
    if (found === NO_TILE || !beam.aim(region, light)) return NO_TILE;
    if (!mayFace(region, light)) return NO_TILE;
    if (beam.size > light.range) {
      clampBox(region, this.reachOf(light));
      beam.aim(region, light);
      beam.isAllReached = false;
    }
    return found;
  }

  /** The list from `first` to `end` holds all that may be in the way in these tiles. */
  private split(
    left: number,
    top: number,
    right: number,
    bottom: number,
    first: number,
    end: number,
  ): void {
    const { tiles, occluders, region } = this, width = right - left, height = bottom - top;
    tiles.set(left, top, right, bottom);
    const found = this.bound(tiles);
    if (found === NO_TILE) return;
    const side = Math.max(width, height);
    const last = occluders.narrow(first, end, region, this.keepsDark, side === 1);
    if (last === DARK) return;
    const canCut = found === ALL_TILES && last > end && (last - end <= MOST_FACES || side === 1);
    if (this.plane && canCut && !occluders.hasShapes(end, last)) {
      return this.addPieces(this.plane, end, last);
    }
    const isFilled = found === ALL_TILES || (occluders.grid > 0 && side <= SMALLEST_IN_CROWD);
    const isSettled = isFilled && !occluders.canNarrow &&
      (occluders.beam.isAllReached || side <= SMALLEST_AT_RANGE);
    if (isSettled || side === 1) return this.addQuad(end, last);
    const x = 2 * width > height ? left + (width + 1 >> 1) : right;
    const y = 2 * height > width ? top + (height + 1 >> 1) : bottom;
    this.split(left, top, x, y, end, last);
    if (x < right) this.split(x, top, right, y, end, last);
    if (y < bottom) this.split(left, y, x, bottom, end, last);
    if (x < right && y < bottom) this.split(x, y, right, bottom, end, last);
  }

  private addQuad(first: number, end: number): void {
    const { listed } = this, { left, top, right, bottom } = this.tiles;
    this.addPeak();
    this.occluders.write(first, end, listed);
    const contents = listed[2] < listed[3] ? SHAPES : listed[0] < listed[1] ? FACES : NOTHING;
    const table = this.quadsFor(contents).open(this.batch);
    this.surfaces.pixels.addWithin(table, TILE * left, TILE * top, TILE * right, TILE * bottom);
    table.push(listed[0], listed[1], listed[2], listed[3]);
    table.push(this.address, 0, 0, 0);
    this.surfaces.describe(table.data, 4 * table.length - 3, this.region);
  }

  private addPieces(plane: Footprint, first: number, end: number): void {
    const { pieces, occluders, tiles } = this, { left, top, right, bottom } = tiles;
    pieces.addresses[0] = this.address;
    this.surfaces.describe(pieces.addresses, 1, this.region);
    pieces.cutter.start(plane, occluders.light);
    occluders.addTo(pieces.cutter, first, end);
    pieces.add(this.quadsFor(PIECE).open(this.batch), tiles);
    for (let y = top; this.peaks && y < bottom; y += PEAK_SIDE) {
      for (let x = left; x < right; x += PEAK_SIDE) {
        tiles.set(x, y, Math.min(x + PEAK_SIDE, right), Math.min(y + PEAK_SIDE, bottom));
        if (this.bound(tiles) !== NO_TILE) this.addPeak();
      }
    }
  }

  private addPeak(): void {
    const { light, beam } = this.occluders;
    if (light.isEye) return;
    this.peaks?.add(this.tiles, light as Light, beam);
  }

  /** Returns its address. */
  private addRecord(light: Source): number {
    const { records, screen: { centre } } = this.context, address = records.length;
    const { position: p, colour, intensity, range, angle = 0, feather = 0 } = light as Light,
      w = p[3],
      { axis } = light;
    records.push(p[0] - w * centre[0], p[1] - w * centre[1], p[2] - w * centre[2], w);
    if (light.isEye) records.push(0, 0, 0, 1);
    else records.push(colour[0] * intensity, colour[1] * intensity, colour[2] * intensity, 0);
    records.push(light.radius, Math.max(range, LEAST_RANGE) ** -2, +light.carried, light.allowance);
    records.push(axis[0], axis[1], axis[2], light.cosAngle);
    records.push(angle, feather, 0, 0);
    return address;
  }
}
