import type * as PIXI from "pixi.js";
import { checkNumber } from "../../checks.ts";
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
import { Watch } from "./watch.ts";

/** All that art needs of its layer. */
export type Layer = PIXI.Container & { readonly camera: Camera };

/**
 * A layer's art. Each `ShadowSystem` run starts with a sweep, which wakes the attachments that a
 * change has touched and brings only those up to date.
 */
export abstract class Attachments {
  protected readonly model: Model;
  protected readonly branches: Branches;
  protected readonly byEntity: (Attachment | undefined)[] = [];
  private readonly all = new Set<Attachment>();
  private readonly layer: Layer;
  private readonly name: string;
  private readonly ownKeys: readonly string[];
  /** A pool: only the first `awakeCount` are in use. */
  private readonly awake: (Attachment | undefined)[] = [];
  private awakeCount = 0;
  private readonly watch: Watch;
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
    this.watch = new Watch(this.wake);
    this.layout = new Layout(this.model.billboards, this.reader, this.redo);
    this.follower = new Follower(this.model, this.byEntity);
    this.model.beforeFrame.add(this.beforeFrame);
    this.model.lifetimes.onRemoval.add(this.detach);
  }

  attach(
    entity: number,
    art: PIXI.Container,
    options: AttachOptions | LitAttachOptions = {},
  ): void {
    const { world, billboards } = this.model;
    this.checkAlive("attach");
    this.model.checkWorld("attach");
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
    const attachment = new Attachment(entity, art, settings);
    this.tryOut(attachment);

    this.detach(entity);
    attachment.isAttached = true;
    this.byEntity[entity] = attachment;
    this.all.add(attachment);
    this.watch.list(attachment);
    for (const piece of attachment.pieces) billboards.add(entity, piece);
    this.onAttach(attachment);
    this.redo(attachment);
  }

  readonly detach = (entity: number): void => {
    const attachment = this.byEntity[entity];
    if (!attachment) return;
    attachment.isAttached = false;
    this.byEntity[entity] = undefined;
    this.all.delete(attachment);
    this.watch.drop(attachment);
    this.follower.forget(entity);
    this.release(attachment);
    for (const piece of attachment.pieces) this.model.billboards.remove(entity, piece);
    this.onDetach(attachment);
  };

  refresh(entity: number): void {
    this.checkAlive("refresh");
    const attachment = this.byEntity[checkNumber("refresh: entity", entity, ENTITY_ID)];
    if (!attachment) throw new RangeError(`refresh: entity ${entity} has no art on this layer`);
    this.layout.refresh(attachment);
  }

  /** For the layer's `onRender`. */
  startRender(renderer: PIXI.Renderer): void {
    this.reader.meet(renderer);
  }

  destroy(): void {
    this.isDestroyed = true;
    this.model.beforeFrame.delete(this.beforeFrame);
    for (const { entity } of this.all) this.detach(entity);
    this.model.lifetimes.onRemoval.delete(this.detach);
    this.awake.length = this.awakeCount = 0;
    this.layout.frames.destroy();
    this.reader.destroy();
  }

  /** Whether it casts. Its branch is up to date. */
  protected abstract isShown(attachment: Attachment): boolean;
  protected abstract onAttach(attachment: Attachment): void;
  /** It has been brought up to date, and may have moved. */
  protected abstract onUpdate(attachment: Attachment): void;
  protected abstract onDetach(attachment: Attachment): void;

  protected checkAlive(call: string): void {
    if (this.isDestroyed) throw new TypeError(`${call}: this ${this.name} has been destroyed`);
    if (this.model.disposed) throw new TypeError(`${call}: this layer's plugin has been disposed`);
  }

  protected get lens(): Lens {
    return lensOf("camera", this.layer.camera);
  }

  /** Brings all attachments up to date with their art. */
  protected sweep(): void {
    const { awake } = this;
    this.startSweep();
    this.watch.poll();
    // A snapshot that arrives at once wakes its attachment again.
    for (let i = 0; i < this.awakeCount; i++) {
      const attachment = awake[i]!;
      awake[i] = undefined;
      attachment.isAwake = false;
      if (attachment.isAttached) this.update(attachment);
    }
    this.awakeCount = 0;
  }

  /** Catches a new order among the art's own containers, which a sweep does not look for. */
  protected reorder(attachment: Attachment): void {
    if (this.watch.list(attachment)) this.layout.layOut(attachment);
  }

  private startSweep(): void {
    const { branches, layout, all } = this;
    branches.startSweep();
    branches.poll(this.wake);
    if (layout.face(this.lens)) all.forEach(this.redo);
    if (layout.frames.poll()) all.forEach(this.redoIfFrameChanged);
  }

  private update(attachment: Attachment): void {
    const { art, entity } = attachment;
    if (art.destroyed) return this.detach(entity);
    if (art.parent && art.parent !== attachment.branch?.node) {
      this.branches.move(attachment, art.parent);
    }
    const isShown = this.isShown(attachment);
    if (attachment.isStale || isShown !== attachment.isShown) {
      attachment.isShown = isShown;
      if (!attachment.isAlone) this.watch.list(attachment);
      this.layout.layOut(attachment);
    }
    if (attachment.settings.follow) this.follower.note(entity);
    this.onUpdate(attachment);
  }

  /** Throws if any of the art cannot be read. */
  private tryOut(attachment: Attachment): void {
    const { troubles } = this.layout, earlier = troubles.splice(0), { art } = attachment;
    this.branches.startSweep();
    if (this.layout.face(this.lens)) this.all.forEach(this.redo);
    // Art that has never had a parent counts as lying beside the layer.
    this.branches.move(attachment, art.parent ?? this.layer.parent ?? this.layer);
    this.layout.layOut(attachment);
    // Its textures may have changed since the last sweep looked at them.
    if (attachment.pieces.filter(({ frame }) => frame.update()).length > 0) {
      troubles.length = 0;
      this.all.forEach(this.redoIfFrameChanged);
      this.layout.layOut(attachment);
    }
    const [trouble] = troubles.splice(0, Infinity, ...earlier);
    if (!trouble) return;
    this.release(attachment);
    throw new TypeError(`attach: ${trouble.text}`, { cause: trouble.cause });
  }

  private release(attachment: Attachment): void {
    this.branches.move(attachment, null);
    this.layout.release(attachment);
  }

  private readonly wake = (attachment: Attachment): void => {
    if (!attachment.isAwake) this.awake[this.awakeCount++] = attachment;
    attachment.isAwake = true;
  };

  private readonly redo = (attachment: Attachment): void => {
    attachment.isStale = true;
    this.wake(attachment);
  };

  private readonly redoIfFrameChanged = (attachment: Attachment): void => {
    if (attachment.hasStaleFrame()) this.redo(attachment);
  };

  private readonly beforeFrame = (): void => {
    this.sweep();
    this.follower.run(this.lens, this.branches.sweep);
    if (this.layout.troubles.length > 0) this.report();
  };

  private report(): void {
    for (const { entity, subject, text } of this.layout.troubles.splice(0)) {
      if (this.reported.has(subject)) continue;
      this.reported.add(subject);
      this.model.faults.notes.push(`bitecs-shadows: entity ${entity} casts no shadow: ${text}`);
    }
  }
}
