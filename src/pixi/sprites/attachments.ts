import * as PIXI from "pixi.js";
import { checkKeys, checkNumber, complaint, POSITIVE, show } from "../../checks.ts";
import { componentSetOf } from "../../components/bitecs-internals.ts";
import { checkEntity } from "../../components/entity-checks.ts";
import { vector } from "../../geometry/vector.ts";
import type { Surface } from "../surface.ts";
import { Attachment } from "./attachment.ts";
import { FrameMasks } from "./frame-masks.ts";
import { shade, unshade } from "./tint.ts";

/** What `ShadowLayer.attach` takes. */
export interface AttachOptions {
  /** The sprite's pixels to a world unit. Default: the camera's `scale`, or 1 in perspective. */
  pixelsPerUnit?: number;
  /** Turns the cutout about y to keep its width under each light. Default: false. */
  faceLight?: boolean;
  /** Darkens and colours the sprite by the light at its middle. Default: true. */
  tint?: boolean;
  /** False only tints it: for a crate, say, whose `Box` casts the better shadow. Default: true. */
  cast?: boolean;
}

/** A layer's sprites. They are read when ShadowSystem starts, and tinted when a render does. */
export class Attachments {
  private readonly surface: Surface;
  private readonly byEntity = new Map<number, Attachment>();
  private readonly masks = new FrameMasks();
  private readonly reported = new WeakSet<PIXI.Texture>();
  private readonly brightness = vector();

  /** How much of the light's effect shows: as much as of the layer. */
  private strength = 1;

  constructor(layer: PIXI.Container, surface: Surface) {
    this.surface = surface;
    surface.model.beforeFrame.add(this.follow);
    surface.beforeRender = (renderer) => {
      this.masks.renderer = renderer;
      this.strength = layer.visible ? Math.min(1, Math.max(0, layer.alpha)) : 0;
      this.byEntity.forEach(this.tint);
    };
    layer.on(
      "removed",
      () => this.byEntity.forEach(({ sprite, tinted }) => tinted && unshade(sprite)),
    );
  }

  attach(entity: number, sprite: PIXI.Sprite, options: AttachOptions): void {
    const { world, billboards, disposed } = this.surface.model;
    if (disposed) throw new TypeError("attach: this layer's plugin has been disposed");
    checkEntity("attach: entity", world, entity);
    if (!(sprite instanceof PIXI.Sprite)) {
      throw new TypeError(complaint("attach: sprite", "a Sprite", sprite));
    }
    if (sprite.destroyed) throw new TypeError("attach: sprite has been destroyed");
    checkKeys("attach: options", options, ["pixelsPerUnit", "faceLight", "tint", "cast"]);
    const { pixelsPerUnit, faceLight = false, tint = true, cast = true } = options;
    const attachment = new Attachment(sprite, componentSetOf(world, entity));
    if (pixelsPerUnit !== undefined) {
      attachment.pixelsPerUnit = checkNumber("attach: pixelsPerUnit", pixelsPerUnit, POSITIVE);
    }
    attachment.faceLight = checkFlag("attach: faceLight", faceLight);
    attachment.tinted = checkFlag("attach: tint", tint);
    attachment.casts = checkFlag("attach: cast", cast);
    const mask = cast && this.masks.of(sprite.texture);
    if (mask instanceof Error) {
      throw new TypeError(`attach: ${whyUnread(sprite, mask)}`, { cause: mask });
    }

    this.detach(entity);
    this.byEntity.set(entity, attachment);
    billboards.add(entity, attachment);
  }

  detach(entity: number): void {
    const attachment = this.byEntity.get(entity);
    if (!attachment) return;
    this.byEntity.delete(entity);
    this.surface.model.billboards.remove(entity, attachment);
    if (attachment.tinted) unshade(attachment.sprite);
  }

  destroy(): void {
    this.surface.model.beforeFrame.delete(this.follow);
    for (const entity of this.byEntity.keys()) this.detach(entity);
    this.masks.destroy();
  }

  private readonly follow = (): void => {
    const { model, lens } = this.surface;
    this.byEntity.forEach((attachment, entity) => {
      const { sprite, identity } = attachment;
      if (sprite.destroyed || componentSetOf(model.world, entity) !== identity) {
        return this.detach(entity);
      }
      const mask = attachment.casts && sprite.visible ? this.masks.of(sprite.texture) : undefined;
      attachment.mask = mask instanceof Error ? undefined : mask;
      attachment.follow(lens);
      model.billboards.changed.add(entity);
      if (mask instanceof Error && !this.reported.has(sprite.texture)) {
        this.reported.add(sprite.texture);
        model.onWarning(
          `bitecs-shadows: entity ${entity} casts no shadow: ${whyUnread(sprite, mask)}`,
        );
      }
    });
  };

  private readonly tint = (attachment: Attachment, entity: number): void => {
    const { position, toMiddle, sprite } = attachment, { brightness } = this;
    if (!attachment.tinted || sprite.destroyed || Number.isNaN(position[0] + toMiddle[0])) return;
    const { meter } = this.surface.model.readers.queries, ambient = this.surface.look.uAmbient;
    const probe = meter.probe.reset();
    probe.ignored = probe.carried = entity;
    probe.moveTo(position[0] + toMiddle[0], position[1] + toMiddle[1], position[2] + toMiddle[2]);
    meter.sumShares();
    for (let i = 0; i < 3; i++) {
      brightness[i] = 1 - this.strength * (1 - ambient[i]) * (1 - meter.colour[i]);
    }
    shade(sprite, brightness);
  };
}

function checkFlag(name: string, value: unknown): boolean {
  if (typeof value === "boolean" || value === 0 || value === 1) return Boolean(value);
  throw new TypeError(complaint(name, "true or false", value));
}

function whyUnread({ texture }: PIXI.Sprite, error: Error): string {
  const name = texture.label ? `texture ${show(texture.label)}` : "texture";
  return `the sprite's ${name} cannot be read: ${error.message}`;
}
