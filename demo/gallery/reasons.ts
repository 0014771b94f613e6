import { hasComponent } from "bitecs";
import type { Show } from "../scenes/show.ts";
import type { Settings } from "./settings.ts";

/** Why a control or a method would change nothing at present. Those that apply have no entry. */
export type Reasons = Partial<
  Record<"classic" | "matrix" | "points" | "circling" | "paused", string>
>;

export function reasonsFor({ world, shadows }: Show, { method }: Settings): Reasons {
  const { Light, Sphere, Cone, Torus, TriangleMesh, ShadowReceiver } = shadows.components;
  const { count, caster, light } = shadows.frame;
  const someShadow = (holds: (caster: number, isHard: boolean) => boolean): boolean =>
    caster.subarray(0, count).some((entity, row) => holds(entity, Light.radius[light[row]] === 0));
  const isAny = (entity: number, ...shapes: object[]): boolean =>
    shapes.some((shape) => hasComponent(world, entity, shape));
  const hasPoints = (entity: number): boolean =>
    !isAny(entity, Torus, TriangleMesh, ShadowReceiver);
  const reasons: Reasons = {};

  if (!someShadow(hasPoints)) {
    reasons.points = "No shadow here is made from characteristic points.";
    reasons.classic = reasons.matrix = "Classic and matrix draw these shapes the same.";
  } else if (!someShadow((entity, isHard) => isHard && hasPoints(entity))) {
    reasons.classic = reasons.matrix = "Classic and matrix need a light with no radius.";
  } else if (!someShadow((entity, isHard) => isHard && isAny(entity, Sphere, Cone))) {
    reasons.classic = "Classic differs only for a sphere or a cone.";
  }
  if (method === "matrix") reasons.points ??= "The matrix method uses no characteristic points.";
  if (method === "ray cast") {
    reasons.circling = reasons.paused = "Time stands still for a ray cast, but you can step.";
  }
  return reasons;
}
