import { NO_PARENT, type Parents, TWO_PARENTS } from "../components/parents.ts";
import { componentsOf, type Stores } from "../components/stores.ts";
import type { ShadowComponents } from "../components/types.ts";
import { transformPoint } from "../geometry/pose.ts";
import { vector } from "../geometry/vector.ts";
import type { IdList } from "../id-list.ts";
import { ROOT } from "../scene/hierarchy.ts";
import { Transforms } from "../systems/transforms.ts";

/** Finds where eyes look for an entity right now. The last run may not have known it at all. */
export class Locator {
  readonly position: Float64Array = vector();
  private readonly stores: Stores;
  private readonly Transform: ShadowComponents["Transform"];
  private readonly SightTarget: ShadowComponents["SightTarget"];
  private readonly parents: Parents;
  private readonly transforms: Transforms;

  constructor(stores: Stores, parents: Parents) {
    const { Transform, SightTarget } = componentsOf(stores);
    this.stores = stores;
    this.Transform = Transform;
    this.SightTarget = SightTarget;
    this.parents = parents;
    this.transforms = new Transforms(Transform);
  }

  /** For an entity with a `Transform`. It adds to `ancestors`, and is false if they make no sense. */
  locate(entity: number, ancestors: IdList): boolean {
    const { position, Transform } = this;
    position[0] = Transform.x[entity];
    position[1] = Transform.y[entity];
    position[2] = Transform.z[entity];
    if (this.parents.children.has(entity) && !this.climbFrom(entity, ancestors)) return false;
    if (this.stores.SightTarget.members.has(entity)) position[1] += this.SightTarget.y[entity];
    return true;
  }

  private climbFrom(entity: number, ancestors: IdList): boolean {
    const { position, parents } = this, { members } = this.stores.Transform;
    for (let next = parents.of(entity); next !== NO_PARENT; next = parents.of(next)) {
      if (next === TWO_PARENTS || ancestors.count >= parents.children.count) return false;
      ancestors.push(next);
      if (!members.has(next)) continue;
      const pose = this.transforms.poseOf(next, ROOT);
      if (!pose) return false;
      transformPoint(position, pose, position);
    }
    return true;
  }
}
