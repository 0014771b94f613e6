import { LightType, renderImage, type SpawnSpec, topDownCamera } from "bitecs-shadows";
import { Game } from "./game.ts";
import { circling, floorPoints, halfSideFor, scatter, seeded, SOLIDS, specOf } from "./scenes.ts";

/** A game whose casters are of every shape in turn. */
export function gameOfEveryShape(count: number): Game {
  const game = new Game([]), { shadows } = game;
  const mesh = shadows.addMesh(
    [0, 0, 0, 0.5, 0, 0, 0, 0.5, 0, 0, 0, 0.5],
    [0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3],
  );
  const mask = shadows.addMask([255, 0, 255, 255], 2, 2);
  const shapes: SpawnSpec[] = [
    { Sphere: {} },
    { Cylinder: {} },
    { Cylinder: { hollow: true } },
    { Cone: {} },
    { Disc: {} },
    { Triangle: {} },
    { Box: {} },
    { Capsule: { radius: 0.3 } },
    { Torus: {} },
    { TriangleMesh: { id: mesh } },
    { Cutout: { id: mask } },
    { Cutout: { id: mask, faceLight: true } },
  ];
  scatter(count, SOLIDS).forEach((part, i) => {
    game.add({ Transform: specOf(part).Transform, ...shapes[i % shapes.length] });
  });
  return game;
}

/**
 * Runs every shape, light, method and query, as a real game has by the time that speed matters. An
 * engine that has seen only spheres compiles calls that no game would get.
 */
export function useEveryFeature(): void {
  const count = 300, half = halfSideFor(count), random = seeded(3);
  const game = gameOfEveryShape(count), { shadows } = game, points = floorPoints(200, half);
  const lights = [
    game.lamp,
    shadows.spawn({ Transform: { y: 3 }, Light: { range: 9 } }),
    shadows.spawn({ Transform: { x: 4, y: 9 }, Light: { type: LightType.Spot, radius: 0.2 } }),
    shadows.spawn({ Light: { type: LightType.Directional, dx: 0.4, intensity: 0.3 } }),
  ];
  const deck = shadows.spawn({ Transform: { y: 2 }, ShadowReceiver: { width: 9, depth: 9 } });
  for (let i = 0; i < 10; i++) {
    const parent = shadows.spawn({ Transform: { x: random(-half, half), sy: 1 + i % 2 } });
    shadows.spawn({ Sphere: {}, Material: {}, LightSensor: {} }, parent);
  }
  const camera = topDownCamera({ origin: [8, 8] });
  for (let frame = 0; frame < 24; frame++) {
    shadows.method = (["composite", "classic", "matrix"] as const)[frame % 3];
    game.step(frame);
    for (const light of lights) {
      for (const receiver of [game.floor, deck]) shadows.triangles(light, receiver);
      shadows.lightAt(random(-half, half), 1, 0, { light, ignore: deck });
    }
    game.countDark(points);
    shadows.lightAtPoints(points, new Float32Array(200));
    shadows.lightMap(deck, 8, 8);
    shadows.raycast([0, 9, 0], [random(-1, 1), -1, 0]);
    renderImage(shadows, { camera, width: 16, height: 16 });
  }
  usePenumbra();
}

/** A lone ball's soft shadow has a closed form, which a crowd seldom gets to. */
function usePenumbra(): void {
  const game = new Game([], circling(1, 20)), { shadows } = game, points = floorPoints(20_000, 3);
  shadows.components.Light.radius[game.lamp] = 2;
  shadows.spawn({ Transform: { y: 8 }, Sphere: {} });
  game.step(0);
  shadows.lightAtPoints(points, new Float32Array(20_000));
}
