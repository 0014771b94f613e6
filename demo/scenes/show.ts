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
      dy: distance > 0 ? -y : -1,
      dz: -z,
      radius,
    });
    this.cast.move?.(this.time);
    const start = performance.now();
    ShadowSystem(world);
    this.systemTime = performance.now() - start;
  }

  /** Shows the solo of this key alone, or all of them. A scale of 0 hides the others. */
  solo(key?: string): void {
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
