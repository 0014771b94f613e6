import fc from "fast-check";
import { Vector3 } from "three";
import { describe, expect, test } from "vitest";
import { matrixOf, placed, SHAPES } from "../support/oracles.ts";
import { covers } from "../support/polygons.ts";
import { seeded, setUp } from "../support/world.ts";

const seeds = fc.noBias(fc.integer({ min: 0, max: 2 ** 30 }));
const anyVector = (random, size = 1) =>
  new Vector3(random(-size, size), random(-size, size), random(-size, size));
const anyTurn = (random) => ({
  qx: random(-1, 1),
  qy: random(-1, 1),
  qz: random(-1, 1),
  qw: random(-1, 1),
});
const anyScale = (random) => random(0.6, 1.6) * (random() < 0.2 ? -1 : 1);

/** One shape, perhaps sunk, stretched, mirrored and sheared, in a stage that may itself be tilted. */
function arrange(name, random, lightKind, radius = 0) {
  const game = setUp(), { shadows } = game;
  const stageSpec = random() < 0.5 ? { ...anyVector(random, 20), ...anyTurn(random) } : {};
  const stage = shadows.spawn({ Transform: stageSpec }), toWorld = matrixOf(stageSpec);
  const floorSpec = { qy: random(-1, 1), sx: anyScale(random), sz: anyScale(random) };
  const edges = random() < 0.4 ? { width: random(2, 12), depth: random(2, 12) } : {};
  const floor = shadows.spawn({ Transform: floorSpec, ShadowReceiver: edges }, stage);

  const warped = random() < 0.6,
    scales = () => ({ sx: anyScale(random), sy: anyScale(random), sz: anyScale(random) });
  const holderSpec = {
    x: random(-1, 1),
    y: random(-0.5, 4),
    z: random(-1, 1),
    ...(warped && scales()),
  };
  const ownSpec = { ...(random() < 0.8 && anyTurn(random)), ...(warped && scales()) };
  const [spec, oracle] = SHAPES[name](random(0.5, 1.3), random(0.5, 1.3), shadows);
  const caster = shadows.spawn(
    { Transform: ownSpec, ...spec },
    shadows.spawn({ Transform: holderSpec }, stage),
  );
  const matrix = toWorld.clone().multiply(matrixOf(holderSpec)).multiply(matrixOf(ownSpec));

  const spread = { high: 8, low: 5, close: 1.2, sun: 8 }[lightKind];
  const height = {
    high: random(7, 12),
    low: random(0.3, 4),
    close: Math.max(0.3, holderSpec.y + random(-1, 1)),
    sun: random(2, 8),
  };
  const at = new Vector3(
    holderSpec.x + random(-spread, spread),
    height[lightKind],
    holderSpec.z + random(-spread, spread),
  );
  const lightSpec = lightKind === "sun"
    ? { Light: { type: 2, dx: -at.x, dy: -at.y, dz: -at.z, radius } }
    : { Transform: { ...at }, Light: { radius } };
  const light = shadows.spawn(lightSpec, stage);
  const lightFrom = (point) =>
    lightKind === "sun"
      ? at.clone().transformDirection(toWorld).multiplyScalar(200).add(point)
      : at.clone().applyMatrix4(toWorld);
  game.run();
  const floorMatrix = toWorld.clone().multiply(matrixOf(floorSpec));
  const centre = new Vector3().setFromMatrixPosition(matrix);
  return {
    ...game,
    floor,
    light,
    caster,
    edges,
    floorMatrix,
    centre,
    lightFrom,
    truth: placed(oracle, matrix),
  };
}

const NUDGES = [-1, 0, 1].flatMap((x) =>
  [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z) => new Vector3(x, y, z).normalize()))
);

/** The oracle's answer, or undefined if moving the ray by 1% of the caster's size changes it. */
function verdict(truth, point, light) {
  const answers = NUDGES.map((nudge) => {
    const [from, to] = [point, light].map((end) =>
      end.clone().addScaledVector(nudge, 0.02 * truth.size)
    );
    return truth.contains(to) ? "holds the light" : truth.blocks(from, to);
  });
  return answers.every((answer) => answer === answers[0]) ? answers[0] === true : undefined;
}

/** A point of the floor, in its own space, near the line from the light through the caster. */
function pointNearShadow({ floorMatrix, centre, lightFrom, truth }, random) {
  const inverse = floorMatrix.clone().invert(), through = anyVector(random, truth.size).add(centre);
  const a = lightFrom(through).applyMatrix4(inverse),
    b = through.applyMatrix4(inverse),
    t = a.y / (a.y - b.y);
  return t > 0 && t < 30 ? a.lerp(b, t).setY(0) : anyVector(random, 6).setY(0);
}

describe.each(Object.keys(SHAPES))("%s", (name) => {
  test("triangles and isInShadow agree with the oracle on receivers", () => {
    const judged = { true: 0, false: 0 };
    const property = fc.property(
      seeds,
      fc.constantFrom("high", "low", "close", "sun"),
      (seed, lightKind) => {
        const random = seeded(seed), scene = arrange(name, random, lightKind);
        const { shadows, floor, light, edges: { width = Infinity, depth = Infinity } } = scene;
        const points = Array.from({ length: 16 }, () => pointNearShadow(scene, random)).map(
          (local) => {
            const world = local.clone().applyMatrix4(scene.floorMatrix);
            return { local, world, dark: verdict(scene.truth, world, scene.lightFrom(world)) };
          },
        ).filter(({ dark }) => dark !== undefined);
        for (const method of ["composite", "matrix"]) {
          shadows.method = method;
          scene.run();
          const triangles = shadows.triangles(light, floor);
          expect(triangles.positions.every(Number.isFinite)).toBe(true);
          for (const { local, world, dark } of points) {
            const onFloor = Math.abs(local.x) < width / 2 && Math.abs(local.z) < depth / 2;
            expect(shadows.isInShadow(...world), "isInShadow").toBe(dark);
            expect(covers(triangles, local.x, local.z), method).toBe(dark && onFloor);
          }
        }
        for (const { dark } of points) judged[dark]++;
      },
    );
    fc.assert(property, { seed: 1, numRuns: 70, endOnFailure: true });
    expect(judged.true).toBeGreaterThan(40);
    expect(judged.false).toBeGreaterThan(200);
  });

  test("isInShadow and raycast agree with the oracle in the air", () => {
    let darkPoints = 0, hits = 0;
    const property = fc.property(
      seeds,
      fc.constantFrom("high", "low", "close", "sun"),
      (seed, lightKind) => {
        const random = seeded(seed),
          { shadows, floor, caster, centre, truth, lightFrom } = arrange(name, random, lightKind);
        for (let i = 0; i < 12; i++) {
          const point = anyVector(random, 1.5 * truth.size).add(centre),
            dark = verdict(truth, point, lightFrom(point));
          if (dark !== undefined) {
            expect(shadows.isInShadow(...point, { ignore: floor })).toBe(dark);
          }
          darkPoints += +(dark === true);

          const from = anyVector(random).setLength(4 * truth.size).add(centre);
          const to = anyVector(random, 0.6 * truth.size).add(centre).sub(from).multiplyScalar(3)
            .add(from);
          const hit = shadows.raycast([...from], [...to.clone().sub(from)], { ignore: floor });
          const meets = verdict(truth, from, to);
          if (meets !== undefined) expect(hit?.entity).toBe(meets ? caster : undefined);
          if (!meets) continue;
          // Measured along the normal, so that a slanting ray does not magnify the oracle's facets.
          const slant = to.clone().sub(from).normalize().dot(new Vector3(...hit.normal));
          const error = (hit.distance - truth.firstHit(from, to) * from.distanceTo(to)) * slant;
          expect(slant).toBeLessThan(0);
          expect(Math.abs(error)).toBeLessThan(0.01 * truth.size);
          hits++;
        }
      },
    );
    fc.assert(property, { seed: 2, numRuns: 50, endOnFailure: true });
    expect(darkPoints).toBeGreaterThan(5);
    expect(hits).toBeGreaterThan(20);
  });

  test("a soft light's share is within 0.05 of a dense sampling", () => {
    let penumbra = 0;
    const property = fc.property(seeds, fc.constantFrom("high", "sun"), (seed, lightKind) => {
      const random = seeded(seed),
        radius = lightKind === "sun" ? random(0.05, 0.2) : random(0.3, 2.5);
      const scene = arrange(name, random, lightKind, radius), { truth } = scene;
      for (let i = 0; i < 3; i++) {
        const point = pointNearShadow(scene, random).applyMatrix4(scene.floorMatrix),
          centre = scene.lightFrom(point);
        const axis = centre.clone().sub(point),
          size = lightKind === "sun" ? axis.length() * Math.tan(radius) : radius;
        const right = anyVector(random).cross(axis).setLength(size),
          up = right.clone().cross(axis).setLength(size);
        let all = 0, seen = 0;
        for (let a = -0.975; a < 1; a += 0.05) {
          for (let b = -0.975; b < 1; b += 0.05) {
            if (a * a + b * b > 1) continue;
            all++;
            seen += +!truth.blocks(
              point,
              centre.clone().addScaledVector(right, a).addScaledVector(up, b),
            );
          }
        }
        expect(Math.abs(scene.shadows.lightAt(...point, { ignore: scene.floor }) - seen / all))
          .toBeLessThan(0.05);
        penumbra += +(seen > 0.05 * all && seen < 0.95 * all);
      }
    });
    fc.assert(property, { seed: 3, numRuns: 14, endOnFailure: true });
    expect(penumbra).toBeGreaterThan(3);
  });
});
