import type { Mask } from "./assets/mask.ts";
import type { Mesh } from "./assets/mesh.ts";
import type { Store } from "./components/store.ts";
import type { Stores } from "./components/stores.ts";
import { LightType } from "./components/types.ts";
import type { Light } from "./scene/light.ts";
import type { Mounts } from "./scene/mounts.ts";
import type { Receiver } from "./scene/receiver.ts";
import type { Scene } from "./scene/scene.ts";
import { BuriedLamps } from "./systems/buried-lamps.ts";

/** A channel. A brighter colour was most likely meant as a byte. */
const BRIGHTEST_LIKELY = 32;
const CHANNELS = ["r", "g", "b"];

/**
 * Says what was probably meant by input that is valid but seldom wanted, once for each kind. Hints
 * go to the console, since a game's `onWarning` may throw.
 */
export class Hints {
  private readonly stores: Stores;
  private readonly scene: Scene;
  private readonly buriedLamps: BuriedLamps;
  private readonly closed = new Set<string>();

  constructor(stores: Stores, scene: Scene) {
    this.scene = scene;
    this.buriedLamps = new BuriedLamps(scene);
    this.stores = stores;
  }

  inspectMask(mask: Mask): Mask {
    if (mask.peak > 0 && mask.peak <= 1) {
      this.give(
        "mask",
        "addMask: alpha has no value over 1, so it casts nothing: multiply it by 255.",
      );
    }
    return mask;
  }

  inspectMesh(mesh: Mesh): Mesh {
    if (mesh.hasEmptyIndices) {
      this.give(
        "indices",
        "addMesh: indices is empty, so it casts nothing: pass null for a mesh with no indices.",
      );
    }
    return mesh;
  }

  /** For an entity whose fields have changed. */
  inspectEntity(entity: number): void {
    const { Light, Material } = this.stores;
    if (Material.members.has(entity)) this.inspectColour(Material, entity);
    if (!Light.members.has(entity)) return;
    this.inspectColour(Light, entity);
    const { type, radius } = Light.columns;
    // As float32, π/2 itself is a little more than that.
    if (type[entity] !== LightType.Directional || radius[entity] <= Math.fround(Math.PI / 2)) {
      return;
    }
    this.give(
      "sun",
      `entity ${entity}'s Light.radius is ${radius[entity]}, but a sun's is in radians: try 0.05.`,
    );
  }

  /** For an entity that has this shape and no `Transform`. */
  noteUnplaced(entity: number, shape: string): void {
    this.give(
      "transform",
      `entity ${entity} has a ${shape} but no Transform, so it casts nothing: add one, or use spawn.`,
    );
  }

  noteAssetAfterDispose(call: string): void {
    this.give(
      "disposed",
      `${call}: this plugin has been disposed, so nothing can use the asset: add it to the new plugin.`,
    );
  }

  /** After each run. */
  inspectScene(mounts: Mounts): void {
    this.inspectPlane(this.scene);
    const { Blocks, Wall } = this.stores;
    if (Blocks.members.count + Wall.members.count === 0 || this.closed.has("buried")) return;
    const lamp = this.buriedLamps.find(mounts);
    if (!lamp) return;
    this.give(
      "buried",
      `the lamp of entity ${lamp.entity} is buried in Blocks or a closed Wall, so it lights nothing: ` +
        "hang it on the wall's face, in front of it or above it.",
    );
  }

  /** Judges the first run that has both a light and a receiver. */
  private inspectPlane({ lights, receivers }: Scene): void {
    if (lights.length === 0 || receivers.length === 0 || this.closed.has("plane")) return;
    if (receivers.length === 1 && liesInPlane(lights, receivers[0])) {
      this.give(
        "plane",
        "every light is in the plane of the only receiver, so it is dark. " +
          "The ground is x and z, and y is up: put a 2D game's y in z. A sun needs its type.",
      );
    }
    this.closed.add("plane");
  }

  private inspectColour({ name, columns }: Store, entity: number): void {
    for (const channel of CHANNELS) {
      const value = columns[channel][entity];
      if (!(value > BRIGHTEST_LIKELY) || this.closed.has("colour")) continue;
      this.give(
        "colour",
        `entity ${entity}'s ${name}.${channel} is ${value}, but colours run from 0 to 1: ` +
          "divide it by 255, or use rgb().",
      );
    }
  }

  /** `kind` is any word that tells this hint from the others. */
  give(kind: string, text: string): void {
    if (this.closed.has(kind)) return;
    this.closed.add(kind);
    console.warn(`bitecs-shadows: ${text}`);
  }
}

function liesInPlane(lights: readonly Light[], receiver: Receiver): boolean {
  return lights.every((light) =>
    Math.abs(receiver.heightOf(light)) <= receiver.allowanceFor(light)
  );
}
