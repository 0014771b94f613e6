import { vec3 } from "gl-matrix";
import { BOX } from "../../geometry/box-tree.ts";
import { transformPoint } from "../../geometry/pose.ts";
import { vector } from "../../geometry/vector.ts";
import { IdList } from "../../id-list.ts";
import type { Model } from "../../model.ts";
import { Caster } from "../../scene/caster.ts";
import type { Attachment } from "./attachment.ts";
import { STOP } from "./sheet.ts";

/** A cosine. A face whose normal is nearer to the vertical than this is a top or an underside. */
const STEEP = 0.5;

/** A convex part of a level's top or underside. */
interface Lid {
  readonly level: number;
  readonly corners: readonly Float64Array[];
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
  private readonly box = new Float64Array(BOX);
  private readonly stops: number[] = [];
  private readonly ids = new IdList();
  private readonly level = new Caster();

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
      const low = corners[0][1];
      if (low <= toWorld[7] || low > box[4] || !covers(corners, x, z)) continue;
      const top = nearby.tops.find((lid) => lid.level === level && covers(lid.corners, x, z));
      if (top) stops.push(x, z, x, z, low, top.corners[0][1]);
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
    let nearby = this.nearby.get(attachment);
    if (!nearby) {
      this.nearby.set(
        attachment,
        nearby = { box: box.map(() => NaN), version: 0, sides: [], tops: [], undersides: [] },
      );
    }
    const kept = nearby.box, since = nearby.version;
    let holds = !scene.structureLog.touches(kept, since);
    for (let i = 0; i < 3; i++) holds &&= box[i] >= kept[i] && box[3 + i] <= kept[3 + i];
    nearby.version = scene.version;
    if (holds) return nearby;
    const padding = box[3] - box[0] + box[5] - box[2];
    for (let i = 0; i < BOX; i++) kept[i] = box[i] + (i < 3 ? -padding : padding);
    Object.assign(nearby, { sides: [], tops: [], undersides: [] });
    const { ids, count } = scene.tree().collectInBox(kept, this.ids);
    for (let i = 0; i < count; i++) {
      const id = ids[i],
        hides = casters.groups[id] !== 0 && casters.entities[id] !== attachment.entity;
      if (hides && casters.isLevel(id)) addFaces(nearby, id, this.level.hold(casters, id));
    }
    // From the highest down, so that a point sinks through a stack of levels.
    nearby.undersides.sort((a, b) => b.corners[0][1] - a.corners[0][1]);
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
function covers(corners: readonly Float64Array[], x: number, z: number): boolean {
  let least = 0, most = 0;
  for (let i = 0, from = corners[corners.length - 1]; i < corners.length; from = corners[i++]) {
    const turn = (corners[i][0] - from[0]) * (z - from[2]) -
      (corners[i][2] - from[2]) * (x - from[0]);
    least = Math.min(least, turn);
    most = Math.max(most, turn);
  }
  return (least < 0) !== (most > 0);
}

function addFaces({ box, sides, tops, undersides }: Nearby, id: number, level: Caster): void {
  const { shape, pose, inverse: m } = level, corners: Float64Array[] = [];
  if (!shape.isLevel) return;
  const middle = level.toCube(vector(), [0, 1, 2].map((i) => (box[i] + box[3 + i]) / 2), 1);
  const [wide, deep] = [0, 6].map((row) =>
    [0, 1, 2].reduce((sum, i) => sum + Math.abs(m[row + i]) * (box[3 + i] - box[i]) / 2, 0)
  );
  const isMirrored = vec3.dot(vec3.cross(vector(), pose, pose.subarray(3)), pose.subarray(6)) < 0;
  const sink = {
    addVertex: (...point: number[]) => corners.push(transformPoint(vector(), pose, point)),
    closePolygon(): void {
      const face = corners.splice(0), [a, b, c] = face;
      const normal = vec3.cross(vector(), vec3.sub(vector(), b, a), vec3.sub(vector(), c, b));
      if (!(Math.abs(normal[1]) < STEEP * vec3.length(normal))) {
        return void (normal[1] > 0 !== isMirrored ? tops : undersides).push({
          level: id,
          corners: face,
        });
      }
      const heights = face.map((corner) => corner[1]);
      // A side's first edge is its lower one, unless the level is upside down.
      const facesLeft = (normal[2] * (b[0] - a[0]) - normal[0] * (b[2] - a[2]) < 0) !== isMirrored;
      const [from, to] = facesLeft ? [b, a] : [a, b];
      sides.push(from[0], from[2], to[0], to[2], Math.min(...heights), Math.max(...heights));
    },
  };
  const [x, , z] = middle;
  shape.faces(sink, level, { left: x - wide, right: x + wide, back: z - deep, front: z + deep });
}
