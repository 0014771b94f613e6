import { vec3 } from "gl-matrix";
import { vector } from "../../geometry/vector.ts";
import type { Caster } from "../../scene/caster.ts";
import type { Source } from "../../scene/source.ts";
import type { Context } from "../context.ts";
import { Rectangle, TILE } from "../rectangle.ts";
import { RIM, spillShading } from "../shaders/scenery.ts";
import { Faces } from "./faces.ts";
import { Footprint } from "./footprint.ts";
import { emptyBox, includePoint, NO_KIN, NO_TILE } from "./region.ts";
import { TileRegions } from "./tile-regions.ts";

/** Where a level's side meets its top. */
class Rim {
  readonly start: Float64Array = vector();
  readonly along: Float64Array = vector();
  length = 0;
  /** The normals of the side and of the top. */
  readonly outward: Float64Array = vector();
  readonly up: Float64Array = vector();
  readonly box: Float64Array = new Float64Array(6);
  /** The address of the top's record. */
  top = 0;
  allowance = 0;

  /** Grows a box to hold its point that is `distance` from its start, or the nearest one. */
  include(box: Float64Array, distance: number): void {
    const { start, along } = this, t = Math.min(Math.max(distance, 0), this.length);
    includePoint(box, start[0] + t * along[0], start[1] + t * along[1], start[2] + t * along[2]);
  }
}

/** For `spill`: the tops near the sides that one lamp lights. Their points are those on the rims. */
export class Rims extends TileRegions {
  spill = 0;
  private readonly context: Context;
  private readonly pool: Rim[] = [];
  private count = 0;
  private readonly lit: Rim[] = [];
  private readonly faces = new Faces();
  private readonly band: Footprint;
  private readonly part = new Float64Array(6);
  private readonly vector = vector();
  private readonly bandTiles = new Rectangle();
  private readonly tile = new Rectangle();

  constructor(context: Context) {
    super(spillShading);
    this.context = context;
    this.band = new Footprint(context.screen);
  }

  get hasAny(): boolean {
    return this.count > 0;
  }

  startFrame(spill: number): void {
    this.spill = spill;
    this.count = 0;
  }

  readonly addLevel = (caster: Caster, inView: Float64Array, top: number): void => {
    const { faces, part, spill } = this, { inverse } = caster;
    if (spill === 0) return;
    for (let i = 0; i < 6; i++) part[i] = inView[i] + (i < 3 ? -spill : spill);
    for (faces.start(caster, part); faces.next();) {
      if (faces.rise !== 0) continue;
      const rim = this.pool[this.count++] ??= new Rim(), { corners } = faces, { up, along } = rim;
      vec3.normalize(up, vec3.set(up, inverse[3], inverse[4], inverse[5]));
      // A side's third corner is at the top, and so is one of its neighbours.
      const end = corners[vec3.dot(up, corners[3]) > vec3.dot(up, corners[1]) ? 3 : 1];
      rim.start.set(corners[2]);
      rim.length = vec3.distance(end, corners[2]);
      vec3.normalize(along, vec3.subtract(along, end, corners[2]));
      rim.outward.set(faces.normal);
      rim.top = top;
      rim.allowance = caster.allowance;
      emptyBox(rim.box);
      rim.include(rim.box, 0);
      rim.include(rim.box, Infinity);
    }
  };

  /** Becomes the tiles onto which a lamp or an eye may spill. */
  select(light: Source): void {
    const { position, range } = light;
    this.clear(this.context.screen.tiles);
    this.lit.length = 0;
    for (let i = 0; i < this.count; i++) {
      const rim = this.pool[i];
      const { start, box } = rim;
      const touch = Math.max(rim.allowance, light.allowance);
      let squared = 0;
      for (let k = 0; k < 3; k++) {
        squared += Math.max(0, box[k] - position[k], position[k] - box[3 + k]) ** 2;
      }
      const isLit = squared < range * range && Faces.distance(rim.up, start, position) < -touch &&
        Faces.distance(rim.outward, start, position) >= -touch;
      if (isLit && this.addBand(rim)) this.lit.push(rim);
    }
  }

  override describe(out: Float32Array, at: number, region: Float64Array): void {
    const { records, screen: { centre } } = this.context;
    out[at + 1] = records.length;
    for (const { start, along, length, outward, box, top, allowance } of this.lit) {
      let touches = true;
      for (let i = 0; i < 3; i++) {
        touches &&= box[i] <= region[3 + i] + allowance && box[3 + i] >= region[i] - allowance;
      }
      if (!touches) continue;
      records.push(start[0] - centre[0], start[1] - centre[1], start[2] - centre[2], top);
      records.push(along[0], along[1], along[2], length);
      records.push(outward[0], outward[1], outward[2], 0);
    }
    // A list is never empty: the shader reads its first rim in any case.
    if (records.length === out[at + 1]) {
      for (let i = 0; i < RIM; i++) records.push(0, 0, 0, -1);
    }
    out[at + 2] = records.length;
  }

  /** False if the band of top beside the rim is not in view. */
  private addBand(rim: Rim): boolean {
    const { band, vector, spill, bandTiles: tiles, tile, part } = this;
    const { start, along, outward, up } = rim;
    const { screen } = this.context;
    for (let i = 0; i < 6; i++) {
      band.box[i] = rim.box[i] + (i < 3 ? -spill : spill) * Math.sqrt(Math.abs(1 - up[i % 3] ** 2));
    }
    screen.boundBox(band.pixels, band.box);
    if (!band.pixels.snapInto(screen.whole) || !band.setPlane(up, start) || !band.isFront) {
      return false;
    }
    band.addSide(outward, start, spill);
    band.addSide(vec3.negate(vector, outward) as Float64Array, start, 0);
    band.addSide(along, start, spill);
    band.addSide(vec3.negate(vector, along) as Float64Array, start, rim.length + spill);
    tiles.setTilesOf(band.pixels);
    for (let row = tiles.top; row < tiles.bottom; row++) {
      for (let column = tiles.left; column < tiles.right; column++) {
        if (band.classify(column, row, column + 1, row + 1) === NO_TILE) continue;
        tile.set(column, row, column + 1, row + 1);
        band.bound(part, band.box, tile);
        let middle = 0, spread = 0;
        for (let i = 0; i < 3; i++) {
          middle += along[i] * ((part[i] + part[3 + i]) / 2 - start[i]);
          spread += Math.abs(along[i]) * (part[3 + i] - part[i]) / 2;
        }
        emptyBox(part);
        rim.include(part, middle - spread);
        rim.include(part, middle + spread);
        tile.set(TILE * column, TILE * row, TILE * (column + 1), TILE * (row + 1));
        tile.snapInto(band.pixels);
        this.add(tile, part, NO_KIN - 1, NO_KIN - 1);
      }
    }
    return true;
  }
}
