import type * as PIXI from "pixi.js";
import { checkNumber } from "../../checks.ts";
import { componentSetOf } from "../../components/bitecs-internals.ts";
import { checkEntity, ENTITY_ID } from "../../components/entity-checks.ts";
import { type Model, modelOf } from "../../model.ts";
import type { ShadowPlugin } from "../../plugin-types.ts";
import { type Camera, type Lens, lensOf } from "../../render/camera.ts";
import { isWithin } from "./art-tree.ts";
import { Attachment } from "./attachment.ts";
import { Branches } from "./branches.ts";
import { Follower } from "./follow.ts";
import { GpuReader } from "./gpu-reader.ts";
import { Layout } from "./layout.ts";
import { type AttachOptions, checkContainer, type LitAttachOptions, settleArt } from "./options.ts";

/** All that art needs of its layer. */
export type Layer = PIXI.Container & { readonly camera: Camera };

/**
 * A layer's art. Each `ShadowSystem` run starts with a sweep over it, which lays out again only
 * what has changed.
 */
export abstract class Attachments {
  protected readonly model: Model;
  protected readonly branches: Branches;
  /** One that has been detached stays here until the next run. */
  protected readonly list: Attachment[] = [];
  private readonly layer: Layer;
  private readonly name: string;
  private readonly ownKeys: readonly string[];
  private readonly byEntity = new Map<number, Attachment>();
  private readonly reader = new GpuReader();
  private readonly layout: Layout;
  private readonly follower: Follower;
  private readonly reported = new WeakSet<object>();
  private isDestroyed = false;

  /** `name` is the layer's class, and `ownKeys` the options that only its `attach` takes. */
  constructor(layer: Layer, shadows: ShadowPlugin, name: string, ownKeys: readonly string[]) {
    this.layer = layer;
    this.name = name;
    this.ownKeys = ownKeys;
    this.model = modelOf(`${name}: shadows`, shadows);
    this.branches = new Branches(layer);
    this.layout = new Layout(this.model.billboards, this.reader);
    this.follower = new Follower(this.model, this.byEntity);
    this.model.beforeFrame.add(this.beforeFrame);
  }

  attach(
    entity: number,
    art: PIXI.Container,
    options: AttachOptions | LitAttachOptions = {},
  ): void {
    const { world, billboards } = this.model;
    this.checkAlive("attach");
    this.model.lifetimes.check("attach");
    checkEntity("attach: entity", world, entity);
    if (checkContainer("attach: sprite", art).destroyed) {
      throw new TypeError("attach: sprite has been destroyed");
    }
    if (isWithin(this.layer, art)) {
      throw new TypeError(`attach: the art must not be this ${this.name}, or hold it`);
    }
    const settings = settleArt(options, this.ownKeys);
    if (settings.except.includes(art)) {
      throw new TypeError(
        "attach: except must list descendants of the art, but has the art itself",
      );
    }
    const attachment = new Attachment(entity, art, settings, componentSetOf(world, entity));
    this.tryOut(attachment);

    this.detach(entity);
    attachment.isAttached = true;
    attachment.isStale = true;
    this.byEntity.set(entity, attachment);
    this.list.push(attachment);
    for (const piece of attachment.pieces) billboards.add(entity, piece);
    this.onAttach(attachment);
  }

  detach(entity: number): void {
    const attachment = this.byEntity.get(entity);
    if (!attachment) return;
    attachment.isAttached = false;
    attachment.dropSnapshots(true);
    this.byEntity.delete(entity);
    for (const piece of attachment.pieces) this.model.billboards.remove(entity, piece);
    this.onDetach(attachment);
  }

  refresh(entity: number): void {
    this.checkAlive("refresh");
    const attachment = this.byEntity.get(checkNumber("refresh: entity", entity, ENTITY_ID));
    if (!attachment) throw new RangeError(`refresh: entity ${entity} has no art on this layer`);
    for (const { frame } of attachment.pieces) this.layout.frames.refresh(frame.texture);
    attachment.dropSnapshots(false);
    for (const snapshot of attachment.snapshots?.values() ?? []) snapshot.refresh();
  }

  /** For the layer's `onRender`. */
  startRender(renderer: PIXI.Renderer): void {
    this.reader.meet(renderer);
  }

  destroy(): void {
    this.isDestroyed = true;
    this.model.beforeFrame.delete(this.beforeFrame);
    for (const entity of this.byEntity.keys()) this.detach(entity);
    this.list.length = 0;
    this.layout.frames.destroy();
    this.reader.destroy();
  }

  /** Whether it casts. Its branch is up to date. */
  protected abstract isShown(attachment: Attachment): boolean;
  protected abstract onAttach(attachment: Attachment): void;
  protected abstract onDetach(attachment: Attachment): void;

  protected checkAlive(call: string): void {
    if (this.isDestroyed) throw new TypeError(`${call}: this ${this.name} has been destroyed`);
    if (this.model.disposed) throw new TypeError(`${call}: this layer's plugin has been disposed`);
  }

  protected get lens(): Lens {
    return lensOf("camera", this.layer.camera);
  }

  protected startSweep(): void {
    this.branches.startSweep();
    this.layout.startSweep(this.branches.sweep, this.lens);
  }

  /** Brings an attachment up to date with its art, which must not be destroyed. */
  protected update(attachment: Attachment): void {
    const { branches, layout } = this, { parent } = attachment.art;
    if (parent && parent !== attachment.branch?.node) attachment.branch = branches.of(parent);
    if (attachment.branch) branches.update(attachment.branch);
    const isShown = this.isShown(attachment);
    const isStale = attachment.tree.update() || attachment.isStale ||
      isShown !== attachment.isShown || attachment.facing !== layout.facing ||
      attachment.hasStaleFrame(layout.sweep);
    attachment.isShown = isShown;
    if (isStale) layout.layOut(attachment);
  }

  /** Throws if any of the art cannot be read. */
  private tryOut(attachment: Attachment): void {
    const { troubles } = this.layout, earlier = troubles.splice(0);
    this.startSweep();
    // Art that has never had a parent counts as lying beside the layer.
    if (this.layer.parent) attachment.branch = this.branches.of(this.layer.parent);
    this.update(attachment);
    const [trouble] = troubles.splice(0, Infinity, ...earlier);
    if (!trouble) return;
    attachment.dropSnapshots(true);
    throw new TypeError(`attach: ${trouble.text}`, { cause: trouble.cause });
  }

  private readonly beforeFrame = (): void => {
    const { list, follower, lens } = this;
    this.startSweep();
    let count = 0;
    for (let i = 0; i < list.length; i++) {
      const attachment = list[i];
      if (attachment.isAttached && this.hasEnded(attachment)) this.detach(attachment.entity);
      if (!attachment.isAttached) continue;
      this.update(attachment);
      list[count++] = attachment;
    }
    if (count < list.length) list.length = count;
    // An entity may hang from one that follows art further down the list.
    for (let i = 0; i < count; i++) {
      if (list[i].follows) follower.place(list[i], lens, this.branches.sweep);
    }
    if (this.layout.troubles.length > 0) this.report();
  };

  /** Whether the art has been destroyed or the entity removed, even if its id is in use again. */
  private hasEnded(attachment: Attachment): boolean {
    const { world, stores } = this.model, { entity } = attachment;
    if (attachment.art.destroyed) return true;
    const claim = stores.Transform.claimOf(entity);
    if (claim !== 0 && claim === attachment.claim) return false;
    attachment.claim = claim;
    return componentSetOf(world, entity) !== attachment.identity;
  }

  private report(): void {
    for (const { entity, subject, text } of this.layout.troubles.splice(0)) {
      if (this.reported.has(subject)) continue;
      this.reported.add(subject);
      this.model.warn(`bitecs-shadows: entity ${entity} casts no shadow: ${text}`);
    }
  }
}
