import { checkNumber, checkVector, isList } from "../checks.ts";
import { checkRole, ENTITY_ID } from "../components/entity-checks.ts";
import type { Parents } from "../components/parents.ts";
import type { Stores } from "../components/stores.ts";
import type { Ray } from "../geometry/ray.ts";
import type { Vector } from "../geometry/vector.ts";
import { IdList } from "../id-list.ts";
import type { Settings } from "../options.ts";
import type { Scene } from "../scene/scene.ts";
import { Locator } from "./locator.ts";
import { Prefixes } from "./prefixes.ts";
import { Sightlines } from "./sightlines.ts";
import { TargetIndex } from "./target-index.ts";
import { VisibilityPolygon } from "./visibility-polygon.ts";

/**
 * The questions that a game asks about sight, with the checks on their arguments. An eye or a lamp
 * that the last run did not have sees nothing.
 */
export class Sight {
  private readonly scene: Scene;
  private readonly stores: Stores;
  private readonly locator: Locator;
  private readonly lines: Sightlines;
  private readonly targets: TargetIndex;
  private readonly near = new IdList();
  private readonly seen = new Prefixes(new Uint32Array(0));
  private readonly polygon: VisibilityPolygon;

  constructor(scene: Scene, stores: Stores, parents: Parents, settings: Settings) {
    this.scene = scene;
    this.stores = stores;
    this.locator = new Locator(stores, parents);
    this.lines = new Sightlines(scene);
    this.targets = new TargetIndex(scene);
    this.polygon = new VisibilityPolygon(scene, this.lines.probe.mounts, settings);
  }

  canSee(entity: number, target: number | Vector): boolean {
    const { lines, locator, stores } = this, { probe } = lines, hasEye = lines.lookFrom(entity);
    if (!hasEye) checkRole("canSee: eye", entity, stores.Eye);
    probe.carried = probe.carriers.count = 0;
    if (typeof target !== "number") moveTo(probe.ray, target);
    else if (!locator.locate(target, probe.ray, probe.carriers)) return false;
    return hasEye && lines.sees(typeof target === "number" ? target : 0);
  }

  visibleFrom(entity: number): Uint32Array {
    const { scene, lines, targets, seen } = this, { probe } = lines, eye = scene.eyeOf(entity);
    if (!eye) {
      checkRole("visibleFrom: eye", entity, this.stores.Eye);
      return seen.take(0);
    }
    const { ids, count } = targets.findNear(eye, this.near);
    const { entities, positions } = targets;
    const out = seen.reserve(count), parent = scene.hierarchy.parentOf(entity);
    let length = 0;
    lines.lookFrom(entity);
    probe.carriers.count = 0;
    for (let i = 0; i < count; i++) {
      const target = probe.carried = entities[ids[i]];
      if (target === entity || (parent !== 0 && scene.hierarchy.isUnder(parent, target))) continue;
      probe.moveTo(positions[3 * ids[i]], positions[3 * ids[i] + 1], positions[3 * ids[i] + 2]);
      if (lines.sees(target)) out[length++] = target;
    }
    return seen.take(length);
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
}

function moveTo(ray: Ray, point: Vector): void {
  // `checkVector` makes a copy, so it is only called to throw.
  const isGood = isList(point) && point.length === 3 && Number.isFinite(point[0]) &&
    Number.isFinite(point[1]) && Number.isFinite(point[2]);
  if (!isGood) checkVector("canSee: target", point, 3);
  ray.ox = point[0];
  ray.oy = point[1];
  ray.oz = point[2];
}
