// Chooses the short names. Two properties that never meet on one object may get the same one, so
// nearly all get one letter, and much more of the code reads alike to gzip.
import ts from "@typescript/typescript6";

const LETTERS = [..."etnriaoscludfpmhg_vybxSCwTEDOkAjMNPFILRzBVHUWGKqJYXZQ"];
const SHORT = [...LETTERS, ...LETTERS.flatMap((a) => LETTERS.map((b) => a + b))];

/** The names that may be on one object, and those that may be looked for on any. */
interface Meetings {
  readonly groups: string[][];
  readonly loose: Set<string>;
}

/** A short name for each of `names`. The earlier ones get the shorter. */
export function chooseShortNames(program: ts.Program, names: string[]): Record<string, string> {
  const { groups, loose } = findMeetings(program), chosen = new Map<string, string>();
  const renamed = new Set(names), everyName = [...new Set([...groups.flat(), ...loose, ...names])];
  const finalName = (name: string) => renamed.has(name) ? chosen.get(name) : name;
  // A loose name shares with none, so it must not use up a letter.
  for (const name of names.toSorted((a, b) => +loose.has(a) - +loose.has(b))) {
    const met = loose.has(name)
      ? everyName
      : [...loose, ...groups.filter((group) => group.includes(name)).flat()];
    const taken = new Set(met.map(finalName));
    chosen.set(name, SHORT.find((short) => !taken.has(short))!);
  }
  return Object.fromEntries(chosen);
}

function findMeetings(program: ts.Program): Meetings {
  const checker = program.getTypeChecker(), groups: string[][] = [], loose = new Set<string>();
  const propertiesOf = (type: ts.Type): ts.Symbol[] =>
    type.isUnion()
      ? type.types.flatMap(propertiesOf)
      : checker.getApparentType(type).getProperties();
  const namesAt = (node: ts.Node): string[] =>
    propertiesOf(checker.getTypeAtLocation(node)).map(({ name }) => name);
  const noteIfOptional = (property: ts.Symbol | undefined): void => {
    if (property && property.flags & ts.SymbolFlags.Optional) loose.add(property.name);
  };

  const visit = (node: ts.Node): void => {
    // Every object is made by a class or a literal, and gains names only as a cast or a call allows.
    if (ts.isClassLike(node) || ts.isObjectLiteralExpression(node) || ts.isCallExpression(node)) {
      groups.push(namesAt(node));
    }
    if (ts.isClassLike(node)) {
      const type = checker.getTypeAtLocation(node);
      if (type.symbol) {
        groups.push(checker.getTypeOfSymbol(type.symbol).getProperties().map(({ name }) => name));
      }
    }
    if (ts.isAsExpression(node)) groups.push([...namesAt(node), ...namesAt(node.expression)]);
    // What is spread may have more names than its type, and what lacks an optional one any others.
    if (ts.isSpreadAssignment(node)) { for (const name of namesAt(node.parent)) loose.add(name); }
    if (ts.isPropertyAccessExpression(node)) noteIfOptional(checker.getSymbolAtLocation(node));
    if (ts.isObjectBindingPattern(node)) {
      propertiesOf(checker.getTypeAtLocation(node)).forEach(noteIfOptional);
    }
    ts.forEachChild(node, visit);
  };

  for (const name of program.getRootFileNames()) visit(program.getSourceFile(name)!);
  return { groups: [...new Map(groups.map((group) => [group.join(), group])).values()], loose };
}
