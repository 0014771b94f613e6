import ts from "typescript6";
import { findInternalNames } from "./internal-names.ts";
import { chooseShortNames } from "./short-names.ts";

/** Gives internal properties short names. A game's bundler cannot know which those are. */
export function shortenNames(program: ts.Program): ts.TransformerFactory<ts.SourceFile> {
  const internal = findInternalNames(program), shortNames = chooseShortNames(program, internal);
  return (context) => {
    const { factory } = context;
    const shortFor = (name: ts.Node): ts.Identifier | undefined =>
      ts.isIdentifier(name) && internal.has(name)
        ? ts.setTextRange(factory.createIdentifier(shortNames.get(name.text)!), name)
        : undefined;

    const visit = (node: ts.Node): ts.Node | undefined => {
      // The constructor makes such a field anyway.
      if (ts.isPropertyDeclaration(node) && !node.initializer && ts.isIdentifier(node.name)) return;
      // In these two, one word names a property and a variable. The variable keeps it.
      if (ts.isShorthandPropertyAssignment(node) && internal.has(node.name)) {
        return factory.createPropertyAssignment(shortFor(node.name)!, node.name);
      }
      if (ts.isBindingElement(node) && !node.propertyName && shortFor(node.name)) {
        const initializer = ts.visitNode(node.initializer, visit, ts.isExpression);
        return factory.createBindingElement(undefined, shortFor(node.name), node.name, initializer);
      }
      return shortFor(node) ?? ts.visitEachChild(node, visit, context);
    };
    return (file) => ts.visitEachChild(file, visit, context);
  };
}
