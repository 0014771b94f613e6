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
  if (isList(triples)) {
    return isList(triples[0]) ? readNested(name, triples) : readFlat(name, triples);
  }
  if (typeof (triples as Attribute | undefined)?.getX === "function") {
    return readAttribute(name, triples as Attribute, role);
  }
  throw new TypeError(complaint(name, "an array or a typed array, or an attribute", triples));
}

function readFlat(name: string, list: ArrayLike<unknown>): CountedTriples {
  return counted(name, list.length, (at) => list[at], (at) => `[${at}]`);
}

function readNested(name: string, rows: ArrayLike<unknown>): CountedTriples {
  const valueAt = (at: number): unknown => {
    const index = Math.floor(at / 3), row = rows[index];
    const isTriple = isList(row) && row.length === 3;
    return (isTriple ? row : checkVector(`${name}[${index}]`, row, 3))[at % 3];
  };
  return counted(name, 3 * rows.length, valueAt, (at) => `[${Math.floor(at / 3)}][${at % 3}]`);
}

/** three.js counts vertices, but single indices. */
function readAttribute(name: string, attribute: Attribute, role: Role): CountedTriples {
  const size = role === "positions" || attribute.itemSize === 3 ? 3 : 1;
  const count = checkNumber(`${name}.count`, attribute.count, wholeFrom(0, 0xffffffff));
  checkNumber(`${name}.itemSize`, attribute.itemSize ?? size, wholeFrom(size, 0xffffffff));
  for (const getter of GETTERS.slice(0, size)) {
    checkFunction(`${name}.${getter}`, attribute[getter]);
  }
  return counted(
    name,
    size * count,
    (at) => attribute[GETTERS[at % size]](Math.floor(at / size)),
    (at) => `.${GETTERS[at % size]}(${Math.floor(at / size)})`,
  );
}

/** `pathTo` says where a bad number stands, for its error. */
function counted(
  name: string,
  length: number,
  valueAt: (at: number) => unknown,
  pathTo: (at: number) => string,
): CountedTriples {
  return {
    count: countTriples(name, length),
    flatten(rule) {
      const flat = new Float64Array(length);
      for (let at = 0; at < length; at++) {
        const value = valueAt(at);
        flat[at] = obeys(value, rule) ? value : checkNumber(name + pathTo(at), value, rule);
      }
      return flat;
    },
  };
}
