import { removeEntity } from "bitecs";
import { describe, expect, test } from "vitest";
import { ball, lit, sun } from "../support/world.ts";

describe("more than 64 million triangles are refused, and the next answer is whole", () => {
  const expectRefusalThenAnswer = ({ world, shadows, run, light, floor }, casters, triangles) => {
    run();
    expect(() => shadows.triangles(light, floor)).toThrow(/triangles: .* 64,000,000 triangles/);
    for (const id of casters.slice(1)) removeEntity(world, id);
    run();
    expect(shadows.triangles(light, floor).indices.length).toBe(3 * triangles);
  };

  test("of meshes", () => {
    const game = lit(sun(0, -1, 0)), count = 100_000;
    const indices = Array.from({ length: 3 * count }, (_, i) => i % 3);
    const id = game.shadows.addMesh([0, 0, 1, 1, 0, 0, 0, 0, 0], indices);
    const casters = Array.from(
      { length: 2000 },
      () => game.shadows.spawn({ Transform: { y: 1 }, TriangleMesh: { id } }),
    );
    expectRefusalThenAnswer(game, casters, count);
  });

  test("of ellipses", () => {
    const game = lit(sun(0, -1, 0), { segments: 1024 });
    const casters = Array.from(
      { length: 32_000 },
      () => game.shadows.spawn({ Transform: { y: 2 }, Sphere: {}, Disc: {} }),
    );
    casters.unshift(game.shadows.spawn(ball(0, 2, 0)));
    expectRefusalThenAnswer(game, casters, 1022);
  });
});
