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
  hasBounce = false;
  /** Shapes that need rays. Cutouts do not count, since art may come at any time. */
  hasPrimitives = false;
  /** Whether some `Blocks` were too many to list face by face. */
  walksBlocks = false;
  hasSpill = false;
  hasFade = false;
  hasSurfaceNormals = false;
  private castersSeenAt = -1;
  private count = 0;

  /** Looks at the whole scene, on the screen or off it. */
  follow(scene: SceneReader, hasEyes: boolean): void {
    const { casters, castersChangedAt } = scene;
    if (hasEyes) this.hasHardLights = this.hasCones = this.hasFalloff = true;
    for (const light of scene.lights) {
      if (light.radius > 0) this.hasSoftLights = true;
      else this.hasHardLights = true;
      this.hasCones ||= light.angle > 0 || light.cosAngle >= -1;
      this.hasFalloff ||= light.inner > 0 || light.power !== 2;
      this.hasCookies ||= light.cookie !== undefined;
    }
    this.hasBounce ||= scene.bounce.list().length > 0;
    this.hasGlass ||= casters.translucentCount > 0;
    if (this.hasPrimitives || castersChangedAt === this.castersSeenAt) return;
    this.castersSeenAt = castersChangedAt;
    const { ids, count } = casters.listAll();
    for (let i = 0; i < count && !this.hasPrimitives; i++) {
      this.hasPrimitives = !casters.isStructure(ids[i]) &&
        casters.shapes[ids[i]]!.name !== "cutout";
    }
  }

  /** Whether any has come on or gone off since the last call. */
  takeChange(): boolean {
    const before = this.count;
    this.count = 0;
    for (const name in this) if (this[name] === true) this.count++;
    return this.count !== before;
  }
}
