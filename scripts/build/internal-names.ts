// Finds the property names that only the library reads and writes. Whatever is in doubt is left out.
import { readFileSync } from "node:fs";
import ts from "typescript6";
import { Families } from "./families.ts";

const RECORD = "test/package/interface.txt";
const VIEW = /\/src\/pixi7?\//;

/** Each place in the source that names such a property. Only the core's names are worth it. */
export function findInternalNames(program: ts.Program): Set<ts.Identifier> {
  const checker = program.getTypeChecker(), publicNames = readPublicNames();
  const files = new Set(program.getRootFileNames().map((name) => program.getSourceFile(name)!));
  const families = new Families(checker, (declaration) => {
    const top = ts.findAncestor(declaration, ({ parent }) => parent && ts.isSourceFile(parent));
    const named = top && ts.isVariableStatement(top) ? top.declarationList.declarations[0] : top;
    const name = ts.getNameOfDeclaration(named as ts.Declaration | undefined)?.getText();
    return !files.has(declaration.getSourceFile()) || publicNames.has(name);
  });
  const uses = new Map<ts.Identifier, ts.Symbol[]>();

  const keepKeys = (owner: ts.Node, key: ts.Node): void => {
    const type = checker.getTypeAtLocation(key);
    for (const part of type.isUnion() ? type.types : [type]) {
      if (!part.isStringLiteral()) continue;
      families.keep(families.propertiesOf(checker.getTypeAtLocation(owner), part.value));
    }
  };

  const visit = (node: ts.Node): void => {
    const owner = ownerOf(node);
    if (owner && (ts.isIdentifier(node) || ts.isStringLiteral(node))) {
      const properties = families.propertiesOf(typeOfOwner(checker, owner, node), node.text);
      if (ts.isStringLiteral(node)) families.keep(properties);
      else uses.set(node, families.join(properties));
    }
    if (ts.isElementAccessExpression(node)) keepKeys(node.expression, node.argumentExpression);
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InKeyword) {
      keepKeys(node.right, node.left);
    }
    if (ts.isHeritageClause(node)) {
      for (const base of node.types) {
        families.flow(checker.getTypeAtLocation(node.parent), checker.getTypeAtLocation(base));
      }
    } else if (ts.isExpression(node) && !owner) {
      const wanted = checker.getContextualType(node);
      // A value that is taken apart is wanted as a type made up from the names in the pattern.
      if (wanted && !wanted.pattern) families.flow(checker.getTypeAtLocation(node), wanted);
    }
    ts.forEachChild(node, visit);
  };
  files.forEach(visit);

  const internal = [...uses.keys()].filter((use) => families.isInternal(uses.get(use)!));
  const inCore = internal.filter((use) => !VIEW.test(use.getSourceFile().fileName));
  const names = new Set(inCore.map(({ text }) => text));
  return new Set(internal.filter(({ text }) => names.has(text)));
}

/** Of all that games can import, or reach through it. */
function readPublicNames(): Set<string | undefined> {
  const record = readFileSync(RECORD, "utf8");
  return new Set(record.match(/(?<=^(\w+ )?(interface|type|class|function|const) )\w+/gm));
}

/** What a node names a property of, if it does. */
function ownerOf(node: ts.Node): ts.Node | undefined {
  const { parent } = node;
  if (!parent) return undefined;
  if (ts.isPropertyAccessExpression(parent)) {
    return parent.name === node ? parent.expression : undefined;
  }
  const isName = ts.isBindingElement(parent)
    ? ts.isObjectBindingPattern(parent.parent) && !parent.dotDotDotToken &&
      (parent.propertyName ?? parent.name) === node
    : (ts.isClassElement(parent) || ts.isObjectLiteralElement(parent) ||
      ts.isTypeElement(parent)) &&
      parent.name === node;
  return isName ? parent.parent : undefined;
}

function typeOfOwner(checker: ts.TypeChecker, owner: ts.Node, name: ts.Node): ts.Type {
  const type = checker.getTypeAtLocation(owner);
  const isStatic = ts.getCombinedModifierFlags(name.parent as ts.Declaration) &
    ts.ModifierFlags.Static;
  return isStatic ? checker.getTypeOfSymbol(type.symbol) : type;
}
