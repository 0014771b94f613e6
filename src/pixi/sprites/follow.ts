import { quat, vec3 } from "gl-matrix";
import type { Parents } from "../../components/parents.ts";
import type { ShadowComponents } from "../../components/types.ts";
import { EntitySet } from "../../components/entity-set.ts";
import { vector } from "../../geometry/vector.ts";
import { grow } from "../../grow.ts";
import type { Model } from "../../model.ts";
import type { Lens } from "../../render/camera.ts";
import type { Attachment } from "./attachment.ts";

/** Moves entities to where their art is drawn. */
export class Follower {
  private readonly Transform: ShadowComponents["Transform"];
  private readonly placed: EntitySet;
  private readonly parents: Parents;
  private readonly byEntity: readonly (Attachment | undefined)[];
  private readonly followers = new EntitySet();
  /** By entity id: the x, y and z that it was left with, or NaN if its art has moved since. */
  private left: Float32Array = new Float32Array(0);
  private lens: Lens | undefined = undefined;
  /** In the world: where the entity's x and z of 0 put it, and one step of each. */
  private readonly start = vector();
  private readonly perX = vector();
  private readonly perZ = vector();
  private readonly vectors = [this.start, this.perX, this.perZ];
  private readonly turn = new Float64Array(4);

  constructor(
    { components, stores, parents }: Model,
    byEntity: readonly (Attachment | undefined)[],
  ) {
    this.Transform = components.Transform;
    this.placed = stores.Transform.members;
    this.parents = parents;
    this.byEntity = byEntity;
  }

  /** Follows an entity's art, which is new or has moved. */
  note(entity: number): void {
    this.followers.add(entity);
    if (3 * entity >= this.left.length - 2) this.left = grow(this.left, 3 * entity + 3);
    this.left[3 * entity] = NaN;
  }

  forget(entity: number): void {
    this.followers.remove(entity);
  }

  /** Places each entity that may no longer be under its art. */
  run(lens: Lens, sweep: number): void {
    const { left, followers: { entities, count }, Transform: { x, y, z } } = this;
    const { children } = this.parents;
    if (lens !== this.lens) left.fill(NaN);
    this.lens = lens;
    for (let i = 0; i < count; i++) {
      const entity = entities[i], at = 3 * entity;
      if (!this.placed.has(entity)) continue;
      const isSame = left[at] === x[entity] && left[at + 1] === y[entity] &&
        left[at + 2] === z[entity];
      const hasParent = children.has(entity);
      if (isSame && !hasParent) continue;
      this.place(this.byEntity[entity]!, lens, sweep);
      left[at] = x[entity];
      left[at + 1] = y[entity];
      left[at + 2] = z[entity];
      // Losing its parent would move it, with no write to its own fields.
      if (hasParent) left[at] = NaN;
    }
  }

  /** Leaves the entity where it is if no x and z will do, as beyond the horizon. */
  private place(attachment: Attachment, lens: Lens, sweep: number): void {
    const { entity, branch, footX, footY } = attachment;
    if (attachment.followedIn === sweep) return;
    attachment.followedIn = sweep;
    if (branch.node.destroyed || !this.placed.has(entity)) return;
    const isSimple = lens.eye[3] === 0 && !this.parents.children.has(entity);
    if (isSimple) return this.placeInParallel(attachment, lens);
    if (!this.findPlane(entity, lens, sweep)) return;

    // The pixel's ray is where two planes meet: those on which px·w and py·w come out right.
    const { start: s, perX: u, perZ: v } = this, m = lens.matrix, { toLayer } = branch;
    const px = toLayer.a * footX + toLayer.c * footY + toLayer.tx;
    const py = toLayer.b * footX + toLayer.d * footY + toLayer.ty;
    const ax = m[0] - px * m[3], ay = m[4] - px * m[7], az = m[8] - px * m[11];
    const bx = m[1] - py * m[3], by = m[5] - py * m[7], bz = m[9] - py * m[11];
    const as = ax * s[0] + ay * s[1] + az * s[2] + m[12] - px * m[15];
    const bs = bx * s[0] + by * s[1] + bz * s[2] + m[13] - py * m[15];
    const au = ax * u[0] + ay * u[1] + az * u[2], av = ax * v[0] + ay * v[1] + az * v[2];
    const bu = bx * u[0] + by * u[1] + bz * u[2], bv = bx * v[0] + by * v[1] + bz * v[2];

    const area = au * bv - av * bu;
    const x = (av * bs - as * bv) / area, z = (as * bu - au * bs) / area;
    let w = m[15];
    for (let i = 0; i < 3; i++) w += m[4 * i + 3] * (s[i] + x * u[i] + z * v[i]);
    if (!(w > 0 && Number.isFinite(x + z))) return;
    // Adding 0 turns -0 into 0.
    this.Transform.x[entity] = x + 0;
    this.Transform.z[entity] = z + 0;
  }

  /** The commonest case, in a third of the time: no parent, and rays that all run one way. */
  private placeInParallel({ entity, branch, footX, footY }: Attachment, lens: Lens): void {
    const { a, b, c, d, tx, ty } = branch.toLayer, { corner, perX, perY, eye } = lens;
    const px = a * footX + c * footY + tx, py = b * footX + d * footY + ty;
    const back = this.Transform.y[entity] / eye[1];
    const x = corner[0] + px * perX[0] + py * perY[0] + back * eye[0];
    const z = corner[2] + px * perX[2] + py * perY[2] + back * eye[2];
    if (!Number.isFinite(x + z)) return;
    this.Transform.x[entity] = x + 0;
    this.Transform.z[entity] = z + 0;
  }

  /** Sets `start`, `perX` and `perZ` from the ancestors as they are now. False for a loop of them. */
  private findPlane(entity: number, lens: Lens, sweep: number): boolean {
    const { parents, start, perX, perZ } = this;
    const parent = parents.of(entity);
    for (let above = parent, steps = 0; above > 0; above = parents.of(above)) {
      if (++steps > parents.children.count) return false;
      const leader = this.byEntity[above];
      if (leader?.follows) this.place(leader, lens, sweep);
    }
    vec3.set(start, 0, 0, 0);
    vec3.set(perX, 1, 0, 0);
    vec3.set(perZ, 0, 0, 1);
    start[1] = this.Transform.y[entity];
    for (let above = parent; above > 0; above = parents.of(above)) {
      if (this.placed.has(above)) this.carryBy(above);
    }
    return true;
  }

  private carryBy(ancestor: number): void {
    const { x, y, z, qx, qy, qz, qw, sx, sy, sz } = this.Transform, { start, turn, vectors } = this;
    turn[0] = qx[ancestor];
    turn[1] = qy[ancestor];
    turn[2] = qz[ancestor];
    turn[3] = qw[ancestor];
    quat.normalize(turn, turn);
    for (let i = 0; i < vectors.length; i++) {
      const carried = vectors[i];
      carried[0] *= sx[ancestor];
      carried[1] *= sy[ancestor];
      carried[2] *= sz[ancestor];
      vec3.transformQuat(carried, carried, turn);
    }
    start[0] += x[ancestor];
    start[1] += y[ancestor];
    start[2] += z[ancestor];
  }
}
