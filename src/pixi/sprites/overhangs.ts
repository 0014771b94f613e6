import { IdList } from "../../id-list.ts";
import type { Model } from "../../model.ts";
import { Caster } from "../../scene/caster.ts";
import { createBox, holdsBox, padBox } from "../surfaces/boxes.ts";
import { type Face, FaceReader } from "../surfaces/faces.ts";
import type { Attachment } from "./attachment.ts";
import { STOP } from "./sheet.ts";

/** A cosine. A face whose normal is nearer to the vertical than this is a top or an underside. */
const STEEP = 0.5;

/** A convex part of a level's top or underside. */
interface Lid {
  readonly level: number;
  /** As a `Face` has them. */
  readonly corners: Float64Array;
}

/** The faces of levels in a box round some art, as of a version of the scene. */
interface Nearby {
  readonly box: Float64Array;
  version: number;
  /** `STOP` numbers each. */
  sides: number[];
  tops: Lid[];
  undersides: Lid[];
}

/**
 * Finds the sides of levels that a billboard reaches into. Beyond them it takes the light at the
 * last free point on the way from its upright axis. Where the axis itself reaches up into a level,
 * that way starts under the level.
 */
export class Overhangs {
  private readonly model: Model;
  private readonly nearby = new WeakMap<Attachment, Nearby>();
  private readonly box = createBox();
  private readonly stops: number[] = [];
  private readonly ids = new IdList();
  private readonly level = new Caster();
  private readonly faces = new FaceReader();

  constructor(model: Model) {
    this.model = model;
  }

  /** Those that face the axis, until the next call. `toWorld` places the art's pixels. */
  stopsOf(attachment: Attachment, toWorld: Float64Array): readonly number[] {
    const { stops, box } = this, { Blocks, Wall } = this.model.stores;
    if (stops.length > 0) stops.length = 0;
    if (Blocks.members.count + Wall.members.count === 0) return stops;
    if (attachment.plane.orientation !== "billboard") return stops;
    boundWays(box, attachment, toWorld);
    const nearby = this.nearbyOf(attachment), { sides } = nearby, x = toWorld[6], z = toWorld[8];
    for (const { level, corners } of nearby.undersides) {
      const low = corners[1];
      if (low <= toWorld[7] || low > box[4] || !covers(corners, x, z)) continue;
      const top = nearby.tops.find((lid) => lid.level === level && covers(lid.corners, x, z));
      if (top) stops.push(x, z, x, z, low, top.corners[1]);
    }
    for (let at = 0; at < sides.length; at += STOP) {
      const x0 = sides[at], z0 = sides[at + 1], x1 = sides[at + 2], z1 = sides[at + 3];
      const isMet = (x1 - x0) * (z - z0) - (z1 - z0) * (x - x0) >= 0 &&
        Math.min(x0, x1) <= box[3] && Math.max(x0, x1) >= box[0] &&
        Math.min(z0, z1) <= box[5] && Math.max(z0, z1) >= box[2] &&
        sides[at + 4] <= box[4] && sides[at + 5] > box[1];
      for (let i = 0; isMet && i < STOP; i++) stops.push(sides[at + i]);
    }
    return stops;
  }

  /** It looks beyond `box` by the art's own size, so that a walker seldom has to look again. */
  private nearbyOf(attachment: Attachment): Nearby {
    const { box } = this, { scene } = this.model, { casters } = scene;
    const nearby = this.nearby.get(attachment) ?? this.startNearby(attachment);
    const kept = nearby.box,
      holds = holdsBox(kept, box) && !scene.structureLog.touches(kept, nearby.version);
    nearby.version = scene.version;
    if (holds) return nearby;
    kept.set(box);
    padBox(kept, box[3] - box[0] + box[5] - box[2]);
    Object.assign(nearby, { sides: [], tops: [], undersides: [] });
    const { ids, count } = scene.tree().collectInBox(kept, this.ids);
    for (let i = 0; i < count; i++) {
      const id = ids[i], isOwn = casters.entities[id] === attachment.entity;
      if (isOwn || casters.groups[id] === 0 || !casters.isLevel(id)) continue;
      this.faces.forEach(this.level.hold(casters, id), kept, (face) => addFace(nearby, id, face));
    }
    // From the highest down, so that a point sinks through a stack of levels.
    nearby.undersides.sort((a, b) => b.corners[1] - a.corners[1]);
    return nearby;
  }

  private startNearby(attachment: Attachment): Nearby {
    const nearby = { box: createBox(), version: 0, sides: [], tops: [], undersides: [] };
    this.nearby.set(attachment, nearby);
    return nearby;
  }
}

/** How much of the way from (x, y, z) by (dx, 0, dz) no stop cuts off. It has a twin in the shader. */
export function freeFraction(
  stops: readonly number[],
  x: number,
  y: number,
  z: number,
  dx: number,
  dz: number,
): number {
  let free = 1;
  for (let at = 0; at < stops.length; at += STOP) {
    const toX = stops[at] - x, toZ = stops[at + 1] - z;
    const alongX = stops[at + 2] - stops[at], alongZ = stops[at + 3] - stops[at + 1];
    const approach = dx * alongZ - dz * alongX, across = toX * dz - toZ * dx;
    const isMet = approach > 0 && across >= 0 && across <= approach && y >= stops[at + 4] &&
      y < stops[at + 5];
    if (isMet) free = Math.min(free, (toX * alongZ - toZ * alongX) / approach);
  }
  return free;
}

/** The box round a billboard's points and its axis. */
function boundWays(box: Float64Array, { figure, plane }: Attachment, m: Float64Array): void {
  const top = m[4] * figure.top, bottom = m[4] * figure.bottom;
  const ahead = Math.max(0, -top, -bottom);
  for (let i = 0; i < 3; i += 2) {
    const left = m[i] * figure.left, right = m[i] * figure.right, front = ahead * plane.normal[i];
    box[i] = m[6 + i] + Math.min(0, left, right) + Math.min(0, front);
    box[3 + i] = m[6 + i] + Math.max(0, left, right) + Math.max(0, front);
  }
  box[1] = m[7] + Math.max(0, Math.min(top, bottom));
  box[4] = m[7] + Math.max(0, top, bottom);
}

/** Whether a convex face lies over or under a point. */
function covers(corners: Float64Array, x: number, z: number): boolean {
  let least = 0, most = 0;
  for (let to = 0, from = 9; to < 12; from = to, to += 3) {
    const turn = (corners[to] - corners[from]) * (z - corners[from + 2]) -
      (corners[to + 2] - corners[from + 2]) * (x - corners[from]);
    least = Math.min(least, turn);
    most = Math.max(most, turn);
  }
  return (least < 0) !== (most > 0);
}

function addFace({ sides, tops, undersides }: Nearby, level: number, face: Face): void {
  const { corners: c, normal: n } = face;
  if (Math.abs(n[1]) >= STEEP) {
    return void (n[1] > 0 ? tops : undersides).push({ level, corners: c.slice() });
  }
  // Its first and third corners lie diagonally opposite.
  const facesLeft = n[2] * (c[6] - c[0]) - n[0] * (c[8] - c[2]) < 0;
  const from = facesLeft ? 6 : 0, to = 6 - from, heights = [c[1], c[4], c[7], c[10]];
  sides.push(c[from], c[from + 2], c[to], c[to + 2], Math.min(...heights), Math.max(...heights));
}
