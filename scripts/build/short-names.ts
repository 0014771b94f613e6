// Chooses the short names. Two properties that never meet on one object may get the same one, so
// nearly all get one letter, and much more of the code reads alike to gzip.
import ts from "typescript6";

const LETTERS = [..."etnriaoscludfpmhg_vybxSCwTEDOkAjMNPFILRzBVHUWGKqJYXZQ"];
const SHORT = [...LETTERS, ...LETTERS.flatMap((a) => LETTERS.map((b) => a + b))];

/** The names that may be on one object, and those that may be looked for on any. */
interface Meetings {
  readonly groups: string[][];
  readonly loose: Set<string>;
}

/** A short name for each name in `uses`. The most used get the shortest. */
export function chooseShortNames(
  program: ts.Program,
  uses: Set<ts.Identifier>,
): Map<string, string> {
  const { groups, loose } = findMeetings(program, uses), chosen = new Map<string, string>();
  const counts = new Map<string, number>();
  for (const { text } of uses) counts.set(text, (counts.get(text) ?? 0) + 1);
  const everyName = [...new Set([...groups.flat(), ...loose, ...counts.keys()])];
  // A loose name shares with none, so it must not use up a letter.
  const names = [...counts.keys()].sort((a, b) =>
    +loose.has(a) - +loose.has(b) || counts.get(b)! - counts.get(a)! || (a < b ? -1 : 1)
  );
  for (const name of names) {
    const met = loose.has(name)
      ? everyName
      : [...loose, ...groups.filter((group) => group.includes(name)).flat()];
    // Each may also stay as it is, where it is not internal.
    const taken = new Set(met.flatMap((other) => [other, chosen.get(other)]));
    chosen.set(name, SHORT.find((short) => !taken.has(short))!);
  }
  return chosen;
}

function findMeetings(program: ts.Program, uses: Set<ts.Identifier>): Meetings {
  const checker = program.getTypeChecker(), groups: string[][] = [], loose = new Set<string>();
  const propertiesOf = (type: ts.Type): ts.Symbol[] =>
    type.isUnion()
      ? type.types.flatMap(propertiesOf)
      : checker.getApparentType(type).getProperties();
  const namesAt = (node: ts.Node): string[] =>
    propertiesOf(checker.getTypeAtLocation(node)).map(({ name }) => name);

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
    // What lacks an optional property may have any other.
    if (
      ts.isIdentifier(node) && uses.has(node) && (node.parent as ts.PropertySignature).questionToken
    ) {
      loose.add(node.text);
    }
    ts.forEachChild(node, visit);
  };

  for (const name of program.getRootFileNames()) visit(program.getSourceFile(name)!);
  return { groups: [...new Map(groups.map((group) => [group.join(), group])).values()], loose };
}
