import { createWorld, setComponent, type World } from "bitecs";
import {
  type Camera,
  createShadowPlugin,
  LightType,
  perspectiveCamera,
  type ShadowPlugin,
  ShadowSystem,
} from "bitecs-shadows";
import { vec3 } from "gl-matrix";
import type { Cast, Point, Scene } from "./scene.ts";

/** Radians a second. */
const CIRCLING = 0.45;
const FIELD_OF_VIEW = 0.62;
/** The least height of the camera and the light, above the floor. */
const LOWEST = 0.3;
/** How near to its target the camera may zoom, and how far from it. */
const NEAREST = 4, FURTHEST = 80;
export const SHADOW_DIFFUSE = 0.2;
/** The page's own colour, which the live view lets through. */
export const BACKGROUND: Point = [0x1d / 255, 0x21 / 255, 0x30 / 255];

/** A scene in a world of its own, with its light and camera. It runs without a view. */
export class Show {
  readonly scene: Scene;
  readonly world: World = createWorld();
  readonly shadows: ShadowPlugin = createShadowPlugin(this.world);
  readonly cast: Cast;
  readonly eye: Point;
  readonly target: Point;
  readonly lightPosition: Point;
  lightKind: keyof typeof LightType;
  lightRadius: number;
  circling = true;
  /** The milliseconds that ShadowSystem last took. */
  systemTime = 0;
  private readonly light: number;
  private time = 0;
  private soloKey: string | undefined;

  constructor(scene: Scene) {
    this.scene = scene;
    this.eye = [...scene.eye];
    this.target = [...scene.target];
    this.lightPosition = [...scene.light.start];
    this.lightKind = scene.light.kind ?? "Point";
    this.lightRadius = scene.light.Light?.radius ?? 0;
    this.light = this.shadows.spawn({ Light: { angle: 0.7, ...scene.light.Light } });
    this.cast = scene.build(this.shadows, this.world);
    this.advance(0);
  }

  advance(seconds: number): void {
    const { world, light, lightPosition, lightKind } = this,
      { Transform, Light } = this.shadows.components;
    this.time += seconds;
    if (this.circling) vec3.rotateY(lightPosition, lightPosition, [0, 0, 0], CIRCLING * seconds);
    // A spot or a sun shines from the light's place towards the origin, and keeps its apparent size.
    const [x, y, z] = lightPosition, distance = Math.hypot(x, y, z);
    const radius = lightKind === "Directional"
      ? Math.atan2(this.lightRadius, distance)
      : this.lightRadius;
    setComponent(world, light, Transform, { x, y, z });
    setComponent(world, light, Light, {
      type: LightType[lightKind],
      dx: -x,
      dy: -y,
      dz: -z,
      radius,
    });
    this.cast.move?.(this.time);
    const start = performance.now();
    ShadowSystem(world);
    this.systemTime = performance.now() - start;
  }

  /** Differs whenever the picture may. */
  get fingerprint(): string {
    const { scene, eye, target, lightPosition, lightKind, lightRadius, time, soloKey } = this;
    const light = [lightPosition, lightKind, lightRadius];
    return JSON.stringify([scene.title, eye, target, light, time, soloKey, this.cast.sliders]);
  }

  /** Takes the light off its circle. */
  placeLight([x, y, z]: Point): void {
    this.circling = false;
    vec3.set(this.lightPosition, x, Math.max(LOWEST, y), z);
  }

  moveCamera(axis: number, by: number): void {
    const step = axis === 1 ? Math.max(by, LOWEST - this.eye[1]) : by;
    this.eye[axis] += step;
    this.target[axis] += step;
  }

  /** Turns the camera round its target and up, in radians, and scales its distance. */
  orbit(round: number, up: number, scale = 1): void {
    const { eye, target } = this, [x, y, z] = vec3.subtract([0, 0, 0], eye, target);
    const distance = Math.min(FURTHEST, Math.max(NEAREST, scale * Math.hypot(x, y, z)));
    const bearing = Math.atan2(x, z) + round;
    const pitch = Math.min(1.5, Math.max(0.05, Math.atan2(y, Math.hypot(x, z)) + up));
    const out = distance * Math.cos(pitch);
    eye[0] = target[0] + out * Math.sin(bearing);
    eye[1] = Math.max(LOWEST, target[1] + distance * Math.sin(pitch));
    eye[2] = target[2] + out * Math.cos(bearing);
  }

  /** Puts the camera and the light back where the scene has them. */
  reset(): void {
    vec3.copy(this.eye, this.scene.eye);
    vec3.copy(this.target, this.scene.target);
    vec3.copy(this.lightPosition, this.scene.light.start);
    this.circling = true;
  }

  /** Shows the solo of this key alone, or all of them. A scale of 0 hides the others. */
  solo(key?: string): void {
    this.soloKey = key;
    for (const solo of this.cast.solos ?? []) {
      this.shadows.components.Transform.sz[solo.entity] = key === undefined || solo.key === key
        ? 1
        : 0;
    }
  }

  camera(width: number, height: number): Camera {
    // A narrow screen keeps the width of the view, not its height.
    const fov = 2 * Math.atan(Math.tan(FIELD_OF_VIEW / 2) * Math.max(1, 1.3 * height / width));
    return perspectiveCamera({ eye: this.eye, target: this.target, fov, width, height });
  }
}
