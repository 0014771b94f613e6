import { checkRole } from "../components/entity-checks.ts";
import type { EntitySet } from "../components/entity-set.ts";
import { NO_PARENT, type Parents, TWO_PARENTS } from "../components/parents.ts";
import { componentsOf, type Stores } from "../components/stores.ts";
import type { ShadowComponents } from "../components/types.ts";
import { LARGEST } from "../constants.ts";
import type { Ray } from "../geometry/ray.ts";
import type { IdList } from "../id-list.ts";

/**
 * Finds where eyes look for `canSee`'s target right now. The last run may not have known it at all.
 */
export class Locator {
  private readonly stores: Stores;
  private readonly parents: Parents;
  private readonly Transform: ShadowComponents["Transform"];
  private readonly SightTarget: ShadowComponents["SightTarget"];
  // The entities with a `Transform`, a parent and a `SightTarget`.
  private readonly placed: EntitySet;
  private readonly children: EntitySet;
  private readonly marked: EntitySet;

  constructor(stores: Stores, parents: Parents) {
    const { Transform, SightTarget } = componentsOf(stores);
    this.stores = stores;
    this.parents = parents;
    this.Transform = Transform;
    this.SightTarget = SightTarget;
    this.placed = stores.Transform.members;
    this.children = parents.children;
    this.marked = stores.SightTarget.members;
  }

  /**
   * Moves the ray's origin there, and adds to `ancestors`. False if its parents or numbers make no
   * sense.
   */
  locate(entity: number, ray: Ray, ancestors: IdList): boolean {
    const { Transform } = this;
    if (!this.placed.has(entity)) checkRole("canSee: target", entity, this.stores.Transform);
    ray.ox = Transform.x[entity];
    ray.oy = Transform.y[entity];
    ray.oz = Transform.z[entity];
    if (this.children.has(entity) && !this.climbFrom(entity, ray, ancestors)) return false;
    if (this.marked.has(entity)) ray.oy += this.SightTarget.y[entity];
    return Math.abs(ray.ox) + Math.abs(ray.oy) + Math.abs(ray.oz) <= LARGEST;
  }

  private climbFrom(entity: number, ray: Ray, ancestors: IdList): boolean {
    const { parents } = this;
    for (let next = parents.of(entity); next !== NO_PARENT; next = parents.of(next)) {
      if (next === TWO_PARENTS || ancestors.count >= this.children.count) return false;
      ancestors.push(next);
      if (this.placed.has(next)) this.leave(next, ray);
    }
    return true;
  }

  /** Takes the origin from an entity's space to its parent's. One point needs no whole pose. */
  private leave(entity: number, ray: Ray): void {
    const { Transform } = this, qx = Transform.qx[entity], qy = Transform.qy[entity];
    const qz = Transform.qz[entity], qw = Transform.qw[entity];
    const x = ray.ox * Transform.sx[entity];
    const y = ray.oy * Transform.sy[entity];
    const z = ray.oz * Transform.sz[entity];
    // The quaternion (q, w) turns v into v + w·t + q × t, where t = 2·(q × v) over its squared
    // length.
    const twice = 2 / (qx * qx + qy * qy + qz * qz + qw * qw);
    const tx = twice * (qy * z - qz * y);
    const ty = twice * (qz * x - qx * z);
    const tz = twice * (qx * y - qy * x);
    ray.ox = Transform.x[entity] + x + qw * tx + qy * tz - qz * ty;
    ray.oy = Transform.y[entity] + y + qw * ty + qz * tx - qx * tz;
    ray.oz = Transform.z[entity] + z + qw * tz + qx * ty - qy * tx;
  }
}
