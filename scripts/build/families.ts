import ts from "typescript6";

/** Types that take any object, whose keys may then be read as text. */
const ANYTHING = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive;
/** How far into their parts two types are followed. Generic ones have no end. */
const DEEPEST = 4;

/**
 * Sorts properties into families, which have to keep one name: where a value of one type is used
 * as another, their properties of one name are joined. It is a union-find over declarations.
 */
export class Families {
  private readonly checker: ts.TypeChecker;
  private readonly isOutside: (declaration: ts.Declaration) => boolean;
  private readonly parents = new Map<object, object>();
  /** The family of all that keep their names. */
  private readonly kept = {};
  private readonly depthsFollowed = new Map<ts.Type, Map<ts.Type, number>>();

  constructor(checker: ts.TypeChecker, isOutside: (declaration: ts.Declaration) => boolean) {
    this.checker = checker;
    this.isOutside = isOutside;
  }

  /** One for each member of a union that has it. */
  propertiesOf(type: ts.Type, name: string): ts.Symbol[] {
    return this.membersOf(type).flatMap((member) => member.getProperty(name) ?? []);
  }

  join(properties: ts.Symbol[]): ts.Symbol[] {
    const [first, ...others] = properties.flatMap((property) => this.keysOf(property));
    for (const other of others) this.unite(first, other);
    return properties;
  }

  keep(properties: ts.Symbol[]): void {
    for (const key of properties.flatMap((property) => this.keysOf(property))) {
      this.unite(this.kept, key);
    }
  }

  isInternal([property]: ts.Symbol[]): boolean {
    return property !== undefined &&
      this.rootOf(this.keysOf(property)[0]) !== this.rootOf(this.kept);
  }

  /** Notes that a value of one type is used as another. */
  flow(given: ts.Type, wanted: ts.Type, depth = 0): void {
    const depths = this.depthsFollowed.get(given) ?? new Map<ts.Type, number>();
    if (given === wanted || depth >= (depths.get(wanted) ?? DEEPEST)) return;
    this.depthsFollowed.set(given, depths.set(wanted, depth));
    for (const from of this.membersOf(given)) {
      // Classes are passed as keys and compared, but never read by name.
      const isPlain = !from.symbol || !(from.symbol.flags & ts.SymbolFlags.Class);
      if (isPlain && wanted.flags & ANYTHING) this.expose(from, wanted, depth + 1);
      for (const to of this.membersOf(wanted)) {
        const byText = to.getStringIndexType();
        if (byText) this.expose(from, byText, depth + 1);
        if (from !== to) this.flowParts(from, to, depth + 1);
      }
    }
  }

  /** For an object whose properties are read by text, as values of the type `wanted`. */
  private expose(from: ts.Type, wanted: ts.Type, depth: number): void {
    for (const property of from.getProperties()) {
      if (property.declarations?.every(this.isOutside)) continue;
      this.keep([property]);
      this.flow(this.checker.getTypeOfSymbol(property), wanted, depth);
    }
  }

  private flowParts(from: ts.Type, to: ts.Type, depth: number): void {
    const { checker } = this;
    const flowAll = (given: readonly ts.Type[], wanted: readonly ts.Type[]): void =>
      given.forEach((type, i) => wanted[i] && this.flow(type, wanted[i], depth));
    const typesOf = (symbols: readonly ts.Symbol[]): ts.Type[] =>
      symbols.map((symbol) => checker.getTypeOfSymbol(symbol));

    const [item, wantedItem] = [from.getNumberIndexType(), to.getNumberIndexType()];
    if (item && wantedItem) this.flow(item, wantedItem, depth);
    flowAll(this.argumentsOf(from), this.argumentsOf(to));
    for (const wanted of to.getProperties()) {
      const given = from.getProperty(wanted.name);
      if (!given) continue;
      this.join([given, wanted]);
      const isOurs = [given, wanted].some((one) => !this.keysOf(one).includes(this.kept));
      if (isOurs) flowAll(typesOf([given]), typesOf([wanted]));
    }
    const [call] = from.getCallSignatures(), [wantedCall] = to.getCallSignatures();
    if (!call || !wantedCall) return;
    this.flow(call.getReturnType(), wantedCall.getReturnType(), depth);
    flowAll(typesOf(wantedCall.parameters), typesOf(call.parameters));
  }

  private argumentsOf(type: ts.Type): readonly ts.Type[] {
    const isReference = (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
    return isReference ? this.checker.getTypeArguments(type as ts.TypeReference) : [];
  }

  /** The object types that a value of this type may have. */
  private membersOf(type: ts.Type): ts.Type[] {
    const bound = this.checker.getBaseConstraintOfType(type) ?? type;
    if (bound.isUnionOrIntersection()) return bound.types.flatMap((part) => this.membersOf(part));
    return bound.flags & ts.TypeFlags.Object ? [bound] : [];
  }

  /** A property that a mapped type made from a list of keys has no declaration. */
  private keysOf({ declarations = [] }: ts.Symbol): object[] {
    const isKept = declarations.length === 0 || declarations.some(this.isOutside);
    return isKept ? [this.kept, ...declarations] : declarations;
  }

  private unite(a: object, b: object): void {
    const [first, second] = [this.rootOf(a), this.rootOf(b)];
    if (first !== second) this.parents.set(second, first);
  }

  private rootOf(key: object): object {
    const parent = this.parents.get(key);
    if (!parent) return key;
    const root = this.rootOf(parent);
    this.parents.set(key, root);
    return root;
  }
}
