import { checkVector, isList } from "../checks.ts";
import { checkRole } from "../components/entity-checks.ts";
import { NO_PARENT, type Parents, TWO_PARENTS } from "../components/parents.ts";
import { componentsOf, type Stores } from "../components/stores.ts";
import { transformPoint } from "../geometry/pose.ts";
import { type Vector, vector } from "../geometry/vector.ts";
import { IdList } from "../id-list.ts";
import type { Eye } from "../scene/eye.ts";
import { ROOT } from "../scene/hierarchy.ts";
import type { Scene } from "../scene/scene.ts";
import { Transforms } from "../systems/transforms.ts";
import { Probe } from "./probe.ts";

/** Answers `canSee`. An eye is a carried light to the probe, which stands at the target. */
export class Sight {
  private readonly scene: Scene;
  private readonly stores: Stores;
  private readonly parents: Parents;
  private readonly probe: Probe;
  /** The target and its ancestors, as they are now. The last run may not have known them. */
  private readonly lineage = new IdList();
  private readonly place = vector();
  private readonly transforms: Transforms;

  constructor(scene: Scene, stores: Stores, parents: Parents) {
    this.scene = scene;
    this.stores = stores;
    this.parents = parents;
    this.probe = new Probe(scene);
    this.transforms = new Transforms(componentsOf(stores).Transform);
  }

  canSee(entity: number, target: number | Vector): boolean {
    const { probe, scene } = this, { ray } = probe, eye = scene.eyeOf(entity);
    if (!eye) checkRole("canSee: eye", entity, this.stores.Eye);
    this.lineage.count = 0;
    probe.ignored = typeof target === "number" ? target : 0;
    const place = typeof target === "number" ? this.locate(target) : checkPoint(target);
    if (!eye || !place) return false;
    probe.moveTo(place[0], place[1], place[2]);
    probe.aimAt(eye);
    if (!this.isInField(eye)) return false;
    for (const receiver of scene.endlessReceivers) {
      if (probe.isBehind(receiver, eye) && probe.heeds(receiver.panel, eye)) return false;
    }
    const tree = scene.tree();
    tree.startWalk();
    for (let id = tree.nextItem(ray); id >= 0; id = tree.nextItem(ray)) {
      if (probe.isHiddenBy(id, eye) && !this.carriesTarget(id)) return false;
    }
    return true;
  }

  private isInField({ range, cosAngle, axis, allowance }: Eye): boolean {
    const { dx, dy, dz } = this.probe.ray, level = dx * dx + dz * dz;
    if (!(level + dy * dy <= (range + allowance) ** 2)) return false;
    return cosAngle < -1 ||
      2 * allowance - dx * axis[0] - dz * axis[2] >= cosAngle * Math.sqrt(level);
  }

  private carriesTarget(id: number): boolean {
    const { ids, count } = this.lineage, { casters } = this.scene;
    for (let i = 1; i < count; i++) {
      if (ids[i] === casters.entities[id]) return casters.isBody(id);
    }
    return false;
  }

  /** An entity's present position in the world; nothing if its parents make no sense. */
  private locate(target: number): Vector | undefined {
    const { place, lineage, parents } = this, { Transform } = this.stores;
    const { members, columns: { x, y, z } } = Transform;
    if (!members.has(target)) checkRole("canSee: target", target, Transform);
    place[0] = x[target];
    place[1] = y[target];
    place[2] = z[target];
    lineage.push(target);
    for (let next = parents.of(target); next !== NO_PARENT; next = parents.of(next)) {
      if (next === TWO_PARENTS || lineage.count > parents.children.count) return undefined;
      lineage.push(next);
      if (!members.has(next)) continue;
      const pose = this.transforms.poseOf(next, ROOT);
      if (!pose) return undefined;
      transformPoint(place, pose, place);
    }
    return place;
  }
}

/** `checkVector` with no copy. */
function checkPoint(point: Vector): Vector {
  const isGood = isList(point) && point.length === 3 && Number.isFinite(point[0]) &&
    Number.isFinite(point[1]) && Number.isFinite(point[2]);
  return isGood ? point : checkVector("canSee: target", point, 3);
}
