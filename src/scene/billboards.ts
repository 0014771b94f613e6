import type { Mask } from "../assets/mask.ts";
import { EntitySet } from "../components/entity-set.ts";
import { POSE } from "../geometry/pose.ts";

/** A cutout that follows only its entity's position. A view makes one for an attached sprite. */
export class Billboard {
  /** Takes the picture, from (0, 0, 0) at its top left to (1, 0, 1), to offsets in the world. */
  readonly basis: Float64Array = new Float64Array(POSE);
  mask: Mask | undefined = undefined;
  faceLight = false;
  /** Its entity's world position in the last run, or NaN if that was left out. */
  readonly position: Float64Array;

  constructor(position: Float64Array) {
    this.position = position;
  }
}

const NONE: readonly Billboard[] = [];

/** They are no components, so that saves hold nothing that only a view could restore. */
export class Billboards {
  readonly members: EntitySet = new EntitySet();
  /** Entities whose billboards have come, gone or been written to. The scene empties it. */
  readonly changed: EntitySet = new EntitySet();
  private readonly byEntity: (Billboard[] | undefined)[] = [];

  of(entity: number): readonly Billboard[] {
    return this.byEntity[entity] ?? NONE;
  }

  add(entity: number, billboard: Billboard): void {
    this.byEntity[entity] = [...this.of(entity), billboard];
    this.members.add(entity);
    this.changed.add(entity);
  }

  remove(entity: number, billboard: Billboard): void {
    this.changed.add(entity);
    const rest = this.of(entity).filter((other) => other !== billboard);
    this.byEntity[entity] = rest.length > 0 ? rest : undefined;
    if (rest.length === 0) this.members.remove(entity);
  }
}
