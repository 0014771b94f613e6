import type { Assets } from "../assets/assets.ts";
import type { EntitySet } from "../components/entity-set.ts";
import type { ShadowComponents } from "../components/types.ts";
import { LARGEST, THIN } from "../constants.ts";
import { compose, POSE } from "../geometry/pose.ts";
import type { NumberArray } from "../grow.ts";
import type { Billboards } from "../scene/billboards.ts";
import { BOUND, type Casters } from "../scene/casters.ts";
import { ROOT } from "../scene/hierarchy.ts";
import type { Receiver } from "../scene/receiver.ts";
import { fitMask } from "../shapes/cutout.ts";
import { panel } from "../shapes/panel.ts";
import { Fit, type Shape, type Sizes } from "../shapes/shape.ts";
import { Group } from "./roster.ts";
import type { Transforms } from "./transforms.ts";

/** Fills the casters' table from the components. */
export class CasterGatherer {
  private readonly casters: Casters;
  private readonly components: ShadowComponents;
  private readonly transforms: Transforms;
  private readonly skipped: EntitySet;
  private readonly fit: Fit;
  private readonly unevenSpheres = new Group();

  constructor(
    casters: Casters,
    components: ShadowComponents,
    assets: Assets,
    transforms: Transforms,
    skipped: EntitySet,
  ) {
    this.casters = casters;
    this.components = components;
    this.transforms = transforms;
    this.skipped = skipped;
    this.fit = new Fit(assets);
  }

  /**
   * Starts the table with the round spheres, and returns the others. A tuned loop: such a sphere
   * needs no rotation and no pose. Whatever it doubts goes the general way.
   */
  startWithBalls({ entities, nodes, count }: Group): Group {
    const { casters, unevenSpheres: others } = this, { nodePoses, nodeScales } = this.transforms;
    casters.count = casters.ballCount = 0;
    casters.reserveBalls(count);
    others.reset(count);
    const { x, y, z, qx, qy, qz, qw, sx, sy, sz } = this.components.Transform;
    const radii = this.components.Sphere.radius, { bounds, entities: owners } = casters;
    const { hasNodes } = this.transforms;
    owners.set(entities.subarray(0, count));
    let slot = 0;
    for (let i = 0; i < count; i++) {
      const entity = entities[i], node = hasNodes ? nodes[i] : ROOT, scale = sx[entity];
      let cx = x[entity], cy = y[entity], cz = z[entity], radius = radii[entity] * Math.abs(scale);
      if (node !== ROOT) {
        const at = POSE * node, lx = cx, ly = cy, lz = cz;
        cx = nodePoses[at] * lx + nodePoses[at + 3] * ly + nodePoses[at + 6] * lz +
          nodePoses[at + 9];
        cy = nodePoses[at + 1] * lx + nodePoses[at + 4] * ly + nodePoses[at + 7] * lz +
          nodePoses[at + 10];
        cz = nodePoses[at + 2] * lx + nodePoses[at + 5] * ly + nodePoses[at + 8] * lz +
          nodePoses[at + 11];
        radius *= nodeScales[node];
      }
      const turn = qx[entity] ** 2 + qy[entity] ** 2 + qz[entity] ** 2 + qw[entity] ** 2;
      const total = Math.abs(cx) + Math.abs(cy) + Math.abs(cz) + radius + turn;
      if (
        sy[entity] === scale && sz[entity] === scale && radius > 0 && turn > 0 && total <= LARGEST
      ) {
        const at = BOUND * slot;
        bounds[at] = cx;
        bounds[at + 1] = cy;
        bounds[at + 2] = cz;
        bounds[at + 3] = radius;
        if (slot !== i) owners[slot] = entity;
        slot++;
      } else {
        others.entities[others.count] = entity;
        others.nodes[others.count++] = node;
      }
    }
    casters.count = casters.ballCount = slot;
    return others;
  }

  addShapes(kind: Shape, group: Group): void {
    if (group.count === 0) return;
    if (kind.sizes) this.addStretched(kind, kind.sizes, group);
    else this.addFitted(kind, group);
  }

  /**
   * A tuned loop: `Transforms.write` and `commit` in one piece. With no parent the axes are at right
   * angles, so their lengths give the bounds and the volume.
   */
  private addStretched(kind: Shape, sizes: Sizes, { entities, nodes, count }: Group): void {
    const { casters, transforms, fit } = this, { fields, factors, variant } = sizes;
    casters.reservePosed(count);
    const { x, y, z, qx, qy, qz, qw, sx, sy, sz } = this.components.Transform;
    const columns: Record<string, NumberArray> = this.components[kind.component!];
    const widths = columns[fields[0]], heights = columns[fields[1]], depths = columns[fields[2]];
    const toX = +factors[0], toY = +factors[1], toZ = +factors[2];
    const flags = variant && columns[variant.flag];
    const { poses, bounds, entities: owners, shapes, ballCount } = casters, first = casters.count;
    const { hasNodes } = transforms;
    fit.asset = undefined;
    fit.detail = 0;
    for (let i = 0; i < count; i++) {
      const entity = entities[i], slot = casters.count, posed = slot - ballCount, at = POSE * posed;
      const width = widths[entity], height = heights[entity], depth = depths[entity];
      const a = width * toX * sx[entity], b = height * toY * sy[entity];
      const c = depth * toZ * sz[entity], cx = x[entity], cy = y[entity], cz = z[entity];
      const rx = qx[entity], ry = qy[entity], rz = qz[entity], rw = qw[entity];
      const twice = 2 / (rx * rx + ry * ry + rz * rz + rw * rw);
      const x2 = rx * twice, y2 = ry * twice, z2 = rz * twice;
      const xx = rx * x2, yy = ry * y2, zz = rz * z2, xy = rx * y2, xz = rx * z2, yz = ry * z2;
      const wx = rw * x2, wy = rw * y2, wz = rw * z2;
      poses[at] = (1 - yy - zz) * a;
      poses[at + 1] = (xy + wz) * a;
      poses[at + 2] = (xz - wy) * a;
      poses[at + 3] = (xy - wz) * b;
      poses[at + 4] = (1 - xx - zz) * b;
      poses[at + 5] = (yz + wx) * b;
      poses[at + 6] = (xz + wy) * c;
      poses[at + 7] = (yz - wx) * c;
      poses[at + 8] = (1 - xx - yy) * c;
      poses[at + 9] = cx, poses[at + 10] = cy, poses[at + 11] = cz;
      const shape = flags !== undefined && flags[entity] !== 0 ? variant!.shape : kind;
      const radius = Math.sqrt(a * a + b * b + c * c), node = hasNodes ? nodes[i] : ROOT;
      if (!(width >= 0 && height >= 0 && depth >= 0 && twice > 0 && twice < Infinity)) {
        this.skipped.add(entity);
      } else if (node !== ROOT) {
        compose(poses, at, transforms.nodePoses, POSE * node, poses, at);
        this.commit(entity, shape, transforms.isFlattened(entity, node));
      } else if (!(Math.abs(cx) + Math.abs(cy) + Math.abs(cz) + radius <= LARGEST)) {
        this.skipped.add(entity);
      } else if (a * b * c !== 0) {
        const to = BOUND * slot;
        bounds[to] = cx, bounds[to + 1] = cy, bounds[to + 2] = cz, bounds[to + 3] = radius;
        owners[slot] = entity;
        if (shapes[posed] !== shape) shapes[posed] = shape;
        casters.count = slot + 1;
      }
    }
    casters.details.fill(0, first - ballCount, casters.count - ballCount);
    casters.assets.fill(undefined, first - ballCount, casters.count - ballCount);
  }

  private addFitted(kind: Shape, { entities, nodes, count }: Group): void {
    const { casters, components, transforms, fit } = this;
    casters.reservePosed(count);
    const { poses } = casters;
    fit.usesBasis = false;
    fit.asset = undefined;
    fit.detail = 0;
    for (let i = 0; i < count; i++) {
      const entity = entities[i], at = POSE * (casters.count - casters.ballCount);
      const shape = kind.fit!(components, entity, fit);
      transforms.write(poses, at, entity, nodes[i], fit.halfSizes);
      if (shape.hinged) casters.hingeNext(poses, at);
      if (fit.usesBasis) compose(poses, at, poses, at, fit.basis, 0);
      this.commit(entity, shape, transforms.isFlattened(entity, nodes[i]));
    }
  }

  addBillboards(billboards: Billboards, { entities, nodes, count }: Group): void {
    const { casters, fit } = this;
    for (let i = 0; i < count; i++) {
      const entity = entities[i], pose = this.transforms.poseOf(entity, nodes[i]);
      if (!pose) {
        this.skipped.add(entity);
        continue;
      }
      for (let axes = 0; axes < 9; axes++) pose[axes] = axes % 4 === 0 ? 1 : 0;
      for (const { basis, mask, faceLight, position } of billboards.of(entity)) {
        for (let axis = 0; axis < 3; axis++) position[axis] = pose[9 + axis];
        casters.reservePosed(1);
        fit.basis.set(basis);
        const shape = fitMask(fit, mask, faceLight);
        if (faceLight) casters.hingeNext(pose, 0);
        compose(casters.poses, POSE * (casters.count - casters.ballCount), pose, 0, fit.basis, 0);
        this.commit(entity, shape, false);
      }
    }
  }

  /** An endless side gets one unit's length here; `Stage` stretches it as far as a shadow needs. */
  addPanel({ entity, origin, axisX, axisZ, normal, halfWidth, halfDepth }: Receiver): void {
    const { casters, fit } = this;
    casters.reservePosed(1);
    const { poses } = casters, at = POSE * (casters.count - casters.ballCount);
    const width = halfWidth < Infinity ? halfWidth : 1,
      depth = halfDepth < Infinity ? halfDepth : 1;
    const thickness = THIN * width * Math.sqrt(axisX[0] ** 2 + axisX[1] ** 2 + axisX[2] ** 2);
    for (let i = 0; i < 3; i++) {
      poses[at + i] = axisX[i] * width;
      poses[at + 3 + i] = normal[i] * thickness;
      poses[at + 6 + i] = axisZ[i] * depth;
      poses[at + 9 + i] = origin[i];
    }
    fit.asset = undefined;
    casters.measureNext();
    this.keep(entity, panel);
  }

  /** Keeps the pose that was just written, unless it is empty or makes no sense. */
  private commit(entity: number, shape: Shape, flattened: boolean): void {
    const { casters } = this, { bounds } = casters, at = BOUND * casters.count;
    const hasVolume = casters.measureNext();
    const total = Math.abs(bounds[at]) + Math.abs(bounds[at + 1]) + Math.abs(bounds[at + 2]) +
      bounds[at + 3];
    if (!(total <= LARGEST)) this.skipped.add(entity);
    else if (hasVolume && !flattened) this.keep(entity, shape);
  }

  private keep(entity: number, shape: Shape): void {
    const { casters, fit } = this, posed = casters.count - casters.ballCount;
    if (shape.hinged) casters.boundEveryTurnOfNext();
    casters.entities[casters.count++] = entity;
    casters.details[posed] = fit.detail;
    // Most frames repeat the last, and storing a reference costs more than comparing it.
    if (casters.shapes[posed] !== shape) casters.shapes[posed] = shape;
    if (casters.assets[posed] !== fit.asset) casters.assets[posed] = fit.asset;
  }
}
