import { obeys } from "../checks.ts";
import type { Store } from "../components/store.ts";

/** Numbers in a material, in the order of the component's fields. */
export const MATERIAL = 7;
export const AMBIENT = 3;
export const DIFFUSE = 4;
export const SPECULAR = 5;
export const SHININESS = 6;

/** Writes an entity's material, or the defaults. A bad write since the last frame gets them too. */
export function readMaterial(out: Float32Array, at: number, store: Store, entity: number): void {
  const { fields } = store.schema, painted = store.members.has(entity);
  for (let i = 0; i < MATERIAL; i++) {
    const { name, initial, rule } = fields[i],
      value = painted ? store.columns[name][entity] : initial;
    out[at + i] = painted && !obeys(value, rule) ? initial : value;
  }
}
