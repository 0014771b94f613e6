import type { Mask } from "./assets/mask.ts";
import type { Mesh } from "./assets/mesh.ts";
import type { Store } from "./components/store.ts";
import type { Stores } from "./components/stores.ts";
import { LightType } from "./components/types.ts";
import type { Scene } from "./scene/scene.ts";

/** A channel. A brighter colour was most likely meant as a byte. */
const BRIGHTEST_LIKELY = 32;

type Kind = "mask" | "indices" | "colour" | "sun" | "plane";

/**
 * Says what was probably meant by input that is valid but seldom wanted, once for each kind. Hints
 * go to the console, since a game's `onWarning` may throw.
 */
export class Hints {
  private readonly stores: Stores;
  private readonly closed = new Set<Kind>();

  constructor(stores: Stores) {
    this.stores = stores;
  }

  inspectMask(mask: Mask): Mask {
    if (mask.peak > 0 && mask.peak <= 1) {
      this.give(
        "mask",
        "addMask was given no alpha above 1, so it casts nothing. " +
          "Alpha runs from 0 to 255, and is opaque from 128: multiply it by 255.",
      );
    }
    return mask;
  }

  inspectMesh(mesh: Mesh): Mesh {
    if (mesh.hasEmptyIndices) {
      this.give(
        "indices",
        "addMesh was given empty indices, so it has no triangles. " +
          "Leave them out, or pass null, to make a triangle of every three vertices.",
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
      `entity ${entity} is a sun whose radius is ${radius[entity]}, which is more than the sky. ` +
        "A sun's radius is an angle in radians, not degrees or a length: try 0.05.",
    );
  }

  /** Judges the first run that has both a light and a receiver. */
  inspectScene({ lights, receivers }: Scene): void {
    if (lights.length === 0 || receivers.length === 0 || this.closed.has("plane")) return;
    if (receivers.length === 1 && liesInPlane(lights, receivers[0])) {
      this.give(
        "plane",
        "every light lies in the plane of the only receiver, so none lights it. " +
          "The ground is x and z, and y is up: put a 2D game's y in z, and give lights a height in y.",
      );
    }
    this.closed.add("plane");
  }

  private inspectColour({ name, columns }: Store, entity: number): void {
    const { r, g, b } = columns;
    if (Math.max(r[entity], g[entity], b[entity]) <= BRIGHTEST_LIKELY) return;
    if (this.closed.has("colour")) return;
    const channel = ["r", "g", "b"].find((field) => columns[field][entity] > BRIGHTEST_LIKELY)!;
    this.give(
      "colour",
      `entity ${entity}'s ${name}.${channel} is ${columns[channel][entity]}. ` +
        'Colours run from 0 to 1: divide bytes by 255, or spread in rgb("#ffaa55").',
    );
  }

  private give(kind: Kind, text: string): void {
    if (this.closed.has(kind)) return;
    this.closed.add(kind);
    console.warn(`bitecs-shadows: ${text}`);
  }
}

function liesInPlane(lights: Scene["lights"], receiver: Scene["receivers"][number]): boolean {
  return lights.every((light) =>
    Math.abs(receiver.heightOf(light)) <= receiver.allowanceFor(light)
  );
}
