import { MAX_CELLS } from "./constants.ts";

/** The numbers that a field or an argument accepts. */
export interface Rule {
  readonly min: number;
  readonly max: number;
  readonly whole?: boolean;
  /** Completes "… must be". */
  readonly wanted: string;
}

const FLOAT32_MAX = 3.4028234663852886e38;

export const FINITE: Rule = { min: -FLOAT32_MAX, max: FLOAT32_MAX, wanted: "a finite number" };
export const NOT_NEGATIVE: Rule = { min: 0, max: FLOAT32_MAX, wanted: "a finite number from 0" };
export const POSITIVE: Rule = { min: 1e-38, max: FLOAT32_MAX, wanted: "a finite number above 0" };
export const FRACTION: Rule = { min: 0, max: 1, wanted: "a number from 0 to 1" };

export function wholeFrom(min: number, max: number): Rule {
  return { min, max, whole: true, wanted: `a whole number from ${show(min)} to ${grouped(max)}` };
}

export function grouped(limit: number): string {
  return limit.toLocaleString("en-US");
}

/** A value as an error message quotes it. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (isList(value)) {
    if (value.length > 4) return `a list of ${value.length}`;
    return `[${Array.from(value, (item) => isList(item) ? "[…]" : show(item)).join(", ")}]`;
  }
  if (typeof value !== "object" || value === null) return String(value);
  const kind = value.constructor?.name;
  return kind && kind !== "Object" ? `an object of the class ${kind}` : "an object";
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

export function obeys(value: unknown, rule: Rule): value is number {
  return typeof value === "number" && value >= rule.min && value <= rule.max &&
    (!rule.whole || Number.isInteger(value));
}

export function complaint(name: string, wanted: string, value: unknown): string {
  return `${name} must be ${wanted}, but is ${show(value)}`;
}

export function checkNumber(name: string, value: unknown, rule: Rule = FINITE): number {
  if (obeys(value, rule)) return value;
  const Refusal = typeof value === "number" ? RangeError : TypeError;
  throw new Refusal(complaint(name, rule.wanted, value));
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== "function") throw new TypeError(complaint(name, "a function", value));
}

export function countTriples(name: string, length: number): number {
  if (length % 3 === 0) return length / 3;
  throw new RangeError(`${name} has ${length} numbers, which is no multiple of 3`);
}

/** Checks a call's arguments by name. A hot call comes here only once it knows that one is bad. */
export function checkNumbers(call: string, values: Record<string, unknown>): void {
  for (const name in values) checkNumber(`${call}: ${name}`, values[name]);
}

export function checkList(name: string, value: unknown): ArrayLike<unknown> {
  if (!isList(value)) throw new TypeError(complaint(name, "an array or a typed array", value));
  return value;
}

/** Returns a copy, so that the caller's later changes to its vector have no effect. */
export function checkVector(
  name: string,
  value: unknown,
  length: number,
  rule: Rule = FINITE,
): number[] {
  if (!isList(value) || value.length !== length) {
    throw new TypeError(complaint(name, `a list of ${length} numbers`, value));
  }
  const copy: number[] = [];
  for (let i = 0; i < length; i++) {
    // An item's name is put together only for a complaint: this is a part of every `raycast`.
    const item = value[i];
    copy.push(obeys(item, rule) ? item : checkNumber(`${name}[${i}]`, item, rule));
  }
  return copy;
}

/** `0xffaa55`, `"#ffaa55"` or `"#fa5"`, as `[r, g, b]` from 0 to 1. */
export function checkHexColour(name: string, value: unknown): number[] {
  const wanted = 'a colour such as "#ffaa55" or "#fa5"';
  let packed: number;
  if (typeof value === "string") {
    if (!/^#([\da-f]{3}){1,2}$/i.test(value)) throw new TypeError(complaint(name, wanted, value));
    const digits = value.slice(1);
    packed = parseInt(digits.length === 3 ? digits.replace(/./g, "$&$&") : digits, 16);
  } else {
    const rule: Rule = {
      ...wholeFrom(0, 0xffffff),
      wanted: `${wanted}, or a whole number to 0xffffff`,
    };
    packed = checkNumber(name, value, rule);
  }
  return [16, 8, 0].map((shift) => (packed >> shift & 255) / 255);
}

/** A shade of grey, `[r, g, b]` or a string such as `"#fa5"`, as `[r, g, b]`. */
export function checkColour(name: string, value: unknown): number[] {
  if (typeof value === "string") return checkHexColour(name, value);
  if (isList(value)) return checkVector(name, value, 3, FRACTION);
  const wanted = `${FRACTION.wanted} or [r, g, b]`;
  if (typeof value === "number" && value > 1) {
    throw new RangeError(
      `${complaint(name, wanted, value)}; a hex colour is a string, such as "#202040"`,
    );
  }
  const grey = checkNumber(name, value, { ...FRACTION, wanted });
  return [grey, grey, grey];
}

/** Refuses what is not an object, or has a key outside `known`. `noun` is what a key is called. */
export function checkKeys(
  name: string,
  value: unknown,
  known: readonly string[],
  noun = "option",
): asserts value is object {
  if (typeof value !== "object" || value === null || isList(value)) {
    throw new TypeError(complaint(name, "an object, such as {}", value));
  }
  for (const key in value) {
    if (known.includes(key)) continue;
    const given = show((value as Record<string, unknown>)[key]);
    throw new TypeError(
      `${name} has no ${noun} "${key}" (given ${given}); it has ${known.join(", ") || "none"}`,
    );
  }
}

/** Checks the two sides of a mask, map or image, and returns its number of cells. */
export function checkGrid(
  call: string,
  sides: Record<string, number>,
  most: number = MAX_CELLS,
): number {
  let cells = 1;
  for (const name in sides) {
    cells *= checkNumber(`${call}: ${name}`, sides[name], wholeFrom(1, MAX_CELLS));
  }
  if (cells > most) {
    const size = Object.entries(sides).map((entry) => entry.join(" ")).join(" × ");
    throw new RangeError(`${call}: ${size} is over the limit of ${grouped(most)} cells`);
  }
  return cells;
}
