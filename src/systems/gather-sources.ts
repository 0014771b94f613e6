import { vec3 } from "gl-matrix";
import type { Assets } from "../assets/assets.ts";
import { LightType, type ShadowComponents } from "../components/types.ts";
import { ROUNDING, WIDEST_SUN } from "../constants.ts";
import { magnitude, perpendiculars, vector } from "../geometry/vector.ts";
import { Cookie } from "../scene/cookie.ts";
import type { Light } from "../scene/light.ts";
import type { Scene } from "../scene/scene.ts";
import { ALL_ROUND } from "../scene/source.ts";
import type { Archetype } from "./archetypes.ts";

/** Adds lights and eyes to the scene. Each `add` says false if the numbers make no sense. */
export class SourceGatherer {
  private readonly scene: Scene;
  private readonly assets: Assets;
  private readonly components: ShadowComponents;
  private readonly travel = vector();
  /** The unit x, y and z axes of a cookie's plane. */
  private readonly axes = [vector(), vector(), vector()];

  constructor(scene: Scene, assets: Assets, components: ShadowComponents) {
    this.scene = scene;
    this.assets = assets;
    this.components = components;
  }

  addEye(entity: number, groups: number, pose: Float64Array): boolean {
    const { Eye } = this.components, eye = this.scene.eyeList.claim(entity);
    const dx = Eye.dx[entity], dz = Eye.dz[entity];
    const x = pose[0] * dx + pose[6] * dz, z = pose[2] * dx + pose[8] * dz;
    const length = Math.sqrt(x * x + z * z) || 1, angle = Eye.angle[entity];
    for (let i = 0; i < 3; i++) eye.position[i] = pose[9 + i];
    eye.position[3] = 1;
    eye.axis[0] = x / length;
    eye.axis[2] = z / length;
    eye.cosAngle = angle < Math.PI ? Math.cos(angle) : ALL_ROUND;
    eye.range = Eye.range[entity];
    eye.allowance = ROUNDING * magnitude(eye.position);
    eye.groups = groups;
    eye.movedAt = this.scene.version;
    return angle >= Math.PI || dx !== 0 || dz !== 0;
  }

  addLight(entity: number, archetype: Archetype, groups: number, pose: Float64Array): boolean {
    const { scene } = this, { Light } = this.components, light = scene.lightList.claim(entity);
    // A carried light's shadows also depend on who its parents are.
    const mayStay = light.movedAt > 0 && !light.carried && !archetype.has.Carried &&
      light.groups === groups;
    light.groups = groups;
    light.carried = archetype.has.Carried;
    const outcome = this.placeLight(light, pose);
    if (outcome === "aimless") {
      this.dropLight(entity);
      // A scale of 0 is an ordinary way to hide something. No direction is a mistake.
      return Light.dx[entity] !== 0 || Light.dy[entity] !== 0 || Light.dz[entity] !== 0;
    }
    if (outcome === "moved" || !mayStay) {
      light.movedAt = light.touchedAt = scene.version;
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

  /** A light is aimless if it needs a direction and has none. */
  private placeLight(light: Light, pose: Float64Array): "moved" | "same" | "aimless" {
    const { entity, position, axis } = light,
      { Light } = this.components,
      type = Light.type[entity];
    const dx = Light.dx[entity], dy = Light.dy[entity], dz = Light.dz[entity], { travel } = this;
    for (let i = 0; i < 3; i++) travel[i] = pose[i] * dx + pose[3 + i] * dy + pose[6 + i] * dz;
    const length = Math.sqrt(travel[0] ** 2 + travel[1] ** 2 + travel[2] ** 2);
    if (type !== LightType.Point && length === 0) return "aimless";
    const isSun = type === LightType.Directional, w = isSun ? 0 : 1;
    const angle = light.angle = type === LightType.Spot ? Light.angle[entity] : 0;
    const cosAngle = type === LightType.Spot && angle < Math.PI ? Math.cos(angle) : ALL_ROUND;
    const range = isSun ? Infinity : Light.range[entity];
    const radius = isSun
      ? Math.tan(Math.min(Light.radius[entity], WIDEST_SUN))
      : Light.radius[entity];
    let isSame = position[3] === w && light.cosAngle === cosAngle && light.range === range &&
      light.radius === radius;
    for (let i = 0; i < 3; i++) {
      const along = type === LightType.Point ? 0 : travel[i] / length;
      const place = isSun ? -along : pose[9 + i];
      isSame &&= axis[i] === along && position[i] === place;
      axis[i] = along;
      position[i] = place;
    }
    position[3] = w;
    light.cosAngle = cosAngle;
    light.range = range;
    light.radius = radius;
    light.allowance = isSun ? 0 : ROUNDING * magnitude(position);
    return isSame ? "same" : "moved";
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
