import type * as PIXI from "pixi.js";
import { EntitySet } from "../../components/entity-set.ts";
import { grow } from "../../grow.ts";
import { IdList } from "../../id-list.ts";
import type { Attachment } from "./attachment.ts";
import type { Branch, Branches, Place } from "./branches.ts";

/** Keeps the entities that have art in the order in which Pixi draws it. */
export class DrawOrder {
  /** It may still hold one whose art has been detached. */
  entities: IdList = new IdList();
  private spare = new IdList();
  private readonly listed = new EntitySet();
  private readonly branches: Branches;
  /** The same art may be attached to several entities. */
  private readonly byArt = new Map<PIXI.Container, Attachment[]>();
  private round = 0;
  /** By entity id: the last round that has put it in its place. */
  private rounds: Float64Array = new Float64Array(0);

  constructor(branches: Branches) {
    this.branches = branches;
  }

  add(attachment: Attachment): void {
    const { art, entity } = attachment;
    this.byArt.set(art, [...this.byArt.get(art) ?? [], attachment]);
    this.rounds = grow(this.rounds, entity + 1);
    if (!this.listed.has(entity)) this.entities.push(entity);
    this.listed.add(entity);
  }

  remove(attachment: Attachment): void {
    const rest = this.byArt.get(attachment.art)!.filter((other) => other !== attachment);
    if (rest.length > 0) this.byArt.set(attachment.art, rest);
    else this.byArt.delete(attachment.art);
  }

  /** Whether shown art and its ancestors stand where they did at the last `sort`. */
  readonly isInPlace = (attachment: Attachment): boolean => {
    if (!holds(attachment, attachment.art)) return false;
    for (let above: Branch | undefined = attachment.branch; above; above = above.above) {
      if (!holds(above, above.node)) return false;
    }
    return true;
  };

  /** Walks Pixi's trees, through only the containers that hold art. */
  sort(attachments: Iterable<Attachment>): void {
    const before = this.entities;
    this.entities = this.spare.clear();
    this.spare = before;
    this.round++;
    for (const { branch } of attachments) {
      const root = rootOf(branch);
      if (root.sortedIn !== this.round) this.visit(root.node);
      root.sortedIn = this.round;
    }
    for (let i = 0; i < before.count; i++) this.take(before.ids[i]);
  }

  private visit(parent: PIXI.Container): void {
    const borrowed = (parent as { renderLayerChildren?: PIXI.Container[] }).renderLayerChildren;
    const siblings = borrowed ?? parent.children;
    for (let i = 0; i < siblings.length; i++) {
      const node = siblings[i];
      if (node.parentRenderLayer && !borrowed) continue;
      const attachments = this.byArt.get(node);
      for (let k = 0; attachments && k < attachments.length; k++) {
        put(attachments[k], siblings, i);
        this.take(attachments[k].entity);
      }
      if (node.children.length > 0 && this.branches.has(node)) {
        put(this.branches.of(node), siblings, i);
        this.visit(node);
      } else if ("renderLayerChildren" in node) this.visit(node);
    }
  }

  private take(entity: number): void {
    if (this.rounds[entity] !== this.round) this.entities.push(entity);
    this.rounds[entity] = this.round;
  }
}

function put(place: Place, siblings: PIXI.Container[], index: number): void {
  place.siblings = siblings;
  place.index = index;
}

/** A `RenderLayer` draws the containers that it has been lent in its own place. */
function holds(place: Place, node: PIXI.Container): boolean {
  const siblings = node.parentRenderLayer?.renderLayerChildren ?? node.parent?.children;
  return !siblings || (siblings === place.siblings && siblings[place.index] === node);
}

function rootOf(branch: Branch): Branch {
  while (branch.above) branch = branch.above;
  return branch;
}
