import type { ShadowComponents } from "../components/types.ts";
import { LARGEST } from "../constants.ts";
import { compose, POSE } from "../geometry/pose.ts";
import { IdList } from "../id-list.ts";
import { BALL, BOUND, NO_CASTER } from "../scene/casters.ts";
import { ROOT } from "../scene/hierarchy.ts";
import type { Scene } from "../scene/scene.ts";
import { type Changes, MOVED, SHIFTED } from "./changes.ts";
import type { Disturbances } from "./disturbances.ts";
import type { CasterGatherer, ShapeColumns } from "./gather-casters.ts";
import type { Transforms } from "./transforms.ts";

/**
 * A tuned short cut past `Gatherer.reread`, for the commonest change of all: an entity that is one
 * plain shape has only moved. Its caster is written over where it lies, several times as fast.
 */
export class CasterMover {
  private readonly scene: Scene;
  private readonly Transform: ShadowComponents["Transform"];
  private readonly transforms: Transforms;
  private readonly gatherer: CasterGatherer;
  /** An entity with one of these bits is more than a shape. */
  private readonly otherBits: number;
  private readonly others = new IdList();

  constructor(
    scene: Scene,
    components: ShadowComponents,
    transforms: Transforms,
    gatherer: CasterGatherer,
    otherBits: number,
  ) {
    this.scene = scene;
    this.Transform = components.Transform;
    this.transforms = transforms;
    this.gatherer = gatherer;
    this.otherBits = otherBits;
  }

  /** Moves what it can, and returns the other entities that have changed. */
  moveSimple({ entities, flags, masks }: Changes, disturbances: Disturbances): IdList {
    const { scene, gatherer, otherBits } = this, { casters, hierarchy, version } = scene;
    const { bounds, poses, traits, changedAt } = casters, { x, y, z } = this.Transform;
    const { ids, count } = entities, others = this.others.clear();
    // An import is looked up anew at each use.
    const moved = MOVED | 0, shifted = SHIFTED | 0, ball = BALL | 0, largest = +LARGEST;
    const bound = BOUND | 0, pose = POSE | 0, root = ROOT | 0, none = NO_CASTER | 0;
    const hasParents = hierarchy.known.count > 0;
    for (let i = 0; i < count; i++) {
      const entity = ids[i], flag = flags[entity], mask = masks[entity];
      const id = flag & ~moved || mask & otherBits ? none : casters.firstOf(entity);
      const columns = id === none ? undefined : gatherer.sizedShapeOf(mask);
      if (columns === undefined) {
        others.push(entity);
        continue;
      }
      const node = hasParents ? hierarchy.nodeAbove(entity) : root, at = bound * id;
      const isBall = (traits[id] & ball) !== 0, isPlaced = !disturbances.isEverywhere;
      if (isPlaced) disturbances.addCastersOf(entity);
      let isGood: boolean;
      if (flag === shifted && node === root) {
        const cx = bounds[at] = x[entity], cy = bounds[at + 1] = y[entity];
        const cz = bounds[at + 2] = z[entity];
        if (!isBall) {
          poses[pose * id + 9] = cx;
          poses[pose * id + 10] = cy;
          poses[pose * id + 11] = cz;
        }
        isGood = Math.abs(cx) + Math.abs(cy) + Math.abs(cz) + bounds[at + 3] <= largest;
      } else if (isBall) isGood = gatherer.writeBall(id, entity, node);
      else isGood = this.writePose(id, entity, node, columns);
      changedAt[id] = version;
      if (!isGood) others.push(entity);
      else if (isPlaced) disturbances.addCastersOf(entity);
    }
    return others;
  }

  /** `Transforms.write` and `CasterGatherer.measure` in one piece. False if it has any doubt. */
  private writePose(id: number, entity: number, node: number, columns: ShapeColumns): boolean {
    const { x, y, z, qx, qy, qz, qw, sx, sy, sz } = this.Transform;
    const { poses, bounds } = this.scene.casters, at = POSE * id;
    const a = columns.widths[entity] * columns.toX * sx[entity];
    const b = columns.heights[entity] * columns.toY * sy[entity];
    const c = columns.depths[entity] * columns.toZ * sz[entity];
    const rx = qx[entity], ry = qy[entity], rz = qz[entity], rw = qw[entity];
    const twice = 2 / (rx * rx + ry * ry + rz * rz + rw * rw);
    const x2 = rx * twice, y2 = ry * twice, z2 = rz * twice;
    const xx = rx * x2, yy = ry * y2, zz = rz * z2, xy = rx * y2, xz = rx * z2, yz = ry * z2;
    const wx = rw * x2, wy = rw * y2, wz = rw * z2;
    poses[at] = (1 - yy - zz) * a;
    poses[at + 1] = (xy + wz) * a;
    poses[at + 2] = (xz - wy) * a;
    poses[at + 3] = (xy - wz) * b;
    poses[at + 4] = (1 - xx - zz) * b;
    poses[at + 5] = (yz + wx) * b;
    poses[at + 6] = (xz + wy) * c;
    poses[at + 7] = (yz - wx) * c;
    poses[at + 8] = (1 - xx - yy) * c;
    const cx = poses[at + 9] = x[entity], cy = poses[at + 10] = y[entity];
    const cz = poses[at + 11] = z[entity], to = BOUND * id;
    // A sphere that has become round again has to become a ball.
    if (!(twice > 0 && twice < Infinity) || a * b * c === 0 || columns.isSphere) return false;
    if (node === ROOT) {
      // The axes are at right angles, so their lengths give the bounds.
      bounds[to] = cx;
      bounds[to + 1] = cy;
      bounds[to + 2] = cz;
      const radius = bounds[to + 3] = Math.sqrt(a * a + b * b + c * c);
      return Math.abs(cx) + Math.abs(cy) + Math.abs(cz) + radius <= LARGEST;
    }
    compose(poses, at, this.transforms.nodePoses, POSE * node, poses, at);
    return this.gatherer.measure(id) && this.transforms.nodeScales[node] !== 0 &&
      Math.abs(bounds[to]) + Math.abs(bounds[to + 1]) + Math.abs(bounds[to + 2]) + bounds[to + 3] <=
        LARGEST;
  }
}
