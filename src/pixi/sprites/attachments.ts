import * as PIXI from "pixi.js";
import { checkNumber } from "../../checks.ts";
import { checkEntity, ENTITY_ID } from "../../components/entity-checks.ts";
import { type Model, modelOf } from "../../model.ts";
import type { ShadowPlugin } from "../../plugin-types.ts";
import { type Camera, type Lens, lensOf } from "../../render/camera.ts";
import { ArtPlane } from "../../scene/billboards.ts";
import { isWithin } from "./art-tree.ts";
import { Attachment } from "./attachment.ts";
import { Branches } from "./branches.ts";
import { describeFault, makesSense } from "./faults.ts";
import { Follower } from "./follow.ts";
import { Fronts } from "./fronts.ts";
import { GpuReader } from "./gpu-reader.ts";
import { Layout } from "./layout.ts";
import { type AttachOptions, checkContainer, type LitAttachOptions, settleArt } from "./options.ts";
import { Overhangs } from "./overhangs.ts";
import { faceCamera, followRays } from "./planes.ts";

/** All that art needs of its layer. */
export type Layer = PIXI.Container & { readonly camera: Camera };

/**
 * A layer's art. Each `ShadowSystem` run starts with a sweep, which finds the attachments that a
 * change has touched and brings only those up to date.
 */
export abstract class Attachments {
  protected readonly model: Model;
  protected readonly branches: Branches;
  protected readonly fronts: Fronts;
  protected readonly overhangs: Overhangs;
  protected readonly byEntity: (Attachment | undefined)[] = [];
  /** In the order in which they came. */
  protected readonly all: Set<Attachment> = new Set();
  /** Counts the attachments that were brought up to date, or detached. */
  protected changeCount = 0;
  protected readonly layer: Layer;
  protected readonly reader: GpuReader = new GpuReader();
  private readonly name: string;
  private readonly ownKeys: readonly string[];
  private readonly layout: Layout;
  private readonly follower: Follower;
  private readonly reported = new WeakSet<object>();
  private readonly commonPlane = new ArtPlane("billboard");
  private lastLens: Lens | undefined = undefined;
  private isDestroyed = false;

  /** `name` is the layer's class, and `ownKeys` the options that only its `attach` takes. */
  constructor(layer: Layer, shadows: ShadowPlugin, name: string, ownKeys: readonly string[]) {
    this.layer = layer;
    this.name = name;
    this.ownKeys = ownKeys;
    this.model = modelOf(`${name}: shadows`, shadows);
    this.branches = new Branches(layer);
    this.fronts = new Fronts(this.model);
    this.overhangs = new Overhangs(this.model);
    this.layout = new Layout({
      reader: this.reader,
      hasNormals: (source) => this.hasNormals(source),
      hint: (text) => this.model.hints.give("art that cannot cast", text),
    });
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
    const settings = settleArt(art, options, this.ownKeys, this.lens);
    const isCommon = settings.orientation === "billboard" && settings.pixelsPerUnit === undefined;
    const attachment = new Attachment(entity, art, settings, {
      plane: isCommon ? this.commonPlane : new ArtPlane(settings.orientation),
      // Art that has never had a parent counts as lying beside the layer.
      branch: this.branches.of(art.parent ?? this.layer.parent ?? this.layer),
      figure: this.layout.empty,
    });
    this.tryOut(attachment);

    this.detach(entity);
    this.byEntity[entity] = attachment;
    this.all.add(attachment);
    billboards.add(entity, attachment);
    if (settings.orientation !== "billboard") this.warnOnceIfEdgeOn(attachment);
    this.onAttach(attachment);
  }

  readonly detach = (entity: number): void => {
    if (typeof entity === "object" && (entity as unknown) instanceof PIXI.Container) {
      return this.model.hints.give(
        "detach",
        "detach: it was given the art, and so did nothing: pass the entity that attach was given.",
      );
    }
    const attachment = this.byEntity[entity];
    if (!attachment) return;
    this.byEntity[entity] = undefined;
    this.all.delete(attachment);
    this.changeCount++;
    this.follower.forget(entity);
    this.layout.release(attachment);
    this.model.billboards.remove(entity, attachment);
    this.onDetach(attachment);
  };

  refresh(entity: number): void {
    this.checkAlive("refresh");
    const attachment = this.byEntity[checkNumber("refresh: entity", entity, ENTITY_ID)];
    if (!attachment) throw new RangeError(`refresh: entity ${entity} has no art on this layer`);
    attachment.isStale = true;
    this.layout.refresh(attachment);
  }

  /** For the layer's `onRender`. */
  startRender(renderer: PIXI.Renderer): void {
    this.reader.meet(renderer);
  }

  /** Outside a render: reads the art that has been waiting for a renderer. */
  readWaiting(renderer: PIXI.Renderer): void {
    this.reader.meet(renderer);
    this.reader.catchUp();
  }

  destroy(): void {
    this.isDestroyed = true;
    this.model.beforeFrame.delete(this.beforeFrame);
    for (const { entity } of this.all) this.detach(entity);
    this.model.lifetimes.onRemoval.delete(this.detach);
    this.layout.frames.destroy();
    this.reader.destroy();
  }

  /** Whether it casts. Its branch is up to date. */
  protected abstract isShown(attachment: Attachment): boolean;
  protected abstract hasNormals(source: PIXI.TextureSource): boolean;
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
    const { branches, lens, lastLens } = this, isNewLens = lens !== lastLens;
    // A camera that only scrolls leaves billboards as they are.
    const hasTurned = lens.scale !== lastLens?.scale || lens.right[0] !== lastLens.right[0] ||
      lens.right[2] !== lastLens.right[2];
    this.lastLens = lens;
    branches.startSweep();
    this.markStaleFrames();
    for (const attachment of this.all) {
      const { art } = attachment, stamp = attachment.readStamp();
      const isRestanding = isNewLens && (hasTurned || attachment.plane.orientation !== "billboard");
      const isReparented = art.parent !== attachment.parent;
      if (isReparented && art.parent) attachment.branch = branches.of(art.parent);
      const isCarried = branches.hasChanged(attachment.branch);
      attachment.isStale ||= isRestanding;
      const isChanged = stamp !== attachment.stamp || attachment.isStale ||
        attachment.figure.isRestless;
      if (!(isChanged || isCarried || isReparented)) continue;
      attachment.stamp = stamp;
      attachment.parent = art.parent;
      if (art.destroyed) this.detach(attachment.entity);
      else this.update(attachment, lens, isChanged);
    }
  }

  private update(attachment: Attachment, lens: Lens, isChanged: boolean): void {
    const { entity, casts, isStale } = attachment, isShown = this.isShown(attachment);
    // A stale one may be new, or have a new camera.
    let isRecast = isStale;
    if (isChanged || isShown !== attachment.isShown || attachment.isFaulty) {
      attachment.isShown = isShown;
      if (this.layout.layOut(attachment, casts && isShown)) isRecast = true;
      attachment.isStale = false;
    }
    if (attachment.plane.orientation !== "billboard") {
      if (followRays(attachment, lens) && casts) isRecast = true;
    } else if (isStale) faceCamera(attachment, lens);
    const isFaulty = !makesSense(attachment);
    if (isFaulty && !attachment.isFaulty) this.warn(entity, describeFault(attachment));
    if (isFaulty) this.layout.blank(attachment);
    attachment.isFaulty = isFaulty;
    if (isRecast || isFaulty) this.model.billboards.changed.add(entity);
    if (attachment.follows) this.follower.note(entity);
    this.changeCount++;
    this.onUpdate(attachment);
  }

  private markStaleFrames(): void {
    const changed = this.layout.frames.poll();
    if (!changed) return;
    for (const attachment of this.all) {
      attachment.isStale ||= attachment.figure.frames.some((frame) => changed.has(frame));
    }
  }

  /** Throws if any of the art cannot be read. Hidden art is read as well. */
  private tryOut(attachment: Attachment): void {
    const { layout } = this, { troubles } = layout, earlier = troubles.splice(0);
    layout.layOut(attachment, attachment.casts);
    // Its textures may have changed since the last sweep looked at them.
    if (attachment.figure.frames.some((frame) => !frame.isAsSeen())) {
      troubles.length = 0;
      this.markStaleFrames();
      layout.layOut(attachment, attachment.casts);
    }
    const [trouble] = troubles.splice(0, Infinity, ...earlier);
    if (!trouble) return;
    layout.release(attachment);
    throw new TypeError(`attach: ${trouble.text}`, { cause: trouble.cause });
  }

  private readonly beforeFrame = (): void => {
    this.sweep();
    this.follower.run(this.lens, this.branches.sweep);
    while (this.layout.troubles.length > 0) {
      const { entity, subject, text } = this.layout.troubles.shift()!;
      if (!this.reported.has(subject)) this.warn(entity, text);
      this.reported.add(subject);
    }
  };

  private warnOnceIfEdgeOn({ entity, plane }: Attachment): void {
    plane.onEdgeOn = () => {
      plane.onEdgeOn = undefined;
      const how = this.lens.eye[3] === 0 ? "edge-on" : "through a perspective camera";
      this.warn(entity, `its ${plane.orientation} art is seen ${how}, so it is not lit either`);
    };
  }

  private warn(entity: number, cause: string): void {
    this.model.faults.notes.push(`bitecs-shadows: entity ${entity} casts no shadow: ${cause}`);
  }
}
