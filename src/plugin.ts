import type { World } from "bitecs";
import { Grid } from "./assets/grid.ts";
import { CookieImage } from "./assets/image.ts";
import { Mask } from "./assets/mask.ts";
import { Mesh } from "./assets/mesh.ts";
import { Path } from "./assets/path.ts";
import { checkNumber, complaint, grouped } from "./checks.ts";
import { hasVersionedIds, isWorld } from "./components/bitecs-internals.ts";
import { checkRole, ENTITY_ID } from "./components/entity-checks.ts";
import { spawn } from "./components/spawn.ts";
import { MAX_ENTITIES } from "./constants.ts";
import { viewOfTable } from "./frame/frame-table.ts";
import type { Pair } from "./frame/pair.ts";
import { writeProjectionMatrix } from "./frame/projection-matrix.ts";
import { linkToModel, MODEL, Model, type Shared } from "./model.ts";
import { settle, type ShadowOptions } from "./options.ts";
import type { ShadowPlugin } from "./plugin-types.ts";
import { checkRoom, type QueryFilter, type WritableNumbers } from "./queries/queries.ts";
import type { Light } from "./scene/light.ts";
import type { Receiver } from "./scene/receiver.ts";

const PLUGIN = Symbol.for("bitecs-shadows.plugin");

type Host = { [PLUGIN]?: ShadowPlugin & { [MODEL]: Shared } };

/** Gives a bitecs world its shadow components and state. Two worlds share nothing. */
export function createShadowPlugin(world: World, options: ShadowOptions = {}): ShadowPlugin {
  const host = hostOf("createShadowPlugin", world);
  if (host[PLUGIN]?.[MODEL].hasEnded) host[PLUGIN].dispose();
  if (host[PLUGIN]) {
    throw new TypeError(
      "createShadowPlugin: this world has a plugin; use getShadows, or dispose it first",
    );
  }
  if (hasVersionedIds(world)) {
    throw new RangeError(
      `createShadowPlugin: world has versioned entity ids, but ids must be under ${
        grouped(MAX_ENTITIES)
      }`,
    );
  }
  const model = new Model(world, settle(options));
  const plugin = linkToModel(wire(model), model);
  Object.defineProperty(host, PLUGIN, { value: plugin, configurable: true });
  return plugin;
}

/** The plugin that `createShadowPlugin` gave this world, for a game's own systems. */
export function getShadows(world: World): ShadowPlugin {
  return pluginOf("getShadows", world);
}

/** Works out this frame's shadows and sensors. Run it once a frame, after all that moves things. */
export function ShadowSystem<W extends World>(world: W): W {
  pluginOf("ShadowSystem", world)[MODEL].runFrame();
  return world;
}

function hostOf(call: string, world: unknown): Host {
  if (isWorld(world)) return world;
  const advice = MODEL in Object(world) ? "; that is the plugin, so pass its world" : "";
  throw new TypeError(complaint(`${call}: world`, "a bitecs world", world) + advice);
}

function pluginOf(call: string, world: World): NonNullable<Host[typeof PLUGIN]> {
  const plugin = hostOf(call, world)[PLUGIN];
  if (!plugin) {
    throw new TypeError(`${call}: world has no plugin; call createShadowPlugin(world) first`);
  }
  return plugin;
}

function wire(model: Model): Omit<ShadowPlugin, "method"> {
  const { world, stores, assets, scene, hints } = model;

  const alive = (call: string): string => {
    if (model.disposed) throw new TypeError(`${call}: this plugin has been disposed`);
    return call;
  };
  /** A light or a receiver may be missing from the frame: new, left out, or of no size. */
  const find = (call: string, light: number, receiver: number): [Light?, Receiver?] => {
    alive(call);
    const found: [Light?, Receiver?] = [scene.lightOf(light), scene.receiverOf(receiver)];
    if (!found[0]) checkRole(`${call}: light`, light, stores.Light);
    if (!found[1]) checkRole(`${call}: receiver`, receiver, stores.ShadowReceiver);
    return found;
  };
  const pairOf = ([light, receiver]: [Light?, Receiver?]): Pair | undefined =>
    light && receiver && model.frame.pairOf(light, receiver);

  return {
    components: model.components,
    ChildOf: model.childOf,
    frame: viewOfTable(() => model.readers.table.update(scene, model.frame)),

    spawn(spec, parent) {
      model.checkWorld(alive("spawn"));
      return spawn(world, stores, model.childOf, spec, parent);
    },
    addMesh: (positions, indices, id) =>
      assets.meshes.add(hints.inspectMesh(new Mesh(positions, indices)), id),
    removeMesh: (id) => assets.meshes.remove(id),
    addMask: (alpha, columns, rows, id) =>
      assets.masks.add(hints.inspectMask(Mask.fromAlpha(alpha, columns, rows)), id),
    removeMask: (id) => assets.masks.remove(id),
    addBlocks: (cells, columns, rows, id) => assets.grids.add(new Grid(cells, columns, rows), id),
    setBlock: (id, column, row, cell) => assets.setBlock(id, column, row, cell),
    readBlocks: (id) => assets.gridOf(alive("readBlocks"), id).copy(),
    removeBlocks: (id) => assets.grids.remove(id),
    addPath: (points, id) => assets.paths.add(new Path(points), id),
    removePath: (id) => assets.paths.remove(id),
    addImage: (rgba, columns, rows, id) =>
      assets.images.add(new CookieImage(rgba, columns, rows), id),
    removeImage: (id) => assets.images.remove(id),

    shadowOf(caster, light, receiver) {
      checkNumber("shadowOf: caster", caster, ENTITY_ID);
      return model.readers.shadows.read(pairOf(find("shadowOf", light, receiver)), caster);
    },
    triangles: (light, receiver) =>
      model.readers.triangulator.of(pairOf(find("triangles", light, receiver))),
    projectionMatrix<T extends WritableNumbers>(light: number, receiver: number, out?: T): T {
      const found = find("projectionMatrix", light, receiver);
      const matrix: WritableNumbers = out ?? new Float32Array(16);
      checkRoom("projectionMatrix: out", matrix, 16);
      writeProjectionMatrix(matrix, ...found);
      return matrix as T;
    },

    isInShadow(x, y, z, filter) {
      return model.readers.queries.at(alive("isInShadow"), x, y, z).isInShadow(filter);
    },
    lightAt(x, y, z, filter) {
      return model.readers.queries.at(alive("lightAt"), x, y, z).measureBrightness(filter)
        .brightness;
    },
    colorAt<T extends WritableNumbers>(
      x: number,
      y: number,
      z: number,
      out?: T,
      filter?: QueryFilter,
    ): T {
      if (out !== undefined) checkRoom("colorAt: out", out, 3);
      const colour = model.readers.queries.at(alive("colorAt"), x, y, z).measureColour(filter);
      const result: WritableNumbers = out ?? [0, 0, 0];
      for (let i = 0; i < 3; i++) result[i] = colour[i];
      return result as T;
    },
    lightAtPoints(points, out, filter) {
      alive("lightAtPoints");
      return model.readers.queries.lightAtPoints(points, out, filter);
    },
    lightMap(receiver, columns, rows, out, filter) {
      alive("lightMap");
      return model.readers.queries.lightMap(receiver, columns, rows, out, filter);
    },
    raycast(origin, direction, filter) {
      alive("raycast");
      return model.readers.queries.raycast(origin, direction, filter);
    },
    canSee(eye, target) {
      alive("canSee");
      return model.readers.sight.canSee(eye, target);
    },
    visibleFrom(eye) {
      alive("visibleFrom");
      return model.readers.sight.visibleFrom(eye);
    },
    visibilityPolygon(source) {
      alive("visibilityPolygon");
      return model.readers.sight.visibilityPolygon(source);
    },

    dispose() {
      if (model.disposed) return;
      model.dispose();
      delete (world as Host)[PLUGIN];
    },
  };
}
