import * as PIXI from "pixi.js";
import { show } from "../../checks.ts";
import { isDrawn, isMask, isWithin } from "./art-tree.ts";
import type { Attachment } from "./attachment.ts";
import { Figure, type Placement } from "./figure.ts";
import { type Frame, Frames } from "./frames.ts";
import type { GpuReader } from "./gpu-reader.ts";
import { isPlainMesh, trianglesOf, updatesItself } from "./meshes.ts";
import { poseMaskOf } from "./pose-mask.ts";
import { SharedFigures } from "./shared-figures.ts";
import { Snapshot } from "./snapshot.ts";
import { imageIn, isSpine, objectIn, posedSlotsOf, type Spine } from "./spine.ts";
import { unreadAreaOf } from "./unread.ts";

/** A texture or a container that casts nothing, and why. */
export interface Trouble {
  readonly entity: number;
  readonly subject: object;
  readonly text: string;
  readonly cause: Error;
}

/** What a layout needs of its layer. */
export interface Surroundings {
  readonly reader: GpuReader;
  hasNormals(source: PIXI.TextureSource): boolean;
  hint(text: string): void;
}

/** Walks attached art, and turns it into the facets that are lit and the cutouts that cast. */
export class Layout {
  readonly frames: Frames;
  readonly empty: Figure = new Figure();
  /** Gathered here for whoever reports them. */
  readonly troubles: Trouble[] = [];
  private readonly surroundings: Surroundings;
  private readonly shared = new SharedFigures();
  /** By depth in the art. */
  private readonly placements: Placement[] = [];

  // Of the art that is being walked.
  private casts = false;
  private figure = this.empty;
  /** By facet: the alpha of a mesh's texture. */
  private readonly alphas: (Uint8Array | undefined)[] = [];
  private readonly area = new PIXI.Rectangle();

  constructor(surroundings: Surroundings) {
    this.surroundings = surroundings;
    this.frames = new Frames(surroundings.reader);
  }

  /** Lets go of all that an attachment shows. */
  release(attachment: Attachment): void {
    this.blank(attachment);
    for (const snapshot of attachment.snapshots?.values() ?? []) snapshot.destroy();
  }

  /** Leaves an attachment with nothing to show or cast, until it is laid out again. */
  blank(attachment: Attachment): void {
    countUsers(attachment.figure, -1);
    attachment.figure = this.empty;
  }

  /** Has all that only a renderer can read of the art read again. */
  refresh(attachment: Attachment): void {
    for (const { texture } of attachment.figure.frames) this.frames.refresh(texture);
    dropStraySnapshots(attachment);
    for (const snapshot of attachment.snapshots?.values() ?? []) snapshot.refresh();
  }

  /** Returns whether its cutouts have changed. */
  layOut(attachment: Attachment, casts: boolean): boolean {
    const { art, figure: before } = attachment, { toArt } = this.startAtFoot(attachment);
    this.casts = casts;
    countUsers(before, -1);
    let figure: Figure;
    if (attachment.isAlone) {
      const sprite = art as PIXI.Sprite, frame = this.frames.of(sprite.texture);
      figure = this.shared.find(frame, sprite, toArt, casts) ??
        this.walk(attachment, this.shared.add(frame, sprite, toArt, casts));
    } else figure = this.walk(attachment);
    countUsers(figure, 1);
    attachment.figure = figure;
    if (figure !== before) return figure.masks.length + before.masks.length > 0;
    return figure === attachment.ownFigure && figure.isReshaped && attachment.casts;
  }

  private walk(attachment: Attachment, shared?: Figure): Figure {
    const { art } = attachment, { alphas } = this;
    const figure = this.figure = shared ?? (attachment.ownFigure ??= new Figure());
    const countBefore = figure.facetCount;
    figure.clear();
    if (attachment.isAlone) this.addSprite(attachment, art as PIXI.Sprite, this.placements[0]);
    else if (art.visible) this.addTree(attachment, art, 0);
    const isSame = !(attachment.isStale || figure.isReshaped) && figure.facetCount === countBefore;
    if (alphas.length === 0) figure.pose = undefined;
    else if (!(isSame && figure.pose)) figure.pose = poseMaskOf(figure, alphas);
    if (figure.pose) figure.addCutout(figure.pose.mask, figure.pose, PIXI.Matrix.IDENTITY);
    figure.close();
    alphas.length = 0;
    this.figure = this.empty;
    return figure;
  }

  /** A sprite stands on its anchor, and any other container on its pivot. */
  private startAtFoot(attachment: Attachment): Placement {
    const { art, isAlone } = attachment, placement = this.placementAt(0), { toArt } = placement;
    art.updateLocalTransform();
    const { a, b, c, d, tx, ty } = art.localTransform;
    const pivotX = isAlone ? 0 : art.pivot.x, pivotY = isAlone ? 0 : art.pivot.y;
    toArt.set(a, b, c, d, -(a * pivotX + c * pivotY), -(b * pivotX + d * pivotY));
    placement.alpha = 1;
    attachment.footX = tx - toArt.tx;
    attachment.footY = ty - toArt.ty;
    return placement;
  }

  private addTree(attachment: Attachment, node: PIXI.Container, depth: number): void {
    const placement = this.placements[depth];
    if (this.addIfUnread(attachment, node, placement)) return;
    placement.roundPixels = isDrawn(node) && node.roundPixels;
    if (node instanceof PIXI.Sprite) this.addSprite(attachment, node, placement);
    else if (isSpine(node)) this.addSpine(attachment, node, depth);
    else if (isPlainMesh(node)) this.addMesh(attachment, node, placement);
    else if (isDrawn(node)) this.addSnapshot(attachment, node, placement);
    const { children } = node;
    for (let i = 0; i < children.length; i++) {
      if (!isMask(children[i])) this.addChild(attachment, children[i], depth);
    }
  }

  private addChild(attachment: Attachment, child: PIXI.Container, depth: number): void {
    if (!child.visible || attachment.settings.except.includes(child)) return;
    const outer = this.placements[depth], inner = this.placementAt(depth + 1);
    child.updateLocalTransform();
    inner.toArt.appendFrom(child.localTransform, outer.toArt);
    inner.alpha = child.alpha * outer.alpha;
    this.addTree(attachment, child, depth + 1);
  }

  private addSprite(attachment: Attachment, sprite: PIXI.Sprite, placement: Placement): void {
    const frame = this.use(sprite.texture), { area } = this, { anchor } = sprite;
    area.x = frame.left - anchor.x * frame.fullWidth;
    area.y = frame.top - anchor.y * frame.fullHeight;
    area.width = frame.width;
    area.height = frame.height;
    placement.roundPixels = sprite.roundPixels;
    this.addFrame(attachment, frame, area, placement);
  }

  private addSnapshot(attachment: Attachment, node: PIXI.ViewContainer, at: Placement): void {
    if (node.renderPipeId === "particle" || node.renderPipeId === "customRender") {
      const kind = node.renderPipeId === "particle" ? "ParticleContainer" : "RenderContainer";
      return this.surroundings.hint(
        `attach: entity ${attachment.entity}'s art has a ${kind}, which casts no shadow: use ` +
          'Sprites. A LightLayer lights it only with { orientation: "flat", cast: false }.',
      );
    }
    let snapshot = attachment.snapshots?.get(node);
    if (!snapshot) {
      const { a, b, c, d } = at.toArt, scale = Math.max(Math.hypot(a, b), Math.hypot(c, d));
      const onRead = (): void => void (attachment.isStale = true);
      snapshot = new Snapshot(node, scale, this.surroundings.reader, onRead);
      dropStraySnapshots(attachment);
      (attachment.snapshots ??= new Map()).set(node, snapshot);
    }
    const { texture, area, problem } = snapshot;
    if (problem) this.complain(attachment, node, problem);
    if (texture) this.addFrame(attachment, this.use(texture), area, at);
  }

  private addFrame(
    attachment: Attachment,
    frame: Frame,
    area: PIXI.Rectangle,
    at: Placement,
  ): void {
    if (frame.source) this.figure.addRectangle(frame.source, area, frame.uvs, at);
    const mask = this.casts ? frame.readMask() : undefined;
    if (mask) this.figure.addCutout(mask, area, at.toArt);
    else if (this.casts && frame.problem) this.complain(attachment, frame.texture, frame.problem);
  }

  private addMesh(attachment: Attachment, mesh: PIXI.Mesh, placement: Placement): void {
    const frame = this.use(mesh.texture), triangles = trianglesOf(mesh);
    const firstFacet = this.figure.facetCount;
    this.figure.isRestless ||= updatesItself(mesh);
    for (let first = 0; frame.source && first + 2 < triangles.indices.length; first += 3) {
      this.figure.addTriangle(frame.source, triangles, first, placement);
    }
    this.castLive(attachment, frame, firstFacet);
  }

  private addSpine(attachment: Attachment, spine: Spine, depth: number): void {
    const { toArt, alpha, roundPixels } = this.placements[depth];
    const placement = { toArt, alpha, roundPixels };
    for (const slot of posedSlotsOf(spine)) {
      const image = imageIn(spine, slot), object = objectIn(spine, slot);
      if (image) {
        const frame = this.use(image.texture), { source } = frame;
        const firstFacet = this.figure.facetCount;
        placement.alpha = alpha * image.alpha;
        if (source && image.isRegion) this.figure.addTriangle(source, image, 0, placement, 5);
        for (let first = 0; source && !image.isRegion && first < image.indexCount; first += 3) {
          this.figure.addTriangle(source, image, first, placement);
        }
        this.castLive(attachment, frame, firstFacet);
      }
      if (object) this.addChild(attachment, object, depth);
    }
  }

  /** Has the facets that were just added cast by the frame's source, as a part of the pose. */
  private castLive(attachment: Attachment, frame: Frame, firstFacet: number): void {
    const { alphas } = this, alpha = this.casts ? frame.readAlpha() : undefined;
    if (this.casts && frame.problem) this.complain(attachment, frame.texture, frame.problem);
    while (alpha && alphas.length < this.figure.facetCount) {
      alphas.push(alphas.length < firstFacet ? undefined : alpha);
    }
  }

  /** Flat and upright art that casts nothing is never read back. */
  private addIfUnread(attachment: Attachment, node: PIXI.Container, at: Placement): boolean {
    const { cast, orientation, except } = attachment.settings;
    if (cast || orientation === "billboard") return false;
    const area = unreadAreaOf(node, except, this.surroundings.hasNormals);
    if (!area) return false;
    const { source, uvs } = PIXI.Texture.EMPTY, facet = this.figure.facetCount;
    at.roundPixels = false;
    this.figure.addRectangle(source, area, uvs, at);
    (this.figure.unread ??= []).push({ node, facet, area, toArt: at.toArt.clone() });
    this.figure.isRestless = true;
    return true;
  }

  private use(texture: PIXI.Texture): Frame {
    const frame = this.frames.of(texture);
    this.figure.addFrame(frame);
    return frame;
  }

  private complain(
    { entity }: Attachment,
    subject: PIXI.Texture | PIXI.Container,
    cause: Error,
  ): void {
    const noun = subject instanceof PIXI.Texture ? "sprite's texture" : "art's part";
    const name = subject.label ? `${noun} ${show(subject.label)}` : noun;
    const text = `the ${name} cannot be read: ${cause.message}`;
    const isKnown = this.troubles.some((trouble) => trouble.subject === subject);
    if (!isKnown) this.troubles.push({ entity, subject, text, cause });
  }

  private placementAt(depth: number): Placement {
    return this.placements[depth] ??= { toArt: new PIXI.Matrix(), alpha: 1, roundPixels: false };
  }
}

function dropStraySnapshots({ art, snapshots }: Attachment): void {
  snapshots?.forEach((snapshot, node) => {
    if (isWithin(node, art)) return;
    snapshot.destroy();
    snapshots.delete(node);
  });
}

function countUsers({ frames }: Figure, change: number): void {
  for (let i = 0; i < frames.length; i++) frames[i].users += change;
}
