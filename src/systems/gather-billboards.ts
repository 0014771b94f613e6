import type { ShadowComponents } from "../components/types.ts";
import { THIN } from "../constants.ts";
import { POSE } from "../geometry/pose.ts";
import { IdList } from "../id-list.ts";
import { type ArtPlane, type Billboard, type Billboards, OUTLINE } from "../scene/billboards.ts";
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
    for (let billboard = this.billboards.firstOf(entity); billboard; billboard = billboard.next) {
      const { plane, figure: { masks } } = billboard;
      billboard.x = pose[9];
      billboard.y = pose[10];
      billboard.z = pose[11];
      if (plane.orientation === "upright") standAlong(plane, pose[0], pose[2]);
      if (plane.isEdgeOn) {
        plane.onEdgeOn?.();
        continue;
      }
      plane.writeToWorld(this.toWorld, billboard);
      const shape = billboard.faceLight ? facingCutout : cutout;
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
    for (let billboard = this.billboards.firstOf(entity); billboard; billboard = billboard.next) {
      billboard.x = billboard.y = billboard.z = NaN;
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
    const { casters } = this.scene, billboard = this.billboards.firstOf(entity)!;
    const { plane, figure: { masks } } = billboard;
    if (billboard.next || plane.orientation !== "billboard") return false;
    billboard.x = this.Transform.x[entity];
    billboard.y = this.Transform.y[entity];
    billboard.z = this.Transform.z[entity];
    plane.writeToWorld(this.toWorld, billboard);
    this.billboards.version++;
    // An entity's chain starts with the caster that was added last.
    let id = casters.firstOf(entity);
    for (let i = masks.length - 1; i >= 0; i--, id = casters.nextOf(id)) {
      if (id === NO_CASTER || !this.writeOver(id, billboard, i)) return false;
    }
    return id === NO_CASTER && masks.length > 0;
  }

  /** False if it has any doubt. */
  private writeOver(id: number, billboard: Billboard, index: number): boolean {
    const { casters, version } = this.scene, { gatherer } = this;
    if (billboard.faceLight !== casters.shapes[id]!.hinged) return false;
    this.writePose(id, billboard, index);
    casters.assets[id] = billboard.figure.masks[index];
    casters.changedAt[id] = version;
    if (!(gatherer.measure(id) && casters.makesSense(id))) return false;
    if (!billboard.faceLight) return true;
    for (let i = 0; i < 3; i++) casters.hinges[HINGE * id + i] = this.toWorld[6 + i];
    gatherer.boundEveryTurn(id);
    return true;
  }

  /** Takes the part of a picture that its mask keeps through its outline and `toWorld`. */
  private writePose(id: number, { figure, plane }: Billboard, index: number): void {
    const { masks, outlines: o } = figure, { normal } = plane;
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
function standAlong({ normal, viewer }: ArtPlane, x: number, z: number): void {
  const side = x * viewer[2] - z * viewer[0] < 0 ? -1 : 1, length = Math.sqrt(x * x + z * z);
  normal[0] = -side * z / length;
  normal[1] = 0;
  normal[2] = side * x / length;
}
