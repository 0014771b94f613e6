import RAPIER from "@dimforge/rapier3d-compat";
import { type Part, type Point, riseIn } from "../scenes.ts";

await RAPIER.init();

/** Shadow queries as games build them from a physics engine: a ray to the lamp from each point. */
export class RapierRays {
  private readonly world = new RAPIER.World({ x: 0, y: 0, z: 0 });
  private readonly parts: Part[];
  private readonly colliders: RAPIER.Collider[];

  /** The balls have no bodies, so a step has no contacts to find. */
  constructor(spheres: Part[]) {
    this.parts = spheres;
    this.colliders = spheres.map(({ radius, at }) =>
      this.world.createCollider(RAPIER.ColliderDesc.ball(radius).setTranslation(...at))
    );
  }

  moveCasters(frame: number): void {
    const { parts, colliders } = this, place = { x: 0, y: 0, z: 0 }, rise = riseIn(frame);
    for (let i = 0; i < parts.length; i++) {
      const { at } = parts[i];
      place.x = at[0], place.y = at[1] + rise, place.z = at[2];
      colliders[i].setTranslation(place);
    }
    this.world.step();
  }

  countDark(points: Float32Array, [x, y, z]: Point): number {
    const ray = new RAPIER.Ray({ x: 0, y: 0, z: 0 }, { x: 0, y: 0, z: 0 }), { origin, dir } = ray;
    let dark = 0;
    for (let at = 0; at < points.length; at += 3) {
      origin.x = points[at], origin.y = points[at + 1], origin.z = points[at + 2];
      dir.x = x - origin.x, dir.y = y - origin.y, dir.z = z - origin.z;
      if (this.world.castRay(ray, 1, true)) dark++;
    }
    return dark;
  }

  free(): void {
    this.world.free();
  }
}
