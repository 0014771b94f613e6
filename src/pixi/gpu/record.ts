// A record is declared once. Its writer in JavaScript and its struct in the shaders both come from
// that declaration, so the two cannot disagree about where a field lies.

/** All are stored as float32, so an `int` is exact up to 2²⁴. */
const SIZES = { float: 1, int: 1, bool: 1, vec2: 2, vec3: 3, vec4: 4 };

type FieldType = keyof typeof SIZES;
type Fields = Readonly<Record<string, FieldType>> & { add?: never; moveTo?: never };

interface Values {
  float: [value: number];
  int: [value: number];
  bool: [value: boolean];
  vec2: [x: number, y: number];
  vec3: [x: number, y: number, z: number];
  vec4: [x: number, y: number, z: number, w: number];
}

/** A list of texels, four numbers each, that can grow. */
export interface Texels {
  readonly data: Float32Array;
  /** Adds texels of zeros, and returns the index in `data` of their first number. */
  extend(texels: number): number;
}

/** Where a writer is in its table. */
class Place {
  readonly table: Texels;
  readonly texels: number;
  start = 0;

  constructor(table: Texels, texels: number) {
    this.table = table;
    this.texels = texels;
  }
}

/**
 * What every writer has. Each kind of record has a class of its own, and a property that is read from
 * so many classes is slow, so there is just one. A shader's names cannot start with `$`.
 */
class Cursor {
  readonly $place: Place;

  constructor(table: Texels, texels: number) {
    this.$place = new Place(table, texels);
  }

  /** Appends a record of zeros, which the setters then fill. Returns its address, in texels. */
  add(): number {
    const { $place: place } = this;
    return (place.start = place.table.extend(place.texels)) >> 2;
  }

  /** Points the setters at a record that was added before. */
  moveTo(address: number): void {
    this.$place.start = 4 * address;
  }
}

/** Has a setter for each field. They can be chained. */
type Writer<F> =
  & Pick<Cursor, "add" | "moveTo">
  & { [Name in keyof F]: (...values: Values[F[Name] & FieldType]) => Writer<F> };

export interface RecordType<F = Fields> {
  readonly name: string;
  readonly texels: number;
  /** By field: the index of its first number in a record. */
  readonly offsets: Readonly<Record<keyof F, number>>;
  /** Shader text that declares the struct, and `unpack<Name>(vec4 texel0, ...)`. */
  readonly struct: string;
  /** Shader text for `load<Name>(int address)`, which reads through `vec4 <table>(int address)`. */
  loader(table: string): string;
  /** Make one for each table, and keep it: its calls allocate nothing. */
  writer(table: Texels): Writer<F>;
}

export type RecordWriter<R extends { writer(table: Texels): unknown }> = ReturnType<R["writer"]>;

interface Field {
  name: string;
  type: FieldType;
  offset: number;
}

export function defineRecord<const F extends Fields>(name: string, types: F): RecordType<F> {
  const { fields, texels } = pack(types);
  const eachTexel = (text: (i: number) => string): string =>
    Array.from({ length: texels }, (_, i) => text(i)).join(", ");
  const offsets = Object.fromEntries(fields.map((field) => [field.name, field.offset]));
  // All writers of one record share their setters, or a second view would make them four times as slow.
  class FieldCursor extends Cursor {}
  for (const field of fields) Reflect.set(FieldCursor.prototype, field.name, setterOf(field));
  return {
    name,
    texels,
    offsets: offsets as Record<keyof F, number>,
    struct: `
struct ${name} { ${fields.map((field) => `${field.type} ${field.name};`).join(" ")} };
${name} unpack${name}(${eachTexel((i) => `vec4 texel${i}`)}) {
  return ${name}(${fields.map(unpacked).join(", ")});
}`,
    loader: (table) => `
${name} load${name}(int address) {
  return unpack${name}(${eachTexel((i) => `${table}(address + ${i})`)});
}`,
    writer: (table) => new FieldCursor(table, texels) as unknown as Writer<F>,
  };
}

/** Each field goes into the first texel that has room for all of it. */
function pack(types: Readonly<Record<string, FieldType>>): { fields: Field[]; texels: number } {
  const used: number[] = [];
  const fields = Object.entries(types).map(([name, type]) => {
    let texel = used.findIndex((count) => count + SIZES[type] <= 4);
    if (texel < 0) texel = used.push(0) - 1;
    const offset = 4 * texel + used[texel];
    used[texel] += SIZES[type];
    return { name, type, offset };
  });
  return { fields, texels: used.length };
}

function unpacked({ type, offset }: Field): string {
  const first = offset % 4;
  const value = `texel${offset >> 2}.${"xyzw".slice(first, first + SIZES[type])}`;
  if (type === "int") return `int(${value})`;
  return type === "bool" ? `${value} != 0.0` : value;
}

/** Small, so that an engine inlines it, and passes its numbers unboxed. */
function setterOf({ type, offset }: Field): (this: Cursor, ...values: never[]) => Cursor {
  switch (type) {
    case "bool":
      return function (value: boolean) {
        const { table, start } = this.$place;
        table.data[start + offset] = value ? 1 : 0;
        return this;
      };
    case "vec2":
      return function (x: number, y: number) {
        const { table: { data }, start } = this.$place, at = start + offset;
        data[at] = x;
        data[at + 1] = y;
        return this;
      };
    case "vec3":
      return function (x: number, y: number, z: number) {
        const { table: { data }, start } = this.$place, at = start + offset;
        data[at] = x;
        data[at + 1] = y;
        data[at + 2] = z;
        return this;
      };
    case "vec4":
      return function (x: number, y: number, z: number, w: number) {
        const { table: { data }, start } = this.$place, at = start + offset;
        data[at] = x;
        data[at + 1] = y;
        data[at + 2] = z;
        data[at + 3] = w;
        return this;
      };
    default:
      return function (value: number) {
        const { table, start } = this.$place;
        table.data[start + offset] = value;
        return this;
      };
  }
}
