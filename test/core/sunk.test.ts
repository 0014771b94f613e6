import { IcosahedronGeometry, TorusKnotGeometry, Vector3 } from "three";
import { expect, test } from "vitest";
import { matrixOf, placed, SHAPES } from "../support/oracles.ts";
import { covers } from "../support/polygons.ts";
import { lamp, lit, seeded, sun } from "../support/world.ts";

test.each(["sphere", "capsule", "gem"])(
  "a sunk %s casts from its upper part, with few triangles",
  (name) => {
    const random = seeded(5);
    let dark = 0;
    for (let round = 0; round < 12; round++) {
      const Transform = {
        y: random(-0.4, 0.9),
        qx: random(-1, 1),
        qz: random(-1, 1),
        sx: random(1, 2),
      };
      const source = new Vector3(random(2.5, 5), random(0.5, 6), random(-4, 4));
      const { shadows, run, light, floor } = lit(lamp(...source), { segments: 256 });
      const [spec, oracle] = SHAPES[name](1, 1, shadows),
        truth = placed(oracle, matrixOf(Transform));
      shadows.spawn({ Transform, ...spec });
      run();
      const triangles = shadows.triangles(light, floor);
      expect(triangles.indices.length / 3).toBeLessThan(name === "gem" ? 60 : 8 * 256);
      for (let i = 0; i < 60; i++) {
        const x = random(-4, 2), z = random(-2.5, 2.5);
        const around = [[1, 0], [-1, 0], [0, 1], [0, -1]].map(([dx, dz]) =>
          truth.blocks(source, new Vector3(x + 0.02 * dx, 0, z + 0.02 * dz))
        );
        if (around.includes(!around[0])) continue;
        expect(covers(triangles, x, z), `round ${round} at ${x}, ${z}`).toBe(around[0]);
        dark += around[0];
      }
    }
    expect(dark).toBeGreaterThan(80);
  },
);

test("a mesh has a shadow just while one of its vertices is over the floor", () => {
  const random = seeded(6);
  for (const { attributes, index } of [new TorusKnotGeometry(), new IcosahedronGeometry(1, 6)]) {
    const { shadows, run, light, floor } = lit(sun(1, -1, 0));
    const id = shadows.addMesh(attributes.position, index);
    const meshes = Array.from({ length: 20 }, (_, i) => {
      const turn = { qx: random(-1, 1), qy: random(-1, 1), qz: random(-1, 1) };
      const top = Math.max(
        ...attributes.position.clone().applyMatrix4(matrixOf(turn)).array.filter((_, at) =>
          at % 3 === 1
        ),
      );
      return shadows.spawn({
        Transform: { ...turn, y: (i % 2 ? 1e-4 : -1e-4) - top },
        TriangleMesh: { id },
      });
    });
    run();
    expect(meshes.map((mesh) => shadows.shadowOf(mesh, light, floor) !== undefined))
      .toEqual(meshes.map((_, i) => i % 2 === 1));
  }
});
