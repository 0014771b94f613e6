import type * as PIXI from "pixi.js";
import type { Attachment } from "./attachment.ts";
import type { Branch, Branches } from "./branches.ts";

/** Keeps a list of attachments in the order in which Pixi draws their art. */
export class DrawOrder {
  private readonly list: Attachment[];
  private readonly branches: Branches;
  /** The same art may be attached to several entities. */
  private readonly byArt = new Map<PIXI.Container, Attachment[]>();
  private readonly sorted: Attachment[] = [];
  private count = 0;
  private round = 0;

  constructor(list: Attachment[], branches: Branches) {
    this.list = list;
    this.branches = branches;
  }

  add(attachment: Attachment): void {
    this.byArt.set(attachment.art, [...this.byArt.get(attachment.art) ?? [], attachment]);
  }

  remove(attachment: Attachment): void {
    const rest = this.byArt.get(attachment.art)!.filter((other) => other !== attachment);
    if (rest.length > 0) this.byArt.set(attachment.art, rest);
    else this.byArt.delete(attachment.art);
  }

  /** Whether shown art and its ancestors stand where they did at the last `sort`. */
  isInPlace({ art, place, branch }: Attachment): boolean {
    if (!place.holds(art)) return false;
    for (let above = branch; above; above = above.above) {
      if (!above.place.holds(above.node)) return false;
    }
    return true;
  }

  /** Walks Pixi's trees, through only the containers that hold art. */
  sort(): void {
    const { list, sorted } = this;
    this.round++;
    this.count = 0;
    for (let i = 0; i < list.length; i++) {
      const attachment = list[i];
      if (attachment.sortedIn === this.round) continue;
      const root = attachment.branch && rootOf(attachment.branch);
      if (root && root.sortedIn !== this.round) {
        root.sortedIn = this.round;
        this.visit(root.node);
      }
      if (attachment.sortedIn !== this.round) this.take(attachment);
    }
    for (let i = 0; i < list.length; i++) list[i] = sorted[i];
    if (sorted.length > list.length) sorted.length = list.length;
  }

  private visit(parent: PIXI.Container): void {
    const borrowed = (parent as { renderLayerChildren?: PIXI.Container[] }).renderLayerChildren;
    const siblings = borrowed ?? parent.children;
    for (let i = 0; i < siblings.length; i++) {
      const node = siblings[i];
      if (node.parentRenderLayer && !borrowed) continue;
      const attachments = this.byArt.get(node);
      for (let k = 0; attachments && k < attachments.length; k++) {
        attachments[k].place.set(siblings, i);
        if (attachments[k].sortedIn !== this.round) this.take(attachments[k]);
      }
      if (node.children.length > 0 && this.branches.has(node)) {
        this.branches.of(node).place.set(siblings, i);
        this.visit(node);
      } else if ("renderLayerChildren" in node) this.visit(node);
    }
  }

  private take(attachment: Attachment): void {
    attachment.sortedIn = this.round;
    this.sorted[this.count++] = attachment;
  }
}

function rootOf(branch: Branch): Branch {
  while (branch.above) branch = branch.above;
  return branch;
}
