import type { ShadowComponents } from "../components/types.ts";
import { POSE } from "../geometry/pose.ts";
import { IdList } from "../id-list.ts";
import type { Billboard, Billboards } from "../scene/billboards.ts";
import { ART, HINGE, NO_CASTER } from "../scene/casters.ts";
import { ROOT } from "../scene/hierarchy.ts";
import type { Scene } from "../scene/scene.ts";
import { cutout, facingCutout } from "../shapes/cutout.ts";
import { Body } from "../shapes/shape.ts";
import type { Archetype } from "./archetypes.ts";
import { type Changes, RESHAPED, SHIFTED } from "./changes.ts";
import type { Disturbances } from "./disturbances.ts";
import type { CasterGatherer } from "./gather-casters.ts";

/** Adds the casters of attached art to the scene. */
export class BillboardGatherer {
  private readonly scene: Scene;
  private readonly Transform: ShadowComponents["Transform"];
  private readonly billboards: Billboards;
  private readonly gatherer: CasterGatherer;
  private readonly others = new IdList();
  /** The entity's position, with no turn and no scale. */
  private readonly place = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0);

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

  /** False for bad numbers. */
  add(entity: number, archetype: Archetype, pose: Float64Array): boolean {
    const { place, gatherer } = this, body = new Body();
    for (let i = 9; i < POSE; i++) place[i] = pose[i];
    for (const billboard of this.billboards.of(entity)) {
      for (let i = 0; i < 3; i++) billboard.position[i] = pose[9 + i];
      if (!billboard.mask) continue;
      const id = this.scene.casters.nextId(), shape = billboard.faceLight ? facingCutout : cutout;
      this.writePose(id, billboard);
      if (shape.hinged) gatherer.setHinge(id, place, 0);
      body.asset = billboard.mask;
      if (!gatherer.commit(id, entity, archetype, shape, body, false)) return false;
      if (this.scene.casters.traits[id] !== 0) this.scene.casters.traits[id] |= ART;
    }
    return true;
  }

  /** For an entity that is left out. */
  drop(entity: number): void {
    for (const { position } of this.billboards.of(entity)) position.fill(NaN);
  }

  /**
   * A tuned short cut past `Gatherer.reread`, for an entity that is nothing but art, and has walked
   * or shown another frame. Its casters are written over where they lie, a third faster. Returns
   * the other entities.
   */
  move(entities: IdList, { flags, archetypes }: Changes, disturbances: Disturbances): IdList {
    if (this.billboards.members.count === 0) return entities;
    const { ids, count } = entities, others = this.others.clear(), { hierarchy } = this.scene;
    const otherFlags = ~(SHIFTED | RESHAPED);
    for (let i = 0; i < count; i++) {
      const entity = ids[i];
      const isSimple = archetypes.of(entity).isLoneArt && !(flags[entity] & otherFlags) &&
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
      if (id === NO_CASTER || !this.writeOver(id, billboard)) return false;
      id = casters.nextOf(id);
    }
    return id === NO_CASTER;
  }

  /** False if it has any doubt. */
  private writeOver(id: number, billboard: Billboard): boolean {
    const { casters, version } = this.scene, { gatherer } = this;
    if (billboard.faceLight !== casters.shapes[id]!.hinged) return false;
    this.writePose(id, billboard);
    casters.assets[id] = billboard.mask;
    casters.changedAt[id] = version;
    if (!(gatherer.measure(id) && casters.makesSense(id))) return false;
    if (!billboard.faceLight) return true;
    for (let i = 0; i < 3; i++) casters.hinges[HINGE * id + i] = billboard.position[i];
    gatherer.boundEveryTurn(id);
    return true;
  }

  /** The picture's basis, narrowed to the part that the mask keeps, at the entity's position. */
  private writePose(id: number, { basis, mask, position }: Billboard): void {
    const { poses } = this.scene.casters, at = POSE * id;
    const { centreX, centreY, halfWidth, halfHeight } = mask!;
    for (let i = 0; i < 3; i++) {
      const across = basis[i], down = basis[6 + i];
      poses[at + i] = across * halfWidth;
      poses[at + 3 + i] = basis[3 + i];
      poses[at + 6 + i] = down * halfHeight;
      poses[at + 9 + i] = basis[9 + i] + (across * centreX + down * centreY) + position[i];
    }
  }
}
