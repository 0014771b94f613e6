import type * as PIXI from "pixi.js";
import { type Vector, vector } from "../../geometry/vector.ts";
import type { ShadowPlugin } from "../../plugin-types.ts";
import { type Casters, HINGE } from "../../scene/casters.ts";
import type { Source } from "../../scene/source.ts";
import { isDrawn, isWithin } from "./art-tree.ts";
import type { Attachment } from "./attachment.ts";
import { Attachments, type Layer } from "./attachments.ts";
import { freeFraction } from "./overhangs.ts";
import { shade, unshade } from "./tint.ts";

type TintingLayer = Layer & { readonly ambient: number | Vector };

/** The containers whose tints carry an attachment's light. */
interface Carriers {
  readonly attachment: Attachment;
  nodes: PIXI.Container[];
}

/** The art of a `ShadowLayer`, which lies beneath it and so has to tint it. */
export class TintedArt extends Attachments {
  private readonly tintingLayer: TintingLayer;
  private readonly tinted = new Map<Attachment, Carriers>();
  /** By channel: the brightness that art loses where no light reaches it. */
  private readonly dimming = vector();
  private measured: Attachment | undefined = undefined;
  private readonly toWorld = new Float64Array(9);
  private readonly brightness = vector();

  constructor(layer: TintingLayer, shadows: ShadowPlugin) {
    super(layer, shadows, "ShadowLayer", ["tint"]);
    this.tintingLayer = layer;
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
    this.tinted.forEach(this.tint);
  }

  protected override isShown({ art }: Attachment): boolean {
    return art.visible;
  }

  protected override onAttach(attachment: Attachment): void {
    if (attachment.settings.tint) {
      this.tinted.set(attachment, { attachment, nodes: [] });
    }
  }

  protected override hasNormals(): boolean {
    return false;
  }

  protected override onUpdate(attachment: Attachment): void {
    const carriers = this.tinted.get(attachment), { art, settings: { except } } = attachment;
    if (!carriers || (carriers.nodes.length > 0 && except.length === 0)) return;
    const nodes = carriersIn(art, except);
    for (const node of carriers.nodes) if (!nodes.includes(node)) unshade(node);
    carriers.nodes = nodes;
  }

  protected override onDetach(attachment: Attachment): void {
    this.tinted.get(attachment)?.nodes.forEach(unshade);
    this.tinted.delete(attachment);
  }

  private readonly tint = (carriers: Carriers): void => {
    const { attachment } = carriers, { brightness } = this;
    if (attachment.art.destroyed || !this.measure(attachment)) return;
    for (let i = 0; i < carriers.nodes.length; i++) shade(carriers.nodes[i], brightness);
  };

  private readonly sparesMeasured = (id: number, source: Source): boolean =>
    spares(this.measured!, this.model.scene.casters, id, source);

  /** Sets `brightness` for the middle of the art. False if it has no place in the last run. */
  private measure(attachment: Attachment): boolean {
    const { dimming, brightness, toWorld: m } = this, { entity, figure } = attachment;
    if (!attachment.isPlaced) return false;
    const { plane } = attachment, front = this.fronts.of(attachment);
    plane.writeToWorld(m, attachment);
    m[6] += front * plane.normal[0];
    m[8] += front * plane.normal[2];
    const x = figure.facetCount > 0 ? (figure.left + figure.right) / 2 : 0;
    const y = figure.facetCount > 0 ? (figure.top + figure.bottom) / 2 : 0;
    const { meter } = this.model.readers.queries, probe = meter.probe.reset();
    probe.ignored = probe.carried = entity;
    probe.spares = this.sparesMeasured;
    this.measured = attachment;
    const stops = this.overhangs.stopsOf(attachment, m), height = m[1] * x + m[4] * y + m[7];
    const dx = m[0] * x + m[3] * y, dz = m[2] * x + m[5] * y;
    const free = freeFraction(stops, m[6], height, m[8], dx, dz);
    probe.moveTo(m[6] + free * dx, height, m[8] + free * dz);
    const light = meter.measureColour();
    this.measured = undefined;
    for (let i = 0; i < 3; i++) brightness[i] = 1 - dimming[i] * (1 - Math.min(1, light[i]));
    return true;
  }
}

/** Whether other art casts no shadow on this art by rule. It has a twin in the shader. */
function spares(art: Attachment, casters: Casters, id: number, { position }: Source): boolean {
  if (!casters.isArt(id)) return false;
  const { orientation } = art.plane, w = position[3];
  if (orientation === "flat") return position[1] < w * art.y;
  if (orientation === "upright" || !casters.shapes[id]!.hinged) return false;
  // The light lies on this art's side of the line midway between the two feet.
  const x = casters.hinges[HINGE * id], z = casters.hinges[HINGE * id + 2];
  return (art.x - x) * (position[0] - w * (art.x + x) / 2) +
      (art.z - z) * (position[2] - w * (art.z + z) / 2) > 0;
}

/** A tint reaches all descendants, so it goes on the largest parts that hold no exception. */
function carriersIn(node: PIXI.Container, except: readonly PIXI.Container[]): PIXI.Container[] {
  if (except.includes(node)) return [];
  if (isDrawn(node) || !except.some((other) => isWithin(other, node))) return [node];
  return node.children.flatMap((child) => carriersIn(child, except));
}
