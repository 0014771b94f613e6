import { checkNumber, checkVector, isList } from "../checks.ts";
import { checkRole, ENTITY_ID } from "../components/entity-checks.ts";
import type { Parents } from "../components/parents.ts";
import type { Stores } from "../components/stores.ts";
import type { Vector } from "../geometry/vector.ts";
import type { Settings } from "../options.ts";
import type { Scene } from "../scene/scene.ts";
import { Locator } from "./locator.ts";
import { Sightlines } from "./sightlines.ts";
import { VisibilityPolygon } from "./visibility-polygon.ts";
import { VisibleTargets } from "./visible-targets.ts";

/**
 * The questions that a game asks about sight, with the checks on their arguments. An eye or a lamp that
 * the last run did not have sees nothing.
 */
export class Sight {
  private readonly scene: Scene;
  private readonly stores: Stores;
  private readonly locator: Locator;
  private readonly lines: Sightlines;
  private readonly targets: VisibleTargets;
  private readonly polygon: VisibilityPolygon;

  constructor(scene: Scene, stores: Stores, parents: Parents, settings: Settings) {
    this.scene = scene;
    this.stores = stores;
    this.locator = new Locator(stores, parents);
    this.lines = new Sightlines(scene);
    this.targets = new VisibleTargets(scene, this.lines);
    this.polygon = new VisibilityPolygon(scene, this.lines.probe.mounts, settings);
  }

  canSee(entity: number, target: number | Vector): boolean {
    const { lines } = this, eye = this.scene.eyeOf(entity);
    if (!eye) checkRole("canSee: eye", entity, this.stores.Eye);
    lines.probe.reset();
    if (typeof target !== "number") this.moveToPoint(target);
    else if (!this.moveToEntity(target)) return false;
    if (!eye) return false;
    lines.probe.aimAt(eye);
    return lines.isInField(eye) && lines.isClear(eye);
  }

  visibleFrom(entity: number): Uint32Array {
    const eye = this.scene.eyeOf(entity);
    if (!eye) checkRole("visibleFrom: eye", entity, this.stores.Eye);
    return this.targets.from(eye);
  }

  visibilityPolygon(entity: number): Float32Array {
    const { scene } = this, { Eye, Light } = this.stores, name = "visibilityPolygon: source";
    const source = scene.eyeOf(entity) ?? scene.lightOf(entity);
    if (source?.position[3] === 0) {
      throw new TypeError(
        `${name} must be an eye or a lamp, but ${entity} is a directional light, which has no position`,
      );
    }
    if (
      !source && !Eye.members.has(checkNumber(name, entity, ENTITY_ID)) &&
      !Light.members.has(entity)
    ) {
      throw new TypeError(
        `${name} must be an entity with an Eye or a Light, but ${entity} has neither`,
      );
    }
    return this.polygon.of(source);
  }

  /** False if its parents make no sense. */
  private moveToEntity(target: number): boolean {
    const { locator, lines: { probe }, stores: { Transform } } = this, { position } = locator;
    if (!Transform.members.has(target)) checkRole("canSee: target", target, Transform);
    if (!locator.locate(target, probe.carriers)) return false;
    probe.ignored = target;
    probe.moveTo(position[0], position[1], position[2]);
    return true;
  }

  private moveToPoint(point: Vector): void {
    // `checkVector` makes a copy, so it is only called to throw.
    const isGood = isList(point) && point.length === 3 && Number.isFinite(point[0]) &&
      Number.isFinite(point[1]) && Number.isFinite(point[2]);
    if (!isGood) checkVector("canSee: target", point, 3);
    this.lines.probe.moveTo(point[0], point[1], point[2]);
  }
}
