import { addComponent, removeComponent } from "bitecs";
import { BufferGeometry, DoubleSide, IcosahedronGeometry, Ray, Vector3 } from "three";
import { MeshBVH } from "three-mesh-bvh";
import { describe, expect, test } from "vitest";
import { steadyAt } from "../support/plans.ts";
import { covers, unionArea } from "../support/polygons.ts";
import { lamp, lit, rowsOf, seeded, setUp, sun } from "../support/world.ts";

/** How many triangles turn from +x towards +z, and how many do not. */
function countWindings({ positions: p, indices }) {
  const counts = [0, 0];
  for (let i = 0; i < indices.length; i += 3) {
    const a = 2 * indices[i], b = 2 * indices[i + 1], c = 2 * indices[i + 2];
    const area = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
    counts[area > 0 ? 0 : 1]++;
  }
  return counts;
}

function everyShape(shadows) {
  const path = shadows.addPath([0, 0, 2, 0, 2, 2, 1, 0.7, 0, 2]);
  const tetrahedron = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];
  return [
    ...["Sphere", "Box", "Cylinder", "Cone", "Capsule", "Torus", "Disc", "Triangle"].map((
      name,
    ) => ({ [name]: {} })),
    { Cylinder: { hollow: true } },
    { TriangleMesh: { id: shadows.addMesh(tetrahedron, [0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3]) } },
    { TriangleMesh: { id: shadows.addMesh(tetrahedron, [0, 1, 2, 0, 1, 3]) } },
    { Cutout: { id: shadows.addMask([255, 0, 255, 255], 2, 2), faceLight: true } },
    { Blocks: { id: shadows.addBlocks([1, 0, 2, 1], 2, 2) } },
    { Wall: { id: path } },
    { Wall: { id: path, closed: true } },
    { ShadowReceiver: { width: 1, depth: 1 } },
  ];
}

describe("all triangles are wound from +x towards +z", () => {
  test.each(["composite", "classic", "matrix"])("for every shape, by the %s method", (method) => {
    const { shadows, run } = setUp({ method, segments: 12 }), random = seeded(1);
    const receivers = [{}, { sx: -1 }, { sz: -2, qy: 0.4 }, { sy: -1, qx: 1, qw: 0 }].map((
      Transform,
      i,
    ) => shadows.spawn({ Transform, ShadowReceiver: i < 2 ? {} : { width: 9, depth: 9 } }));
    const lights = [lamp(1, 9, 2), lamp(0, 1, 0), lamp(7, 0.5, 0), sun(1, -1, 0.3)]
      .map((spec) => shadows.spawn(spec));
    // The third lamp is on this box's face.
    shadows.spawn({ Transform: { x: 7.5, y: 0.5 }, Box: {} });
    for (const shape of everyShape(shadows)) {
      for (const [y, sx] of [[0, 1], [1, -1], [3, 1], [3, -1]]) {
        const turn = { qx: random(-1, 1), qy: random(-1, 1), qz: random(-1, 1) };
        shadows.spawn({
          Transform: { x: random(-5, 5), y, z: random(2, 5), sx, ...turn },
          ...shape,
        });
      }
    }
    run();
    for (const light of lights) {
      for (const receiver of receivers) {
        const [right, wrong] = countWindings(shadows.triangles(light, receiver));
        expect([right > 50, wrong]).toEqual([true, 0]);
      }
    }
  });

  test.each([32, 1024])("when small, thin ellipses of %i segments are rounded", (segments) => {
    const { shadows, run, light, floor } = lit(sun(1, -0.1, 1), { segments });
    for (let x = 1; x < 1e6; x *= 3) {
      shadows.spawn({ Transform: { x, y: 1, z: -x }, Sphere: { radius: 0.3 } });
    }
    run();
    const [right, wrong] = countWindings(shadows.triangles(light, floor));
    expect([right > 5 * segments, wrong]).toEqual([true, 0]);
  });
});

describe("a closed mesh", () => {
  /** A ball of 80 faces, with each vertex pulled in by up to `dents`. */
  function lump(random, dents) {
    const ball = new IcosahedronGeometry(1, 1).attributes.position, lengths = new Map();
    return Array.from({ length: ball.count }, (_, i) => {
      const point = new Vector3().fromBufferAttribute(ball, i);
      const key = point.toArray().map((x) => Math.round(1000 * x)).join();
      if (!lengths.has(key)) lengths.set(key, 1 - random(0, dents));
      return point.setLength(lengths.get(key));
    });
  }

  test("casts what three.js's rays meet, convex or dented, floating or sunk", () => {
    const seen = { true: 0, false: 0 };
    for (let seed = 0; seed < 36; seed++) {
      const random = seeded(seed), y = [2, 0.4, -0.3][seed % 3];
      const place = new Vector3(random(1.5, 4), seed % 4 < 2 ? 6 : y + 0.7, random(-2, 2));
      const { shadows, run, light, floor } = lit(lamp(...place));
      const corners = lump(random, seed % 2 * 0.6).map((point) => point.setY(point.y + y));
      shadows.spawn({ TriangleMesh: { id: shadows.addMesh(corners.map((at) => at.toArray())) } });
      run();
      const tree = new MeshBVH(new BufferGeometry().setFromPoints(corners));
      const isDark = ([x, z]) => {
        const point = new Vector3(x, 0, z),
          ray = new Ray(point, place.clone().sub(point).normalize());
        return tree.raycastFirst(ray, DoubleSide, 0, point.distanceTo(place)) !== null;
      };
      const triangles = shadows.triangles(light, floor);
      for (let i = 0; i < 60; i++) {
        const at = [random(-3, 1.2), random(-1.5, 1.5)], wanted = steadyAt(isDark, at);
        if (wanted === undefined) continue;
        seen[wanted]++;
        expect(covers(triangles, ...at), `seed ${seed} at ${at}`).toBe(wanted);
      }
    }
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(400);
  });

  test("needs triangles only for its silhouette", () => {
    const { shadows, run, light, floor } = lit(sun(0.01, -1, 0.02));
    const id = shadows.addMesh(new IcosahedronGeometry(1, 7).attributes.position);
    shadows.spawn({ Transform: { y: 2 }, TriangleMesh: { id } });
    run();
    const triangles = shadows.triangles(light, floor);
    // It has 1,280 faces.
    expect(triangles.indices.length / 3).toBeLessThan(128);
    expect(unionArea(triangles, 100) / Math.PI).toBeCloseTo(1, 1);
  });
});

test("a translucent caster has no rows and no triangles, unless it passes nothing", () => {
  const { world, shadows, run, light, floor, Translucent } = lit(sun(0.2, -1, 0.2));
  const casters = everyShape(shadows).slice(0, -1).map((shape, i) =>
    shadows.spawn({ Transform: { x: 5 * i, y: 2 }, ...shape, Translucent: {} })
  );
  const deck = shadows.spawn({
    Transform: { y: 1, z: 20 },
    ShadowReceiver: { width: 2, depth: 2 },
    Translucent: {},
  });
  const expectRows = (...opaque) => {
    run();
    expect(rowsOf(shadows)).toEqual(opaque.map((id) => `${id} ${light} ${floor}`).sort());
  };
  expectRows(deck);
  expect(unionArea(shadows.triangles(light, floor), 40)).toBeCloseTo(4, 3);
  expect(shadows.shadowOf(casters[0], light, floor)).toBeUndefined();
  Translucent.r[casters[0]] = Translucent.g[casters[0]] = Translucent.b[casters[0]] = 0;
  removeComponent(world, casters[12], Translucent);
  expectRows(deck, casters[0], casters[12]);
  Translucent.b[casters[0]] = 0.1;
  addComponent(world, casters[12], Translucent);
  expectRows(deck);
});
