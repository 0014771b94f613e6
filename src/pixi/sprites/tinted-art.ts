import type * as PIXI from "pixi.js";
import { type Vector, vector } from "../../geometry/vector.ts";
import type { ShadowPlugin } from "../../plugin-types.ts";
import { isDrawn, isWithin } from "./art-tree.ts";
import type { Attachment } from "./attachment.ts";
import { Attachments, type Layer } from "./attachments.ts";
import { Fronts } from "./fronts.ts";
import { shade, unshade } from "./tint.ts";

type TintingLayer = Layer & { readonly ambient: number | Vector };

/** The containers whose tints carry an attachment's light, as of a version of its tree. */
interface Carriers {
  readonly attachment: Attachment;
  nodes: PIXI.Container[];
  version: number;
}

/** The art of a `ShadowLayer`, which lies beneath it and so has to tint it. */
export class TintedArt extends Attachments {
  private readonly tintingLayer: TintingLayer;
  private readonly tinted = new Map<Attachment, Carriers>();
  private readonly fronts: Fronts;
  /** By channel: the brightness that art loses where no light reaches it. */
  private readonly dimming = vector();
  private readonly origin = vector();
  private readonly right = vector();
  private readonly brightness = vector();

  constructor(layer: TintingLayer, shadows: ShadowPlugin) {
    super(layer, shadows, "ShadowLayer", ["tint"]);
    this.tintingLayer = layer;
    this.fronts = new Fronts(this.model);
    layer.on("removed", () => this.tinted.forEach(({ nodes }) => nodes.forEach(unshade)));
  }

  override startRender(renderer: PIXI.Renderer): void {
    super.startRender(renderer);
    const { ambient, visible, alpha } = this.tintingLayer;
    // As much of the light's effect shows as of the layer.
    const strength = visible ? Math.min(1, Math.max(0, alpha)) : 0;
    for (let i = 0; i < 3; i++) {
      this.dimming[i] = strength * (1 - (typeof ambient === "number" ? ambient : ambient[i]));
    }
    this.right.set(this.lens.right);
    this.tinted.forEach(this.tint);
  }

  protected override isShown({ art }: Attachment): boolean {
    return art.visible;
  }

  protected override onAttach(attachment: Attachment): void {
    if (attachment.settings.tint) {
      this.tinted.set(attachment, { attachment, nodes: [], version: -1 });
    }
  }

  protected override onUpdate(): void {}

  protected override onDetach(attachment: Attachment): void {
    this.tinted.get(attachment)?.nodes.forEach(unshade);
    this.tinted.delete(attachment);
  }

  private readonly tint = (carriers: Carriers): void => {
    const { attachment } = carriers, { brightness } = this;
    if (attachment.art.destroyed || !this.measure(attachment)) return;
    if (carriers.version !== attachment.treeVersion) this.findCarriers(carriers);
    for (let i = 0; i < carriers.nodes.length; i++) shade(carriers.nodes[i], brightness);
  };

  /** Sets `brightness` for the middle of the art. False if it has no place in the last run. */
  private measure(attachment: Attachment): boolean {
    const { right, dimming, brightness, origin } = this, { position, unit, entity } = attachment;
    if (Number.isNaN(position[0])) return false;
    this.fronts.findOrigin(origin, attachment, right);
    const hasBounds = attachment.pieceCount > 0;
    const across = hasBounds ? unit * (attachment.left + attachment.right) / 2 : 0;
    const up = hasBounds ? -unit * (attachment.top + attachment.bottom) / 2 : 0;
    if (!Number.isFinite(across + up)) return false;
    const { meter } = this.model.readers.queries, probe = meter.probe.reset();
    probe.ignored = probe.carried = entity;
    probe.moveTo(origin[0] + across * right[0], origin[1] + up, origin[2] + across * right[2]);
    const light = meter.measureColour();
    for (let i = 0; i < 3; i++) brightness[i] = 1 - dimming[i] * (1 - Math.min(1, light[i]));
    return true;
  }

  private findCarriers(carriers: Carriers): void {
    const { art, settings, treeVersion } = carriers.attachment;
    const nodes = carriersIn(art, settings.except);
    for (const node of carriers.nodes) if (!nodes.includes(node)) unshade(node);
    carriers.nodes = nodes;
    carriers.version = treeVersion;
  }
}

/** A tint reaches all descendants, so it goes on the largest parts that hold no exception. */
function carriersIn(node: PIXI.Container, except: readonly PIXI.Container[]): PIXI.Container[] {
  if (except.includes(node)) return [];
  if (isDrawn(node) || !except.some((other) => isWithin(other, node))) return [node];
  return node.children.flatMap((child) => carriersIn(child, except));
}
