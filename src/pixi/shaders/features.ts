import type { SceneReader } from "../../scene-reader.ts";

/**
 * What a scene asks of the shaders that light it. They leave out the rest, so a game pays nothing for
 * what it does not use. A feature stays on once it is seen, so no program is built twice.
 */
export class Features {
  hasHardLights = false;
  hasSoftLights = false;
  /** Spots, or eyes with their fields. */
  hasCones = false;
  /** Any other curve than the default one. An eye's range ends abruptly. */
  hasFalloff = false;
  hasCookies = false;
  hasGlass = false;
  /** Whether any of it is not structure, and so is not listed by its faces. */
  hasGlassShapes = false;
  hasBounce = false;
  // Casters that lists hold as shapes. All that have no asset count as one kind.
  hasPrimitives = false;
  hasCutouts = false;
  hasMeshes = false;
  /** Whether some `Blocks` were too many to list face by face. */
  walksBlocks = false;
  /** Whether any pixel may show more than one ground, or none. */
  hasGroundEdges = false;
  /** Flat or upright art. */
  hasArtPlanes = false;
  hasNormalMaps = false;
  hasBands = false;
  hasSpill = false;
  hasFade = false;
  hasSurfaceNormals = false;
  // These follow the view's options both ways.
  isParallel = true;
  mayHaveCells = false;
  /** Whether cells are interpolated. */
  isSmooth = false;
  private castersSeenAt = -1;
  private bits = -1;

  /** Looks at the whole scene, on the screen or off it. */
  follow(scene: SceneReader, hasEyes: boolean): void {
    const { casters, castersChangedAt, receivers } = scene;
    if (hasEyes) this.hasHardLights = this.hasCones = this.hasFalloff = true;
    for (const light of scene.lights) {
      if (light.radius > 0) this.hasSoftLights = true;
      else this.hasHardLights = true;
      this.hasCones ||= light.angle > 0 || light.cosAngle >= -1;
      this.hasFalloff ||= light.inner > 0 || light.power !== 2;
      this.hasCookies ||= light.cookie !== undefined;
    }
    this.hasBounce ||= scene.bounce.list().length > 0;
    const floor = receivers.at(0);
    this.hasGroundEdges ||= receivers.length > 1 ||
      (floor !== undefined && Math.min(floor.halfWidth, floor.halfDepth) < Infinity);
    // Attached art may start to cast only later, once it is shown or read.
    this.hasCutouts ||= scene.hasArt;
    this.hasGlassShapes ||= scene.hasTranslucentArt;
    this.hasGlass ||= this.hasGlassShapes || casters.translucentCount > 0;
    if (castersChangedAt === this.castersSeenAt) return;
    const { changedAt, idLimit, shapes, traits } = casters;
    for (let id = 0, last: unknown; id < idLimit; id++) {
      const shape = shapes[id];
      if (changedAt[id] <= this.castersSeenAt || traits[id] === 0) continue;
      this.hasGlassShapes ||= casters.isTranslucent(id) && !casters.isStructure(id);
      if (shape === last) continue;
      last = shape;
      if (shape!.name === "cutout") this.hasCutouts = true;
      else if (shape!.name === "triangleMesh") this.hasMeshes = true;
      else this.hasPrimitives ||= !casters.isStructure(id);
    }
    this.castersSeenAt = castersChangedAt;
  }

  /** Whether any has come on or gone off since the last call. */
  takeChange(): boolean {
    const before = this.bits;
    this.bits = 0;
    for (const name in this) {
      if (typeof this[name] === "boolean") this.bits = 2 * this.bits + +this[name];
    }
    return this.bits !== before;
  }
}
