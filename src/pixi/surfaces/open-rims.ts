import { vec3 } from "gl-matrix";
import { Grid } from "../../assets/grid.ts";
import type { Path } from "../../assets/path.ts";
import { vector } from "../../geometry/vector.ts";
import { IdList } from "../../id-list.ts";
import type { SceneReader } from "../../scene-reader.ts";
import { Caster } from "../../scene/caster.ts";
import { boxesMeet, createBox, includePoint, padBox } from "./boxes.ts";
import { type Face, FaceReader } from "./faces.ts";

/** In allowances: how far outside a side and under its top another level has to be, to cover its rim. */
const PROBE_DEPTH = 4;

/** Where a level's side meets its top. */
export class Rim {
  readonly start: Float64Array;
  readonly along: Float64Array;
  readonly length: number;
  /** The normals of the side and of the top. */
  readonly outward: Float64Array;
  readonly up: Float64Array;
  readonly allowance: number;
  readonly box: Float64Array = createBox();
  /** Whether a fading level stands on it. */
  isCovered = false;

  /** The part of a line between two distances from its start. */
  constructor(line: Omit<Rim, "length" | "box" | "isCovered">, from: number, to: number) {
    const { start, along } = line;
    this.start = vec3.scaleAndAdd(vector(), start, along, from) as Float64Array;
    this.along = along;
    this.length = to - from;
    this.outward = line.outward;
    this.up = line.up;
    this.allowance = line.allowance;
    for (const t of [from, to]) {
      includePoint(
        this.box,
        start[0] + t * along[0],
        start[1] + t * along[1],
        start[2] + t * along[2],
      );
    }
  }

  static ofSide(face: Face, { inverse, allowance }: Caster): Rim {
    const up = vec3.normalize(vector(), inverse.subarray(3, 6)) as Float64Array;
    const [second, start, fourth] = [3, 6, 9].map((at) => face.corners.subarray(at, at + 3));
    // A side's third corner is at the top, and so is one of its neighbours.
    const end = vec3.dot(up, fourth) > vec3.dot(up, second) ? fourth : second, along = vector();
    vec3.normalize(along, vec3.subtract(along, end, start));
    const line = { start, along, up, outward: face.normal.slice() };
    return new Rim(
      { ...line, allowance: Math.max(allowance, face.allowance) },
      0,
      vec3.distance(start, end),
    );
  }
}

interface Neighbour {
  caster: Caster;
  box: Float64Array;
  isFading: boolean;
}

/** Opaque levels that touch are one solid, so a rim that lies against another level is no rim. */
export class OpenRims {
  private readonly scene: SceneReader;
  private readonly faces = new FaceReader();
  private readonly found = new IdList();
  private readonly point = vector();
  private neighbours: Neighbour[] = [];

  constructor(scene: SceneReader) {
    this.scene = scene;
  }

  /** The rims to come are those of one level, within a box. A level that is fading joins no other. */
  startLevel(id: number, within: Float64Array): void {
    const { casters } = this.scene,
      { ids, count } = this.scene.findCastersInBox(within, this.found);
    const joins = (level: number): boolean =>
      casters.isLevel(level) && casters.shapes[level]!.solid && !casters.isTranslucent(level);
    this.neighbours = [];
    for (let i = 0; i < count && joins(id) && casters.alphas[id] === 1; i++) {
      if (ids[i] === id || !joins(ids[i])) continue;
      const caster = new Caster(), box = createBox();
      caster.load(casters, ids[i]);
      casters.writeBox(ids[i], box, 0);
      this.neighbours.push({ caster, box, isFading: casters.alphas[ids[i]] < 1 });
    }
  }

  /** Cuts it wherever a neighbour has a corner, and keeps the parts that no neighbour lies against. */
  partsOf(rim: Rim): Rim[] {
    if (this.neighbours.length === 0) return [rim];
    const { start, along, outward, up, length } = rim, depth = PROBE_DEPTH * rim.allowance;
    const near = padBox(rim.box.slice(), 2 * depth), cuts = [0, length];
    const touching = this.neighbours.filter(({ box }) => boxesMeet(box, near));
    for (const { caster } of touching) {
      this.faces.forEach(caster, near, ({ corners: c }) => {
        for (let at = 0; at < 12; at += 3) {
          const t = (c[at] - start[0]) * along[0] + (c[at + 1] - start[1]) * along[1] +
            (c[at + 2] - start[2]) * along[2];
          if (t > depth && t < length - depth) cuts.push(t);
        }
      });
    }
    cuts.sort((a, b) => a - b);
    const parts: Rim[] = [];
    const isHeld = (t: number, side: number, byFading: boolean): boolean => {
      const { point } = this;
      for (let k = 0; k < 3; k++) {
        point[k] = start[k] + t * along[k] + side * depth * (outward[k] - up[k]);
      }
      return touching.some(({ caster, isFading }) => isFading === byFading && holds(caster, point));
    };
    // Each run of alike stretches that are open is one part.
    let from = 0, kind = "";
    for (let i = 1; i <= cuts.length; i++) {
      if (cuts[i] - cuts[i - 1] <= depth) continue;
      const middle = (cuts[i - 1] + cuts[i]) / 2;
      const isShut = i === cuts.length || isHeld(middle, 1, false);
      const next = isShut ? "" : isHeld(middle, -1, true) ? "covered" : "open";
      if (next === kind) continue;
      if (kind !== "" && cuts[i - 1] - from > 2 * depth) {
        parts.push(
          Object.assign(new Rim(rim, from, cuts[i - 1]), { isCovered: kind === "covered" }),
        );
      }
      from = cuts[i - 1];
      kind = next;
    }
    return parts;
  }
}

/** For `Blocks` or a closed `Wall`. */
function holds(level: Caster, point: Float64Array): boolean {
  const inCube = level.toCube(vector(), point, 1), [x, y, z] = inCube, { asset } = level;
  if (Math.abs(y) > 1) return false;
  if (!(asset instanceof Grid)) return (asset as Path).holds(inCube);
  const height = asset.at(
    Math.floor((x + 1) / 2 * asset.columns),
    Math.floor((z + 1) / 2 * asset.rows),
  );
  return (y + 1) / 2 * asset.top < height;
}
