import {
  addComponent,
  addEntity,
  createRelation,
  getAllEntities,
  getRelationTargets,
  hasComponent,
} from "bitecs";
import { SQUARE } from "./components.ts";
import { setUp } from "./world.ts";

export function emptyGame(childOf?, mesh = SQUARE) {
  const game = setUp({ capacity: 2, segments: 6, childOf });
  game.shadows.addMesh(...mesh, 1);
  game.shadows.addMask([255, 0], 2, 1, 1);
  return { ...game, mesh: [...mesh] };
}

/** A new world with the same entities under other ids, and those ids' old names. */
export function rebuild({ world, shadows, mesh }) {
  const fresh = emptyGame(createRelation(), mesh);
  const ids = new Map(
    getAllEntities(world).sort((a, b) => b - a).map((id) => [id, addEntity(fresh.world)]),
  );
  for (const [id, twin] of ids) {
    for (const [name, component] of Object.entries(shadows.components)) {
      if (!hasComponent(world, id, component)) continue;
      addComponent(fresh.world, twin, fresh[name]);
      for (const field in component) fresh[name][field][twin] = component[field][id];
    }
    for (const parent of getRelationTargets(world, id, shadows.ChildOf)) {
      addComponent(fresh.world, twin, fresh.shadows.ChildOf(ids.get(parent)));
    }
  }
  fresh.shadows.method = shadows.method;
  fresh.run();
  return { shadows: fresh.shadows, ids, names: new Map([...ids].map(([id, twin]) => [twin, id])) };
}

/** Adds up the triangles' own areas, which their order cannot change. */
export function totalArea({ positions: p, indices }) {
  let sum = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const a = 2 * indices[i], b = 2 * indices[i + 1], c = 2 * indices[i + 2];
    sum += Math.abs((p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]));
  }
  return sum;
}
