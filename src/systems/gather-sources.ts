import { vec3 } from "gl-matrix";
import type { Assets } from "../assets/assets.ts";
import { LightType, type ShadowComponents } from "../components/types.ts";
import { ROUNDING, WIDEST_SUN } from "../constants.ts";
import { magnitude, perpendiculars, vector } from "../geometry/vector.ts";
import { Cookie } from "../scene/cookie.ts";
import { Eye } from "../scene/eye.ts";
import { Light } from "../scene/light.ts";
import type { Scene } from "../scene/scene.ts";
import { ALL_ROUND, type Source } from "../scene/source.ts";
import type { Archetype } from "./archetypes.ts";

/** Adds lights and eyes to the scene. Each `add` says false if the numbers make no sense. */
export class SourceGatherer {
  private readonly scene: Scene;
  private readonly assets: Assets;
  private readonly components: ShadowComponents;
  /** A source is placed here first, to see whether that moves it. */
  private readonly nextLight = new Light();
  private readonly nextEye = new Eye();
  /** The unit x, y and z axes of a cookie's plane. */
  private readonly axes = [vector(), vector(), vector()];

  constructor(scene: Scene, assets: Assets, components: ShadowComponents) {
    this.scene = scene;
    this.assets = assets;
    this.components = components;
  }

  addEye(entity: number, groups: number, pose: Float64Array): boolean {
    const { Eye } = this.components, next = this.nextEye, dx = Eye.dx[entity], dz = Eye.dz[entity];
    const x = pose[0] * dx + pose[6] * dz, z = pose[2] * dx + pose[8] * dz;
    const length = Math.sqrt(x * x + z * z) || 1, angle = Eye.angle[entity];
    for (let i = 0; i < 3; i++) next.position[i] = pose[9 + i];
    next.position[3] = 1;
    next.axis[0] = x / length;
    next.axis[2] = z / length;
    next.cosAngle = angle < Math.PI ? Math.cos(angle) : ALL_ROUND;
    next.range = Eye.range[entity];
    next.allowance = ROUNDING * magnitude(next.position);
    next.groups = groups;
    this.moveTo(this.scene.eyeList.claim(entity), next);
    return angle >= Math.PI || dx !== 0 || dz !== 0;
  }

  addLight(entity: number, archetype: Archetype, groups: number, pose: Float64Array): boolean {
    const { scene, nextLight: next } = this, { Light } = this.components;
    if (!this.placeLight(next, entity, pose)) {
      this.dropLight(entity);
      // A scale of 0 is an ordinary way to hide something. No direction is a mistake.
      return Light.dx[entity] !== 0 || Light.dy[entity] !== 0 || Light.dz[entity] !== 0;
    }
    next.groups = groups;
    next.carried = archetype.has.Carried;
    const light = scene.lightList.claim(entity);
    light.angle = next.angle;
    if (this.moveTo(light, next)) {
      light.touchedAt = scene.version;
      scene.lightIndex.noteChangeAt(light.index);
    }
    light.cookie = archetype.has.Cookie ? this.layCookie(light, pose) : undefined;
    this.paintLight(light, archetype);
    return true;
  }

  /** Takes all that changes what a light emits, and none of its shadows. */
  paintLight(light: Light, { has }: Archetype): void {
    const { entity, colour } = light, { Light, SoftCone, Falloff } = this.components;
    light.intensity = Light.intensity[entity];
    colour[0] = Light.r[entity];
    colour[1] = Light.g[entity];
    colour[2] = Light.b[entity];
    light.feather = has.SoftCone && light.angle > 0 ? SoftCone.feather[entity] : 0;
    light.inner = has.Falloff ? Falloff.inner[entity] : 0;
    light.power = has.Falloff ? Falloff.power[entity] : 2;
    light.paintedAt = this.scene.version;
  }

  dropLight(entity: number): void {
    const { lightList, lightIndex, lights } = this.scene, light = lightList.get(entity);
    if (!light) return;
    lightIndex.noteChangeAt(light.index);
    lightIndex.noteChangeAt(lights.length - 1);
    lightList.remove(entity);
  }

  /** False if it needs a direction and has none. */
  private placeLight(light: Light, entity: number, pose: Float64Array): boolean {
    const { position, axis } = light, { Light } = this.components, type = Light.type[entity];
    const dx = Light.dx[entity], dy = Light.dy[entity], dz = Light.dz[entity];
    for (let i = 0; i < 3; i++) axis[i] = pose[i] * dx + pose[3 + i] * dy + pose[6 + i] * dz;
    const length = Math.sqrt(axis[0] ** 2 + axis[1] ** 2 + axis[2] ** 2);
    if (type !== LightType.Point && length === 0) return false;
    const isSun = type === LightType.Directional, radius = Light.radius[entity];
    for (let i = 0; i < 3; i++) {
      axis[i] = type === LightType.Point ? 0 : axis[i] / length;
      position[i] = isSun ? -axis[i] : pose[9 + i];
    }
    position[3] = isSun ? 0 : 1;
    const angle = light.angle = type === LightType.Spot ? Light.angle[entity] : 0;
    light.cosAngle = type === LightType.Spot && angle < Math.PI ? Math.cos(angle) : ALL_ROUND;
    light.range = isSun ? Infinity : Light.range[entity];
    light.radius = isSun ? Math.tan(Math.min(radius, WIDEST_SUN)) : radius;
    light.allowance = isSun ? 0 : ROUNDING * magnitude(position);
    return true;
  }

  /** Says whether that changes its shadows. A carried source's also depend on who its parents are. */
  private moveTo(source: Source, next: Source): boolean {
    let isSame = source.movedAt > 0 && !source.carried && !next.carried &&
      source.cosAngle === next.cosAngle && source.range === next.range &&
      source.radius === next.radius && source.groups === next.groups;
    for (let i = 0; i < 4; i++) isSame &&= source.position[i] === next.position[i];
    for (let i = 0; i < 3; i++) isSame &&= source.axis[i] === next.axis[i];
    if (isSame) return false;
    for (let i = 0; i < 4; i++) source.position[i] = next.position[i];
    for (let i = 0; i < 3; i++) source.axis[i] = next.axis[i];
    source.cosAngle = next.cosAngle;
    source.range = next.range;
    source.radius = next.radius;
    source.groups = next.groups;
    source.carried = next.carried;
    source.allowance = next.allowance;
    source.movedAt = this.scene.version;
    return true;
  }

  private layCookie(light: Light, pose: Float64Array): Cookie | undefined {
    const { entity, axis: travel } = light, { id, width, depth } = this.components.Cookie;
    const image = this.assets.images.get(id[entity]), isSun = light.position[3] === 0;
    if (!image) return undefined;
    const { axes } = this, normal = this.findAxes(pose)[1], climb = vec3.dot(normal, travel);
    const isEmpty = width[entity] === 0 || depth[entity] === 0;
    if (isSun && (isEmpty || Math.abs(climb) <= ROUNDING)) return undefined;
    const cookie = light.cookie ?? new Cookie(image), { toImage } = cookie;
    cookie.image = image;
    cookie.repeats = isSun;
    for (let row = 0, at = 0; row < 2; row++, at += 4) {
      const along = axes[2 * row], size = (row === 0 ? width : depth)[entity];
      // A sun's ray moves this far along the axis for each unit that it comes nearer to the plane.
      const slant = isSun ? vec3.dot(along, travel) / climb : 0;
      // An image of no size has every point beyond its border.
      toImage[at + 3] = isEmpty ? -1 : 0.5;
      for (let i = 0; i < 3; i++) {
        toImage[at + i] = isEmpty ? 0 : (along[i] - slant * normal[i]) / size;
        toImage[at + 3] -= toImage[at + i] * pose[9 + i];
      }
    }
    return cookie;
  }

  /** The pose's x and z with no scale or shear, and their normal. A lamp of scale 0 still shines. */
  private findAxes(pose: Float64Array): Float64Array[] {
    const x = this.axes[0], y = this.axes[1], z = this.axes[2];
    vec3.normalize(x, vec3.set(x, pose[0], pose[1], pose[2]));
    vec3.set(z, pose[6], pose[7], pose[8]);
    vec3.normalize(y, vec3.cross(y, z, x));
    if (vec3.length(y) > 0) vec3.cross(z, x, y);
    else perpendiculars(vec3.set(y, 0, 1, 0), z, x);
    return this.axes;
  }
}
