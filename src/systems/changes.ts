import type { Assets } from "../assets/assets.ts";
import type { EntitySet } from "../components/entity-set.ts";
import type { Parents } from "../components/parents.ts";
import type { Effect } from "../components/schemas.ts";
import type { Store } from "../components/store.ts";
import type { Stores } from "../components/stores.ts";
import { grow } from "../grow.ts";
import type { Hints } from "../hints.ts";
import { IdList } from "../id-list.ts";
import type { Billboards } from "../scene/billboards.ts";
import type { Hierarchy } from "../scene/hierarchy.ts";
import { Archetypes } from "./archetypes.ts";
import { BLOCK, ColumnCopies } from "./column-copies.ts";

// What has changed about an entity, as bits.
/** Only what no shadow depends on, such as a colour. */
export const PAINTED = 1;
/** Any other field of its own, but for its `Transform`'s. */
export const RESHAPED = 2;
/** Its own position. */
export const SHIFTED = 4;
/** Anything else that its pose depends on: its turn or scale, its parent, or an ancestor's pose. */
export const TURNED = 8;
export const MOVED: number = SHIFTED | TURNED;
/** Which components it has. */
export const RECAST = 16;

const FLAGS: Record<Effect, number> = {
  shift: SHIFTED,
  turn: TURNED,
  reshape: RESHAPED,
  paint: PAINTED,
  output: 0,
};

/** What a run reads. */
export interface Inputs {
  readonly stores: Stores;
  readonly parents: Parents;
  readonly assets: Assets;
  readonly billboards: Billboards;
  readonly hints: Hints;
}

/** Finds the entities that have changed since the last run. Games set no flag, so it has to look. */
export class Changes {
  /** The entities, and by entity id what has changed about each. */
  readonly entities: IdList = new IdList();
  flags: Uint8Array = new Uint8Array(0);
  readonly archetypes: Archetypes;
  /** How many entities take part, and the most that ever did. */
  partCount = 0;
  peakCount = 0;

  private readonly inputs: Inputs;
  private readonly hierarchy: Hierarchy;
  private readonly stores: Store[];
  private readonly copies: Map<Store, ColumnCopies>;
  /** `flags`, four at a time. */
  private flagWords = new Int32Array(0);

  /** It starts with every entity changed. `onLeave` is told of each that loses its `Transform`. */
  constructor(inputs: Inputs, hierarchy: Hierarchy, onLeave: (entity: number) => void) {
    const { stores, parents, billboards } = this.inputs = inputs, { Transform } = stores;
    this.hierarchy = hierarchy;
    this.stores = Object.values(stores).filter(({ schema }) => schema.kind !== "output");
    this.archetypes = new Archetypes(this.stores, billboards.members);
    this.copies = new Map(this.stores.map((store) => [store, new ColumnCopies(store, FLAGS)]));

    const recast = (entity: number): void => this.mark(entity, RECAST);
    const relink = (entity: number): void => {
      this.mark(entity, RECAST | MOVED);
      hierarchy.noteChange(entity);
    };
    for (const { members } of [...this.stores, billboards]) members.onChange = recast;
    parents.children.onChange = relink;
    Transform.members.onChange = (entity) => {
      relink(entity);
      if (!Transform.members.has(entity)) onLeave(entity);
    };
    for (const { members } of this.stores) this.markAll(members, RECAST | MOVED);
    hierarchy.clear();
  }

  mark(entity: number, flag: number): void {
    this.reserve(entity);
    if (this.flags[entity] === 0) this.entities.push(entity);
    this.flags[entity] |= flag;
  }

  markBlock(block: number, flag: number): void {
    const { flags, flagWords, entities } = this, { ids } = entities, inEachByte = flag * 0x01010101;
    // A crowd mostly moves along x, y and z alike.
    if ((flagWords[2 * block] & flagWords[2 * block + 1] & inEachByte) === inEachByte) return;
    let { count } = entities;
    for (let entity = BLOCK * block, end = entity + BLOCK; entity < end; entity++) {
      if (flags[entity] === 0) ids[count++] = entity;
    }
    entities.count = count;
    flagWords[2 * block] |= inEachByte;
    flagWords[2 * block + 1] |= inEachByte;
  }

  /** Completes the list, and brings the archetypes and the hierarchy up to date. */
  find(): void {
    const { hierarchy, entities } = this, { billboards } = this.inputs;
    // So far it holds those that the components have told of.
    const recastCount = entities.count;
    this.copies.forEach(this.compare);
    this.markAll(billboards.changed, RESHAPED);
    billboards.changed.clear();
    this.markAssetUsers();

    const forgotten = hierarchy.forgetChanged(), knownBefore = hierarchy.known.count;
    for (let i = 0; i < recastCount; i++) this.enrol(entities.ids[i]);
    for (let i = 0; i < forgotten.count; i++) {
      const entity = forgotten.ids[i];
      this.mark(entity, MOVED);
      if (this.archetypes.of(entity).takesPart) hierarchy.learn(entity);
    }
    this.watchAncestors(knownBefore);
    if (entities.count > 0) this.markDescendants();
  }

  clear(): void {
    const { flags, entities: { ids, count } } = this;
    if (16 * count > flags.length) flags.fill(0);
    else for (let i = 0; i < count; i++) flags[ids[i]] = 0;
    this.entities.clear();
  }

  disconnect(): void {
    const { parents, billboards } = this.inputs;
    for (const { members } of [...this.stores, billboards]) members.onChange = undefined;
    parents.children.onChange = undefined;
  }

  private readonly compare = (copies: ColumnCopies): void => copies.compare(this);

  /** Columns are compared a block at a time, so its neighbours need room too. */
  private reserve(entity: number): void {
    if (entity + BLOCK <= this.flags.length) return;
    this.flags = grow(this.flags, entity + BLOCK);
    this.flagWords = new Int32Array(this.flags.buffer as ArrayBuffer, 0, this.flags.length >> 2);
    this.entities.ids = grow(this.entities.ids, this.flags.length);
  }

  private markAll({ entities, count }: EntitySet, flag: number): void {
    for (let i = 0; i < count; i++) this.mark(entities[i], flag);
  }

  private markAssetUsers(): void {
    for (const { component, registry: { changed } } of this.inputs.assets.users) {
      if (changed.size === 0) continue;
      const { members: { entities, count }, columns } = this.inputs.stores[component];
      for (let i = 0; i < count; i++) {
        if (changed.has(columns.id[entities[i]])) this.mark(entities[i], RESHAPED);
      }
      changed.clear();
    }
  }

  /** Works out the entity's archetype. If it takes part, its components and ancestors are watched. */
  private enrol(entity: number): void {
    const before = this.archetypes.of(entity), now = this.archetypes.update(entity);
    this.partCount += +now.takesPart - +before.takesPart;
    this.peakCount = Math.max(this.peakCount, this.partCount);
    if (!now.has.Transform && now.shapes.length > 0) {
      this.inputs.hints.noteUnplaced(entity, now.shapes[0].component!);
    }
    if (!now.takesPart) return;
    for (const store of now.stores) this.copies.get(store)!.watch(entity);
    this.hierarchy.learn(entity);
  }

  private watchAncestors(first: number): void {
    const { ids, count } = this.hierarchy.known, { Transform } = this.inputs.stores;
    for (let i = first; i < count; i++) {
      this.reserve(ids[i]);
      if (Transform.members.has(ids[i])) this.copies.get(Transform)!.watch(ids[i]);
    }
  }

  private markDescendants(): void {
    const { hierarchy, flags } = this, { ids, count } = hierarchy.known;
    for (let i = 0; i < count; i++) {
      if (flags[hierarchy.parentOf(ids[i])] & MOVED) this.mark(ids[i], MOVED);
    }
  }
}
