import {
  checkFunction,
  checkNumber,
  checkVector,
  complaint,
  countTriples,
  isList,
  obeys,
  type Rule,
  wholeFrom,
} from "../checks.ts";

/** Triples of numbers: flat or nested, in plain or typed arrays. */
export type Triples = ArrayLike<number> | ArrayLike<ArrayLike<number>>;

/** A three.js-style attribute. Its getters undo any interleaving and quantising. */
export interface Attribute {
  readonly count: number;
  readonly itemSize?: number;
  getX(index: number): number;
  getY(index: number): number;
  getZ(index: number): number;
}

/** Triples that have been counted, so that too many can be refused before they are read. */
export interface CountedTriples {
  readonly count: number;
  flatten(rule: Rule): Float64Array;
}

type Role = "positions" | "indices";

const GETTERS = ["getX", "getY", "getZ"] as const;

export function readTriples(role: Role, triples: Triples | Attribute): CountedTriples {
  const name = `addMesh: ${role}`;
  // They come in rows of `size` numbers. three.js counts vertices, but single indices.
  let size: number, rows: number;
  let valueAt: (row: number, i: number) => unknown, pathTo: (row: number, i: number) => string;
  if (isList(triples)) {
    const isNested = isList(triples[0]);
    size = isNested ? 3 : 1;
    rows = triples.length;
    pathTo = (row, i) => isNested ? `[${row}][${i}]` : `[${row}]`;
    valueAt = (row, i) => {
      const item = triples[row];
      if (!isNested) return item;
      const isTriple = isList(item) && item.length === 3;
      return (isTriple ? item : checkVector(`${name}[${row}]`, item, 3))[i];
    };
  } else if (typeof (triples as Attribute | undefined)?.getX === "function") {
    const attribute = triples as Attribute, { itemSize } = attribute;
    size = role === "positions" || itemSize === 3 ? 3 : 1;
    rows = checkNumber(`${name}.count`, attribute.count, wholeFrom(0, 0xffffffff));
    checkNumber(`${name}.itemSize`, itemSize ?? size, wholeFrom(size, 0xffffffff));
    for (const getter of GETTERS.slice(0, size)) {
      checkFunction(`${name}.${getter}`, attribute[getter]);
    }
    pathTo = (row, i) => `.${GETTERS[i]}(${row})`;
    valueAt = (row, i) => attribute[GETTERS[i]](row);
  } else {
    throw new TypeError(complaint(name, "an array or a typed array, or an attribute", triples));
  }

  return {
    count: countTriples(name, size * rows),
    flatten: (rule) =>
      new Float64Array(size * rows).map((_, at) => {
        const row = Math.floor(at / size), value = valueAt(row, at % size);
        return obeys(value, rule) ? value : checkNumber(name + pathTo(row, at % size), value, rule);
      }),
  };
}
