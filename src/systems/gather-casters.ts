import type { Assets } from "../assets/assets.ts";
import type { ShadowComponents } from "../components/types.ts";
import { ALL_GROUPS, LARGEST, THIN } from "../constants.ts";
import { compose, POSE } from "../geometry/pose.ts";
import { grow, type NumberArray } from "../grow.ts";
import {
  BALL,
  BOUND,
  ENDLESS_PANEL,
  HINGE,
  NO_CASTER,
  PANEL,
  PLAIN,
  SCENERY,
  STRUCTURE,
  TRANSLUCENT,
} from "../scene/casters.ts";
import { ROOT } from "../scene/hierarchy.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Scene } from "../scene/scene.ts";
import { box } from "../shapes/box.ts";
import { panel } from "../shapes/panel.ts";
import { type Body, Fit, type Shape } from "../shapes/shape.ts";
import { sphere } from "../shapes/sphere.ts";
import type { Archetype } from "./archetypes.ts";
import type { Transforms } from "./transforms.ts";

/** Adds an entity's casters to the scene. Each `add` says false if the numbers make no sense. */
export class CasterGatherer {
  private readonly scene: Scene;
  private readonly components: ShadowComponents;
  private readonly transforms: Transforms;
  private readonly fit: Fit;

  constructor(scene: Scene, assets: Assets, components: ShadowComponents, transforms: Transforms) {
    this.scene = scene;
    this.components = components;
    this.transforms = transforms;
    this.fit = new Fit(assets);
  }

  /** Lets go of the last asset, which the game may free. */
  endRun(): void {
    this.fit.asset = undefined;
  }

  groupsOf(entity: number, { has }: Archetype): number {
    return has.ShadowGroups ? this.components.ShadowGroups.bits[entity] | 0 : ALL_GROUPS;
  }

  addShapes(entity: number, archetype: Archetype, node: number): boolean {
    const traits = archetype.has.Scenery ? SCENERY : 0;
    for (const kind of archetype.shapes) {
      if (kind === sphere && this.writeBall(this.scene.casters.nextId(), entity, node)) {
        this.keep(entity, archetype, sphere, traits | BALL | (archetype.isLoneShape ? PLAIN : 0));
      } else if (!this.addShape(entity, archetype, node, kind, traits)) return false;
    }
    return true;
  }

  /** Takes the entity's `Fade.alpha` again. */
  fade(entity: number): void {
    const { casters } = this.scene;
    for (let id = casters.firstOf(entity); id !== NO_CASTER; id = casters.nextOf(id)) {
      casters.alphas[id] = this.components.Fade.alpha[entity];
    }
  }

  /** An endless side gets one unit's length here; it is stretched as far as a shadow needs. */
  addPanel(receiver: Receiver, archetype: Archetype): void {
    const { entity, origin, axisX, axisZ, normal, halfWidth, halfDepth, area } = receiver;
    const { casters } = this.scene, id = receiver.panel = casters.nextId();
    const { poses } = casters, at = POSE * id;
    const width = halfWidth < Infinity ? halfWidth : 1;
    const depth = halfDepth < Infinity ? halfDepth : 1;
    const thickness = THIN * width * Math.sqrt(axisX[0] ** 2 + axisX[1] ** 2 + axisX[2] ** 2);
    for (let i = 0; i < 3; i++) {
      poses[at + i] = axisX[i] * width;
      poses[at + 3 + i] = normal[i] * thickness;
      poses[at + 6 + i] = axisZ[i] * depth;
      poses[at + 9 + i] = origin[i];
    }
    this.measure(id);
    const traits = (area === Infinity ? ENDLESS_PANEL : 0) | (archetype.has.Scenery ? SCENERY : 0);
    this.keep(entity, archetype, panel, PANEL | traits);
    casters.setReceiver(id, receiver);
  }

  /** A round sphere needs no rotation and no pose. It writes nothing if it has any doubt. */
  writeBall(id: number, entity: number, node: number): boolean {
    const { x, y, z, qx, qy, qz, qw, sx, sy, sz } = this.components.Transform, scale = sx[entity];
    let cx = x[entity], cy = y[entity], cz = z[entity];
    let radius = this.components.Sphere.radius[entity] * Math.abs(scale);
    if (node !== ROOT) {
      const { nodePoses: m, nodeScales } = this.transforms;
      const at = POSE * node, lx = cx, ly = cy, lz = cz;
      cx = m[at] * lx + m[at + 3] * ly + m[at + 6] * lz + m[at + 9];
      cy = m[at + 1] * lx + m[at + 4] * ly + m[at + 7] * lz + m[at + 10];
      cz = m[at + 2] * lx + m[at + 5] * ly + m[at + 8] * lz + m[at + 11];
      radius *= nodeScales[node];
    }
    const turn = qx[entity] ** 2 + qy[entity] ** 2 + qz[entity] ** 2 + qw[entity] ** 2;
    const total = Math.abs(cx) + Math.abs(cy) + Math.abs(cz) + radius + turn;
    const isRound = sy[entity] === scale && sz[entity] === scale;
    if (!(isRound && radius > 0 && turn > 0 && total <= LARGEST)) return false;
    const { bounds } = this.scene.casters, at = BOUND * id;
    bounds[at] = cx;
    bounds[at + 1] = cy;
    bounds[at + 2] = cz;
    bounds[at + 3] = radius;
    return true;
  }

  private addShape(
    entity: number,
    archetype: Archetype,
    node: number,
    kind: Shape,
    traits: number,
  ): boolean {
    const { fit, transforms } = this, { casters } = this.scene, id = casters.nextId();
    const { poses } = casters, at = POSE * id;
    fit.usesBasis = false;
    fit.asset = undefined;
    fit.detail = 0;
    const shape = kind.sizes
      ? this.fitSizes(entity, kind)
      : kind.fit!(this.components, entity, fit);
    transforms.write(poses, at, entity, node, fit.halfSizes);
    if (shape.hinged) this.setHinge(id, poses, at);
    if (fit.usesBasis) compose(poses, at, poses, at, fit.basis, 0);
    if (!this.commit(id, entity, archetype, shape, fit, transforms.isFlattened(entity, node))) {
      return false;
    }
    if (casters.traits[id] === 0) return true;
    // A stretched sphere may become a ball by a change of scale alone.
    const isPlain = archetype.isLoneShape && !fit.usesBasis && kind !== sphere;
    casters.traits[id] |= traits | (isPlain ? PLAIN : 0);
    for (let i = 0; i < 3; i++) casters.halfSizes[3 * id + i] = fit.halfSizes[i];
    return true;
  }

  private fitSizes(entity: number, kind: Shape): Shape {
    const { fields, factors, variant } = kind.sizes!;
    const columns: Record<string, NumberArray> = this.components[kind.component!];
    for (let i = 0; i < 3; i++) {
      const size = columns[fields[i]][entity];
      this.fit.halfSizes[i] = size >= 0 ? size * factors[i] : NaN;
    }
    return variant && columns[variant.flag][entity] !== 0 ? variant.shape : kind;
  }

  /** Keeps the pose that was just written, unless it is empty or makes no sense. */
  commit(
    id: number,
    entity: number,
    archetype: Archetype,
    shape: Shape,
    body: Body,
    flat: boolean,
  ): boolean {
    const { casters } = this.scene, hasVolume = this.measure(id);
    if (!casters.makesSense(id)) return false;
    if (!hasVolume || flat) return true;
    if (shape.hinged) this.boundEveryTurn(id);
    casters.details[id] = body.detail;
    casters.assets[id] = body.asset;
    this.keep(entity, archetype, shape, 0);
    return true;
  }

  private keep(entity: number, archetype: Archetype, shape: Shape, traits: number): void {
    const { casters, version } = this.scene, { has } = archetype, id = casters.nextId();
    if (shape.isLevel || shape === box || shape === panel) traits |= STRUCTURE;
    if (has.Translucent && shape !== panel) traits |= this.writeTransmittance(id, entity);
    casters.alphas[id] = has.Fade ? this.components.Fade.alpha[entity] : 1;
    casters.add(entity, shape, traits, this.groupsOf(entity, archetype), version);
  }

  /** Returns the trait, or 0 for what lets nothing through. */
  private writeTransmittance(id: number, entity: number): number {
    const { casters } = this.scene, { r, g, b } = this.components.Translucent;
    const out = casters.transmittances = grow(casters.transmittances, 3 * id + 3);
    out[3 * id] = r[entity];
    out[3 * id + 1] = g[entity];
    out[3 * id + 2] = b[entity];
    return r[entity] + g[entity] + b[entity] > 0 ? TRANSLUCENT : 0;
  }

  /** Bounds a pose, and says whether it has a volume. */
  measure(id: number): boolean {
    const { poses, bounds } = this.scene.casters, at = POSE * id;
    const ax = poses[at], ay = poses[at + 1], az = poses[at + 2];
    const bx = poses[at + 3], by = poses[at + 4], bz = poses[at + 5];
    const cx = poses[at + 6], cy = poses[at + 7], cz = poses[at + 8];
    // No corner ±a ±b ±c of the cube is further out than this.
    const shear = Math.abs(ax * bx + ay * by + az * bz) + Math.abs(ax * cx + ay * cy + az * cz) +
      Math.abs(bx * cx + by * cy + bz * cz);
    const squares = ax * ax + ay * ay + az * az + bx * bx + by * by + bz * bz + cx * cx + cy * cy +
      cz * cz;
    bounds[BOUND * id] = poses[at + 9];
    bounds[BOUND * id + 1] = poses[at + 10];
    bounds[BOUND * id + 2] = poses[at + 11];
    bounds[BOUND * id + 3] = Math.sqrt(squares + 2 * shear);
    return ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx) !== 0;
  }

  /** The caster turns about the y axis of this pose. */
  setHinge(id: number, pose: Float64Array, at: number): void {
    const { casters } = this.scene, hinge = HINGE * id;
    const hinges = casters.hinges = grow(casters.hinges, hinge + HINGE);
    const length = Math.sqrt(pose[at + 3] ** 2 + pose[at + 4] ** 2 + pose[at + 5] ** 2);
    for (let i = 0; i < 3; i++) {
      hinges[hinge + i] = pose[at + 9 + i];
      hinges[hinge + 3 + i] = pose[at + 3 + i] / length;
    }
  }

  /** Moves the caster's bounds onto its hinge, and widens them by as much. */
  boundEveryTurn(id: number): void {
    const { bounds, hinges } = this.scene.casters, at = BOUND * id, hinge = HINGE * id;
    let along = 0, squared = 0;
    for (let i = 0; i < 3; i++) {
      along += (bounds[at + i] - hinges[hinge + i]) * hinges[hinge + 3 + i];
    }
    for (let i = 0; i < 3; i++) {
      const onHinge = hinges[hinge + i] + along * hinges[hinge + 3 + i];
      squared += (bounds[at + i] - onHinge) ** 2;
      bounds[at + i] = onHinge;
    }
    bounds[at + 3] += Math.sqrt(squared);
  }
}
