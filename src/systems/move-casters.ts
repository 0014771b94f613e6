import type { ShadowComponents } from "../components/types.ts";
import { LARGEST } from "../constants.ts";
import { compose, POSE } from "../geometry/pose.ts";
import { IdList } from "../id-list.ts";
import { BALL, BOUND, PLAIN } from "../scene/casters.ts";
import { ROOT } from "../scene/hierarchy.ts";
import type { Scene } from "../scene/scene.ts";
import { type Changes, MOVED, SHIFTED } from "./changes.ts";
import type { Disturbances } from "./disturbances.ts";
import type { CasterGatherer } from "./gather-casters.ts";
import type { Transforms } from "./transforms.ts";

/**
 * A short cut past `Gatherer.reread` for the commonest change of all: an entity that is one plain
 * shape has only moved. Writing over its caster halves a frame in which everything moves.
 */
export class CasterMover {
  private readonly scene: Scene;
  private readonly Transform: ShadowComponents["Transform"];
  private readonly transforms: Transforms;
  private readonly gatherer: CasterGatherer;
  private readonly disturbances: Disturbances;
  /** Casters whose whole pose has to be written. */
  private readonly turned = new IdList();
  /** Entities that are not plain, or whose numbers raise any doubt. */
  private readonly others = new IdList();

  constructor(
    scene: Scene,
    components: ShadowComponents,
    transforms: Transforms,
    gatherer: CasterGatherer,
    disturbances: Disturbances,
  ) {
    this.scene = scene;
    this.Transform = components.Transform;
    this.transforms = transforms;
    this.gatherer = gatherer;
    this.disturbances = disturbances;
  }

  /** Moves what it can, and returns the other entities that have changed. */
  movePlain({ entities, flags }: Changes): IdList {
    this.disturbances.addMoved(entities, flags);
    this.shift(entities, flags);
    this.turn();
    this.disturbances.addMoved(entities, flags);
    return this.others;
  }

  /** A tuned loop, which moves those whose position alone has changed and sorts out the rest. */
  private shift({ ids, count }: IdList, flags: Uint8Array): void {
    const { casters, hierarchy, version } = this.scene, { x, y, z } = this.Transform;
    const { bounds, poses, traits, changedAt } = casters, hasParents = hierarchy.known.count > 0;
    const others = this.others.clear(), turned = this.turned.clear(count);
    // An import is looked up anew at each use.
    const moved = MOVED | 0, shifted = SHIFTED | 0, plain = PLAIN | 0, ball = BALL | 0;
    const bound = BOUND | 0, pose = POSE | 0, largest = +LARGEST;
    for (let i = 0; i < count; i++) {
      const entity = ids[i], flag = flags[entity], id = casters.firstOf(entity);
      const trait = id < 0 || flag & ~moved ? 0 : traits[id];
      if (!(trait & plain)) {
        others.push(entity);
        continue;
      }
      changedAt[id] = version;
      if (flag !== shifted || (hasParents && hierarchy.nodeAbove(entity) !== ROOT)) {
        turned.ids[turned.count++] = id;
        continue;
      }
      const at = bound * id, cx = bounds[at] = x[entity], cy = bounds[at + 1] = y[entity];
      const cz = bounds[at + 2] = z[entity];
      if (!(trait & ball)) {
        poses[pose * id + 9] = cx;
        poses[pose * id + 10] = cy;
        poses[pose * id + 11] = cz;
      }
      const total = Math.abs(cx) + Math.abs(cy) + Math.abs(cz) + bounds[at + 3];
      if (!(total <= largest)) others.push(entity);
    }
  }

  /** A tuned loop: `Transforms.write` and `CasterGatherer.measure` in one piece. */
  private turn(): void {
    const { casters, hierarchy } = this.scene, { others, gatherer } = this;
    const { x, y, z, qx, qy, qz, qw, sx, sy, sz } = this.Transform, { ids, count } = this.turned;
    const { poses, bounds, halfSizes, traits, entities } = casters;
    const { nodePoses, nodeScales } = this.transforms, hasParents = hierarchy.known.count > 0;
    const root = ROOT | 0, ball = BALL | 0, bound = BOUND | 0, pose = POSE | 0;
    for (let i = 0; i < count; i++) {
      const id = ids[i], entity = entities[id], at = pose * id, to = bound * id;
      const node = hasParents ? hierarchy.nodeAbove(entity) : root;
      if (traits[id] & ball) {
        if (!gatherer.writeBall(id, entity, node)) others.push(entity);
        continue;
      }
      const a = halfSizes[3 * id] * sx[entity], b = halfSizes[3 * id + 1] * sy[entity];
      const c = halfSizes[3 * id + 2] * sz[entity];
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
      // With no parent the axes are at right angles, so their lengths give the bounds.
      bounds[to] = poses[at + 9] = x[entity];
      bounds[to + 1] = poses[at + 10] = y[entity];
      bounds[to + 2] = poses[at + 11] = z[entity];
      bounds[to + 3] = Math.sqrt(a * a + b * b + c * c);
      let isGood = twice > 0 && twice < Infinity && a * b * c !== 0;
      if (node !== root) {
        compose(poses, at, nodePoses, pose * node, poses, at);
        isGood &&= gatherer.measure(id) && nodeScales[node] !== 0;
      }
      if (!(isGood && casters.makesSense(id))) others.push(entity);
    }
  }
}
