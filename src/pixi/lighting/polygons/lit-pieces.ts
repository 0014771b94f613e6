import type { Screen } from "../../screen.ts";
import type { Ground } from "../../surfaces/ground.ts";
import type { FaceShadow } from "../face-shadows.ts";
import { familyOnGrounds } from "../families.ts";
import { ALL_LISTS, NO_LISTS, SHAPE_LISTS, type ShownLight } from "../shown-light.ts";
import { CORNER, GroundClipper, LINE, stampSwellOf } from "./ground-clipper.ts";
import { SHADOW_PLANES, ShadowRegions } from "./shadow-regions.ts";

/** Each region is tried against every piece, so only this many of each kind are cut out. */
const MOST_CUT = 96;
/** In pixels. The line of a face's foot repeats that of its plane, and would only leave a sliver. */
const FOOT_EPSILON = 0.01;
/** In place of the lists that the inside of a region needs. */
const DARK = -1;

/**
 * Covers what a light reaches of a ground with convex pieces. Nothing is drawn in the umbra of a lamp's
 * nearest walls, and a hard light's other walls are stamped into its mask. A soft light's pieces are
 * also cut along the outer edges of its penumbras, since only those inside need its lists. So
 * are any light's along the shadows of glass.
 */
export class LitPieces {
  private readonly screen: Screen;
  private readonly clipper: GroundClipper;
  private light!: ShownLight;
  private ground!: Ground;
  /** By the lists that they need. */
  private readonly penumbras = [new ShadowRegions(), new ShadowRegions(), new ShadowRegions()];
  /** The lists that any piece needs: of every ground, and of the present one. */
  private leastLists = NO_LISTS;
  private listsOutside = NO_LISTS;
  /** By region that is cut: the lists that its inside needs, and its first line. One more ends the last. */
  private readonly insides = new Int32Array(3 * MOST_CUT);
  private readonly firstLines = new Int32Array(3 * MOST_CUT + 1);
  private cutCount = 0;

  constructor(screen: Screen) {
    this.screen = screen;
    this.clipper = new GroundClipper(screen);
  }

  /** The light's occluders follow, and then its grounds. */
  start(light: ShownLight): void {
    const isHardByLists = light.source.radius === 0 && familyOnGrounds(light) === "lists";
    this.light = light;
    this.leastLists = isHardByLists ? ALL_LISTS : NO_LISTS;
    light.umbras.clear();
    for (const regions of this.penumbras) regions.clear();
    for (const block of light.pieces) block.clear();
    light.wallStamps.clear();
  }

  addWall(shadow: FaceShadow): void {
    const { position, source: { radius } } = this.light;
    const isOfUse = position[3] > 0 || familyOnGrounds(this.light) === "polygons";
    if (!isOfUse || shadow.isEdgeOn || shadow.height <= radius) return;
    shadow.findEdgePlanes(position, this.screen.centre, radius);
    this.light.umbras.add(shadow, position);
  }

  /** Notes that a face, or a shape within it, is in these `lists`. */
  addPenumbra(shadow: FaceShadow, lists: number): void {
    const { position, source: { radius } } = this.light;
    if (this.penumbras[lists].order.length === MOST_CUT) this.needEverywhere(lists);
    if (!this.cuts(lists) || shadow.isEdgeOn) return;
    shadow.findEdgePlanes(position, this.screen.centre, -radius);
    this.penumbras[lists].add(shadow, position);
  }

  /** Whether penumbras that need these lists are still cut out. */
  cuts(lists: number): boolean {
    return lists > this.leastLists;
  }

  needEverywhere(lists: number): void {
    this.leastLists = Math.max(this.leastLists, lists);
  }

  addGround(ground: Ground): void {
    const { clipper, light } = this, { source } = light;
    if (!clipper.start(ground.plane, ground.pixels, light)) return;
    // Any shader with lists knows that the ground hides a part of a disc that reaches under it.
    const isSetting = source.radius > 0 && ground.plane.receiver.heightOf(source) < source.radius;
    this.listsOutside = Math.max(this.leastLists, isSetting ? SHAPE_LISTS : NO_LISTS);
    this.ground = ground;
    this.cutCount = 0;
    this.addUmbras();
    for (let lists = ALL_LISTS; lists > this.listsOutside; lists--) {
      const regions = this.penumbras[lists];
      for (const region of regions.order) this.addCut(regions, region, lists);
    }
    this.firstLines[this.cutCount] = clipper.lineCount + 1;
    this.cut(clipper.reachStart, clipper.reachEnd, 0, clipper.reachEnd);
  }

  /** Near walls go first, since what they hide then costs nothing. A sun's hide too little to be cut out. */
  private addUmbras(): void {
    const { light } = this, { umbras } = light, isLamp = light.position[3] > 0;
    const stamps = familyOnGrounds(light) === "polygons";
    for (const region of umbras.order) {
      if (isLamp && this.cutCount < MOST_CUT) this.addCut(umbras, region, DARK);
      else if (stamps) this.stamp(region);
    }
  }

  private addCut(regions: ShadowRegions, region: number, inside: number): void {
    this.firstLines[this.cutCount] = this.clipper.lineCount + 1;
    if (this.addLines(regions, region)) this.insides[this.cutCount++] = inside;
  }

  private stamp(umbra: number): void {
    const { clipper } = this, { reachStart, reachEnd: start, lineCount } = clipper;
    if (!this.addLines(this.light.umbras, umbra)) return;
    const end = clipper.clipToAll(reachStart, start, lineCount + 1, clipper.lineCount, start);
    clipper.lineCount = lineCount;
    for (let second = start + CORNER; second + CORNER < end; second += 2 * CORNER) {
      clipper.readQuad(start, second, end);
      this.light.wallStamps.addPolygon(clipper.quad, this.ground.id, stampSwellOf(this.screen));
    }
  }

  /** Adds those of a region's lines that matter. False, with none added, if it misses the light's reach. */
  private addLines({ planes }: ShadowRegions, region: number): boolean {
    const { clipper } = this, { reachStart, reachEnd, lineCount } = clipper, own = LINE * lineCount;
    for (let at = 0; at < SHADOW_PLANES; at += 4) {
      const line = clipper.addPlane(planes, SHADOW_PLANES * region + at), { lines } = clipper;
      if (!clipper.reachesInto(reachStart, reachEnd, line)) {
        clipper.lineCount = lineCount;
        return false;
      }
      const last = LINE * (line - 1),
        isEverywhere = !clipper.reachesInto(reachStart, reachEnd, -line);
      const turn = Math.abs(lines[last] - lines[own]) + Math.abs(lines[last + 1] - lines[own + 1]);
      const apart = Math.abs(lines[last + 2] - lines[own + 2]) + turn * this.screen.whole.right;
      if (at > 0 && (isEverywhere || apart < FOOT_EPSILON)) clipper.lineCount--;
    }
    return true;
  }

  /** Cuts the regions from `region` on out of a polygon. The stack is free from `top`. */
  private cut(start: number, end: number, region: number, top: number): void {
    const { clipper, firstLines } = this;
    while (region < this.cutCount && !this.overlaps(start, end, region, top)) region++;
    if (region === this.cutCount) return this.addPiece(start, end, this.listsOutside);
    // Its own plane, which is listed first, cuts last: it then bounds a piece only at the face's foot.
    for (let line = firstLines[region + 1] - 1; line >= firstLines[region] && end > start; line--) {
      if (!clipper.reachesInto(start, end, -line)) continue;
      const outside = clipper.clip(start, end, -line, top);
      if (outside === top) continue;
      this.cut(top, outside, region + 1, outside);
      if (line === firstLines[region] && this.insides[region] === DARK) return;
      const inside = clipper.clip(start, end, line, top);
      start = top;
      end = top = inside;
    }
    this.addPiece(start, end, this.insides[region]);
  }

  private overlaps(start: number, end: number, region: number, top: number): boolean {
    const { clipper } = this,
      first = this.firstLines[region],
      last = this.firstLines[region + 1] - 1;
    for (let line = first; line <= last; line++) {
      if (!clipper.reachesInto(start, end, line)) return false;
    }
    // Only the lines that cross it can cut it down, and what reaches inside the last is enough.
    for (let line = first; line < last; line++) {
      if (!clipper.reachesInto(start, end, -line)) continue;
      const inside = clipper.clip(start, end, line, top);
      start = top;
      end = top = inside;
    }
    return clipper.reachesInto(start, end, last);
  }

  private addPiece(start: number, end: number, lists: number): void {
    if (lists !== DARK) this.light.pieces[lists].add(this.clipper, start, end, this.ground.address);
  }
}
