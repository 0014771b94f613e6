export type NumberArray =
  | Uint8Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

/** `array` if it holds `length` items, else a longer copy. Half again leaves little unused. */
export function grow<T extends NumberArray>(array: T, length: number): T {
  return length <= array.length ? array : longer(array, length);
}

function longer<T extends NumberArray>(array: T, length: number): T {
  const Type = array.constructor as new (length: number) => T;
  const copy = new Type(Math.max(length, Math.ceil(array.length * 1.5), 16));
  if (array.length > 0) copy.set(array);
  return copy;
}

/** Below this length an array is not worth replacing by a shorter one. */
const SHORT = 256;

/** `array`, or its first `length` items if that gives back much of a past peak. */
export function trim<T extends NumberArray>(array: T, length: number): T {
  return array.length > 4 * length + SHORT ? array.slice(0, length) as T : array;
}
