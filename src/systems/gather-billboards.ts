import type { ShadowComponents } from "../components/types.ts";
import { THIN } from "../constants.ts";
import { POSE } from "../geometry/pose.ts";
import { IdList } from "../id-list.ts";
import { type Billboard, type Billboards, OUTLINE } from "../scene/billboards.ts";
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
  private readonly toWorld = new Float64Array(9);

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
    const { place, gatherer } = this, { casters } = this.scene, body = new Body();
    this.billboards.version++;
    for (let i = 9; i < POSE; i++) place[i] = pose[i];
    for (const billboard of this.billboards.of(entity)) {
      for (let i = 0; i < 3; i++) billboard.position[i] = pose[9 + i];
      if (billboard.orientation === "upright") standAlong(billboard, pose[0], pose[2]);
      if (!billboard.writeToWorld(this.toWorld)) {
        billboard.onEdgeOn?.();
        continue;
      }
      const { masks } = billboard, shape = billboard.faceLight ? facingCutout : cutout;
      for (let i = 0; i < masks.length; i++) {
        const id = casters.nextId();
        this.writePose(id, billboard, i);
        if (shape.hinged) gatherer.setHinge(id, place, 0);
        body.asset = masks[i];
        if (!gatherer.commit(id, entity, archetype, shape, body, false)) return false;
        if (casters.traits[id] !== 0) casters.traits[id] |= ART;
      }
    }
    return true;
  }

  /** For an entity that is left out. */
  drop(entity: number): void {
    for (const { position } of this.billboards.of(entity)) {
      position.fill(NaN);
      this.billboards.version++;
    }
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

  /** False unless the entity has one billboard, and has had a caster for each of its masks. */
  private rewrite(entity: number): boolean {
    const { casters } = this.scene,
      billboards = this.billboards.of(entity),
      billboard = billboards[0];
    if (billboards.length > 1 || billboard.orientation !== "billboard") return false;
    billboard.position[0] = this.Transform.x[entity];
    billboard.position[1] = this.Transform.y[entity];
    billboard.position[2] = this.Transform.z[entity];
    billboard.writeToWorld(this.toWorld);
    this.billboards.version++;
    // An entity's chain starts with the caster that was added last.
    let id = casters.firstOf(entity);
    for (let i = billboard.masks.length - 1; i >= 0; i--, id = casters.nextOf(id)) {
      if (id === NO_CASTER || !this.writeOver(id, billboard, i)) return false;
    }
    return id === NO_CASTER && billboard.masks.length > 0;
  }

  /** False if it has any doubt. */
  private writeOver(id: number, billboard: Billboard, index: number): boolean {
    const { casters, version } = this.scene, { gatherer } = this;
    if (billboard.faceLight !== casters.shapes[id]!.hinged) return false;
    this.writePose(id, billboard, index);
    casters.assets[id] = billboard.masks[index];
    casters.changedAt[id] = version;
    if (!(gatherer.measure(id) && casters.makesSense(id))) return false;
    if (!billboard.faceLight) return true;
    for (let i = 0; i < 3; i++) casters.hinges[HINGE * id + i] = billboard.position[i];
    gatherer.boundEveryTurn(id);
    return true;
  }

  /** Takes the part of a picture that its mask keeps through its outline and `toWorld`. */
  private writePose(id: number, { masks, outlines: o, normal }: Billboard, index: number): void {
    const { poses } = this.scene.casters, { toWorld: m } = this, at = POSE * id;
    const { centreX, centreY, halfWidth, halfHeight } = masks[index], from = OUTLINE * index;
    let width = 0;
    for (let i = 0; i < 3; i++) {
      const across = m[i] * o[from] + m[3 + i] * o[from + 1];
      const down = m[i] * o[from + 2] + m[3 + i] * o[from + 3];
      const corner = m[i] * o[from + 4] + m[3 + i] * o[from + 5];
      poses[at + i] = across * halfWidth;
      poses[at + 6 + i] = down * halfHeight;
      poses[at + 9 + i] = corner + (across * centreX + down * centreY) + m[6 + i];
      width += Math.abs(across);
    }
    for (let i = 0; i < 3; i++) poses[at + 3 + i] = THIN * width * normal[i];
  }
}

/** Turns upright art's plane to hold a horizontal direction, with its normal on the camera's side. */
function standAlong({ normal, viewer }: Billboard, x: number, z: number): void {
  const side = x * viewer[2] - z * viewer[0] < 0 ? -1 : 1, length = Math.sqrt(x * x + z * z);
  normal[0] = -side * z / length;
  normal[1] = 0;
  normal[2] = side * x / length;
}
