import type { ShadowComponents } from "../components/types.ts";
import { LARGEST } from "../constants.ts";
import { POSE } from "../geometry/pose.ts";
import { IdList } from "../id-list.ts";
import type { Billboard, Billboards } from "../scene/billboards.ts";
import { BOUND, NO_CASTER } from "../scene/casters.ts";
import { ROOT } from "../scene/hierarchy.ts";
import type { Scene } from "../scene/scene.ts";
import { type Changes, RESHAPED, SHIFTED } from "./changes.ts";
import type { Disturbances } from "./disturbances.ts";
import type { CasterGatherer } from "./gather-casters.ts";

/**
 * A tuned short cut past `Gatherer.reread`, for an entity that is nothing but attached art, and has
 * walked or shown another frame. Its casters are written over where they lie, a third faster.
 */
export class BillboardMover {
  private readonly scene: Scene;
  private readonly Transform: ShadowComponents["Transform"];
  private readonly billboards: Billboards;
  private readonly gatherer: CasterGatherer;
  private readonly others = new IdList();

  constructor(
    scene: Scene,
    components: ShadowComponents,
    billboards: Billboards,
    gatherer: CasterGatherer,
  ) {
    this.scene = scene;
    this.Transform = components.Transform;
    this.billboards = billboards;
    this.gatherer = gatherer;
  }

  /** Moves what it can of the entities, and returns the others. */
  move(entities: IdList, { flags, masks, bits }: Changes, disturbances: Disturbances): IdList {
    if (this.billboards.members.count === 0) return entities;
    const { ids, count } = entities, others = this.others.clear(), { hierarchy } = this.scene;
    const bare = bits.Transform | bits.billboard, otherFlags = ~(SHIFTED | RESHAPED);
    for (let i = 0; i < count; i++) {
      const entity = ids[i];
      const isSimple = masks[entity] === bare && !(flags[entity] & otherFlags) &&
        hierarchy.nodeAbove(entity) === ROOT;
      if (isSimple) disturbances.addCastersOf(entity);
      if (isSimple && this.rewrite(entity)) disturbances.addCastersOf(entity);
      else others.push(entity);
    }
    return others;
  }

  /** False unless the entity has had one caster for each billboard that casts now. */
  private rewrite(entity: number): boolean {
    const { casters } = this.scene, billboards = this.billboards.of(entity);
    let id = casters.firstOf(entity);
    if (id === NO_CASTER) return false;
    // An entity's chain starts with the caster that was added last.
    for (let i = billboards.length - 1; i >= 0; i--) {
      const billboard = billboards[i], { position, mask } = billboard;
      position[0] = this.Transform.x[entity];
      position[1] = this.Transform.y[entity];
      position[2] = this.Transform.z[entity];
      if (!mask) continue;
      if (id === NO_CASTER || !this.write(id, billboard)) return false;
      id = casters.nextOf(id);
    }
    return id === NO_CASTER;
  }

  /** `fitMask` and the move to the entity's position in one piece. False if it has any doubt. */
  private write(id: number, { basis, mask, faceLight, position }: Billboard): boolean {
    const { casters, version } = this.scene, { poses, bounds } = casters, at = POSE * id;
    const { centreX, centreY, halfWidth, halfHeight } = mask!;
    if (faceLight !== casters.shapes[id]!.hinged) return false;
    for (let i = 0; i < 3; i++) {
      const across = basis[i], down = basis[6 + i];
      poses[at + i] = across * halfWidth;
      poses[at + 3 + i] = basis[3 + i];
      poses[at + 6 + i] = down * halfHeight;
      poses[at + 9 + i] = basis[9 + i] + (across * centreX + down * centreY) + position[i];
    }
    casters.assets[id] = mask;
    casters.changedAt[id] = version;
    const hasVolume = this.gatherer.measure(id), to = BOUND * id;
    const total = Math.abs(bounds[to]) + Math.abs(bounds[to + 1]) + Math.abs(bounds[to + 2]) +
      bounds[to + 3];
    if (faceLight) this.gatherer.moveHinge(id, position);
    return hasVolume && total <= LARGEST;
  }
}
