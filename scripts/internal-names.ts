// Finds the property names that only the library ever reads or writes. Whatever is in doubt is
// left out. It asks TypeScript 6, since 7 has no interface for tools.
import { readFileSync } from "node:fs";
import ts from "@typescript/typescript6";

const RECORD = "test/package/interface.txt";
const VIEW = /\/src\/pixi7?\//;

export function readProgram(configFile: string): ts.Program {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => {} };
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(configFile, {}, host)!;
  return ts.createProgram(fileNames, options);
}

/** The core's internal property names, the most used first. */
export function findInternalNames(program: ts.Program): string[] {
  const checker = program.getTypeChecker();
  const files = new Set(program.getRootFileNames().map((name) => program.getSourceFile(name)!));
  const uses = new Map<string, number>(), recorded = readPublicNames(), kept = new Set(recorded);
  const isOurs = (symbol: ts.Symbol | undefined): boolean =>
    !!symbol?.declarations?.length &&
    symbol.declarations.every((declaration) => files.has(declaration.getSourceFile()));
  const propertyOf = (type: ts.Type | undefined, name: string): ts.Symbol | undefined =>
    type?.getNonNullableType().getProperty(name);

  /** Whether this use of a name, as a property, is known to stay inside the library. */
  const isInternal = ({ parent, text }: ts.Identifier): boolean => {
    if (ts.isPropertyAccessExpression(parent)) return isOurs(checker.getSymbolAtLocation(parent));
    if (ts.isBindingElement(parent)) {
      return isOurs(propertyOf(checker.getTypeAtLocation(parent.parent), text));
    }
    const owner = parent.parent;
    if (ts.isObjectLiteralExpression(owner)) {
      // A literal that no type of ours describes may be handed to anyone.
      const property = propertyOf(checker.getContextualType(owner), text);
      return isOurs(property) && !property!.declarations!.some(({ parent }) => parent === owner);
    }
    if (!ts.isClassLike(owner)) return false;
    // A game may extend a public class, and name its own fields as it likes.
    if (recorded.has(`class ${owner.name?.text}`)) return false;
    const bases = checker.getTypeAtLocation(owner).getBaseTypes() ?? [];
    return bases.every((base) => !base.getProperty(text) || isOurs(base.getProperty(text)));
  };

  /** A key is quoted, or has a type that lists keys. Any other string indexes a public component. */
  const mayBeKey = (node: ts.StringLiteralLike): boolean => {
    const { parent } = node, type = checker.getContextualType(node);
    const isPlainText = type !== undefined && (type.flags & ts.TypeFlags.String) !== 0;
    return !isPlainText || ts.isElementAccessExpression(parent) ||
      ts.isPropertyAssignment(parent) && parent.name === node;
  };

  const visit = (node: ts.Node): void => {
    if (ts.isStringLiteralLike(node) && mayBeKey(node)) kept.add(node.text);
    if (ts.isIdentifier(node) && namesProperty(node)) {
      if (!isInternal(node)) kept.add(node.text);
      if (!VIEW.test(node.getSourceFile().fileName)) {
        uses.set(node.text, (uses.get(node.text) ?? 0) + 1);
      }
    }
    ts.forEachChild(node, visit);
  };

  files.forEach(visit);
  return [...uses.keys()].filter((name) => !kept.has(name))
    .sort((a, b) => uses.get(b)! - uses.get(a)! || (a < b ? -1 : 1));
}

function readPublicNames(): Set<string> {
  const names = new Set<string>();
  const visit = (node: ts.Node): void => {
    if (ts.isStringLiteral(node)) names.add(node.text);
    if (ts.isClassLike(node)) names.add(`class ${node.name?.text}`);
    if ((ts.isTypeElement(node) || ts.isClassElement(node)) && node.name) {
      names.add(node.name.getText());
    }
    ts.forEachChild(node, visit);
  };
  visit(
    ts.createSourceFile("record.d.ts", readFileSync(RECORD, "utf8"), ts.ScriptTarget.Latest, true),
  );
  return names;
}

function namesProperty(node: ts.Identifier): boolean {
  const { parent } = node;
  if (ts.isBindingElement(parent)) {
    return ts.isObjectBindingPattern(parent.parent) &&
      (parent.propertyName ?? parent.name) === node;
  }
  const isMember = ts.isPropertyAccessExpression(parent) || ts.isClassElement(parent) ||
    ts.isObjectLiteralElement(parent);
  return isMember && parent.name === node;
}
