import type { Eye } from "../../scene/eye.ts";
import type { Light } from "../../scene/light.ts";
import { Bounce } from "../bounce/bounce.ts";
import type { Context } from "../context.ts";
import { Block } from "../gpu/block.ts";
import type { Table } from "../gpu/table.ts";
import { Rectangle } from "../rectangle.ts";
import { LIGHT } from "../shaders/light.ts";
import {
  createBox,
  emptyBox,
  holdsBox,
  includeBox,
  isEmptyBox,
  isWithinReach,
} from "../surfaces/boxes.ts";
import type { Grounds } from "../surfaces/grounds.ts";
import { GroundLight, type GroundLightStyle } from "./ground-light.ts";
import { LightRecords } from "./light-records.ts";
import { writeHalfDiscs } from "./lists/half-discs.ts";
import type { OccluderBlock } from "./lists/occluder-block.ts";
import type { Kinship } from "./lists/occluder-lists.ts";
import { reachOf, Shadows } from "./shadows.ts";
import { ShownLight } from "./shown-light.ts";

/** A fraction of its size. The region grows by this much more than it has to, so that it seldom does. */
const ROOM_TO_GROW = 1 / 16;

/** Finds the lights and eyes that reach the window, and keeps their shadows and records up to date. */
export class Lighting {
  /** Those of this frame. */
  readonly lights: ShownLight[] = [];
  /** Rises when any of them comes, goes or moves, or the structure round it changes. */
  version = 0;
  /** A box round all points in view, and a version that rises when it changes. */
  readonly region: Float64Array = createBox();
  regionVersion = 0;
  readonly onGrounds: GroundLight;
  private readonly context: Context;
  private readonly grounds: Grounds;
  private readonly kinship: Kinship | undefined;
  private readonly shadows: Shadows;
  private readonly bounce: Bounce;
  private readonly records: LightRecords;
  private readonly occluders: Table;
  private readonly halfDiscs: Table;
  /** It keeps the address 0 of `occluders` free, to stand for no grid. */
  private readonly noGrid = new Block();
  private readonly bySource = new Map<Light | Eye, ShownLight>();
  private readonly spare: ShownLight[] = [];
  private readonly planes = new Float64Array(4 * 6);
  private readonly box = createBox();
  private readonly pixels = new Rectangle();
  private frame = 0;
  private method = "";
  private groundsVersion = -1;

  constructor(context: Context, grounds: Grounds, style: GroundLightStyle, kinship?: Kinship) {
    const { device } = context;
    this.context = context;
    this.grounds = grounds;
    this.kinship = kinship;
    this.shadows = new Shadows(context, grounds, style.gBuffer !== undefined, kinship);
    this.onGrounds = new GroundLight(context, grounds, style);
    this.bounce = new Bounce(context, grounds, style.isUnderSolids ?? false);
    this.onGrounds.draws.unshift(this.bounce.onGrounds);
    this.records = new LightRecords(context);
    this.occluders = device.createTable("lights' lists of occluders", "occluders");
    this.halfDiscs = device.createTable("soft lights", "halfDiscs");
    this.noGrid.extend(1);
  }

  /** `standing` is a box round the solids and the art in view, which take their light by lists. */
  update(standing: Float64Array, eyes: readonly Eye[] = []): void {
    const { scene, features } = this.context, { lights } = this;
    if (features.hasSoftLights && this.halfDiscs.length === 0) writeHalfDiscs(this.halfDiscs);
    if (scene.method !== this.method) this.regionVersion++;
    this.method = scene.method;
    this.growRegion(standing);
    this.frame++;
    lights.length = 0;
    if (!isEmptyBox(this.region)) {
      const { ids, count } = scene.findLights(this.planes, 6);
      for (let i = 0; i < count; i++) {
        if (scene.lights[ids[i]].intensity > 0) this.show(scene.lights[ids[i]], standing);
      }
      for (const eye of eyes) this.show(eye, standing);
    }
    if (this.bySource.size > lights.length) this.forgetUnshown();
    // The order in which light is added must not change from frame to frame.
    if (!lights.every(isInOrder)) lights.sort((a, b) => a.address - b.address);
    this.onGrounds.update(lights, this.crowdOut);
    this.gatherLists();
    this.records.write(lights);
    this.bounce.update(this.region, this.regionVersion);
  }

  private growRegion(standing: Float64Array): void {
    const { region, planes, grounds } = this, { rounding } = this.context.screen;
    if (grounds.version === this.groundsVersion && holdsBox(region, standing)) return;
    if (grounds.version !== this.groundsVersion) emptyBox(region);
    this.groundsVersion = grounds.version;
    this.regionVersion++;
    const box = this.box;
    box.set(standing);
    for (let i = 0; i < 3 && !isEmptyBox(standing); i++) {
      const room = ROOM_TO_GROW * (standing[3 + i] - standing[i]) + rounding;
      // Lower points would make all shadows longer.
      box[i] -= i === 1 ? 0 : room;
      box[3 + i] += room;
    }
    includeBox(region, box);
    includeBox(region, grounds.box);
    for (let side = 0; side < 6; side++) {
      planes[4 * side + side % 3] = side < 3 ? 1 : -1;
      planes[4 * side + 3] = side < 3 ? -region[side] : region[side];
    }
  }

  private show(source: Light | Eye, standing: Float64Array): void {
    const { context, pixels } = this, { scene, screen } = context, { position, range } = source;
    const reachesStanding = !isEmptyBox(standing) && isWithinReach(standing, 0, position, range);
    if (range < Infinity) screen.boundBox(pixels, reachOf(source, this.box));
    else pixels.setEndless();
    pixels.pad(1);
    if (!(range > 0) || !(pixels.snapInto(screen.whole) || reachesStanding)) return;
    const light = this.bySource.get(source) ?? this.add(source);
    if (light.frame === this.frame) return;
    light.frame = this.frame;
    this.lights.push(light);

    const viewVersion = context.epoch + this.regionVersion + (this.kinship?.version ?? 0);
    const touchedAt = source.isEye ? scene.castersChangedAt : source.touchedAt;
    const needsLists = reachesStanding || context.features.hasGlass;
    const isStale = light.movedAt !== source.movedAt || light.viewVersion !== viewVersion ||
      (needsLists && !light.hasLists);
    if (!isStale && light.touchedAt === touchedAt) return;
    if (isStale) {
      light.pixels.copy(pixels);
      light.hasLists = needsLists;
      light.isCrowdedOut = false;
    }
    if (this.shadows.update(light, this.region, isStale)) this.version++;
    light.movedAt = source.movedAt;
    light.touchedAt = touchedAt;
    light.viewVersion = viewVersion;
  }

  private readonly crowdOut = (light: ShownLight): void => {
    light.isCrowdedOut = true;
    this.shadows.update(light, this.region, true);
  };

  private add(source: Light | Eye): ShownLight {
    const light = this.spare.pop() ?? new ShownLight(LIGHT.texels * this.bySource.size);
    light.source = source;
    light.viewVersion = -1;
    this.bySource.set(source, light);
    return light;
  }

  private forgetUnshown(): void {
    this.version++;
    for (const [source, light] of this.bySource) {
      if (light.frame === this.frame) continue;
      this.bySource.delete(source);
      // A fresh one gives back the memory.
      this.spare.push(new ShownLight(light.address));
    }
  }

  /** Faces go first, since they change less often. */
  private gatherLists(): void {
    this.occluders.restart().append(this.noGrid);
    for (const light of this.lights) this.append(light, light.faces);
    for (const light of this.lights) {
      this.append(light, light.shapes);
      this.append(light, light.glass);
    }
  }

  private append({ hasLists }: ShownLight, block: OccluderBlock): void {
    block.address = hasLists && block.length > 0 ? Math.max(0, this.occluders.append(block)) : 0;
  }
}

function isInOrder(light: ShownLight, i: number, lights: readonly ShownLight[]): boolean {
  return i === 0 || lights[i - 1].address < light.address;
}
