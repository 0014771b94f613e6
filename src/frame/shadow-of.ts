import { ELLIPSE, readEllipse, type ShadowEllipse } from "../geometry/ellipse.ts";
import { ellipsesIn, numbersIn, pointsIn } from "../geometry/outline.ts";
import type { Scene } from "../scene/scene.ts";
import type { Pair } from "./pair.ts";

/**
 * A shadow's characteristic points in receiver space. Their convex hull is its outer edge, before
 * the receiver's edges cut it. Both lists are empty where the shadow has no such form.
 */
export interface Shadow {
  ellipses: ShadowEllipse[];
  points: { x: number; z: number }[];
}

interface Row {
  form: number;
  at: number;
}

/** Reads rows as objects. A pair's rows are indexed by caster when the first is asked for. */
export class ShadowReader {
  private readonly scene: Scene;
  private readonly rowsByPair = new Map<Pair, Map<number, Row[]>>();
  private version = -1;

  constructor(scene: Scene) {
    this.scene = scene;
  }

  read(pair: Pair | undefined, caster: number): Shadow | undefined {
    // An entity with two shapes has two rows.
    const rows = pair && this.rowsOf(pair).get(caster);
    if (!pair || !rows) return undefined;
    const { numbers } = pair, shadow: Shadow = { ellipses: [], points: [] };
    if (rows.some((row) => row.form === 0)) return shadow;
    for (let { form, at } of rows) {
      for (let i = 0; i < ellipsesIn(form); i++, at += ELLIPSE) {
        shadow.ellipses.push(readEllipse(numbers, at));
      }
      for (let i = 0; i < pointsIn(form); i++, at += 2) {
        shadow.points.push({ x: numbers[at], z: numbers[at + 1] });
      }
    }
    return shadow;
  }

  private rowsOf(pair: Pair): Map<number, Row[]> {
    if (this.version !== this.scene.version) this.rowsByPair.clear();
    this.version = this.scene.version;
    let rows = this.rowsByPair.get(pair);
    if (rows) return rows;
    this.rowsByPair.set(pair, rows = new Map());
    const { casters, forms, count } = pair, { entities } = this.scene.casters;
    for (let row = 0, at = 0; row < count; row++) {
      const entity = entities[casters[row]];
      rows.set(entity, [...rows.get(entity) ?? [], { form: forms[row], at }]);
      at += numbersIn(forms[row]);
    }
    return rows;
  }
}
