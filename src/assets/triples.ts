import {
  checkNumber,
  checkVector,
  complaint,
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
  const wanted = "an array or a typed array, or an attribute with count, getX, getY and getZ";
  throw new TypeError(complaint(name, wanted, triples));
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
  const count = checkNumber(`${name}.count`, attribute.count, wholeFrom(0, 0xffffffff));
  const size = role === "positions" || attribute.itemSize === 3 ? 3 : 1;
  if ((attribute.itemSize ?? size) < size) {
    throw new RangeError(complaint(`${name}.itemSize`, "3 or more", attribute.itemSize));
  }
  for (const getter of GETTERS.slice(0, size)) {
    if (typeof attribute[getter] === "function") continue;
    throw new TypeError(complaint(`${name}.${getter}`, "a function", attribute[getter]));
  }
  return counted(
    name,
    size * count,
    (at) => attribute[GETTERS[at % size]](Math.floor(at / size)),
    (at) => `.${GETTERS[at % size]}(${Math.floor(at / size)})`,
  );
}

function counted(
  name: string,
  length: number,
  valueAt: (at: number) => unknown,
  pathTo: (at: number) => string,
): CountedTriples {
  if (length % 3 !== 0) {
    throw new RangeError(`${name} has ${length} numbers, which is no multiple of 3`);
  }
  return {
    count: length / 3,
    flatten(rule) {
      const flat = new Float64Array(length);
      for (let at = 0; at < length; at++) {
        const value = valueAt(at);
        const isGood = typeof value === "number" && obeys(value, rule);
        flat[at] = isGood ? value : checkNumber(name + pathTo(at), value, rule);
      }
      return flat;
    },
  };
}
