// Builds dist/. A game's bundler cannot know which property names are internal, so they are
// shortened here, which takes a sixth off the core. TypeScript 7 has no interface for that; 6 has.
import { rmSync } from "node:fs";
import ts from "typescript6";
import { findInternalNames } from "./internal-names.ts";
import { chooseShortNames } from "./short-names.ts";

const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => {} };
const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(
  "tsconfig.build.json",
  {},
  host,
)!;
const program = ts.createProgram(fileNames, options);
const internal = findInternalNames(program), shortNames = chooseShortNames(program, internal);

const shorten: ts.TransformerFactory<ts.SourceFile> = (context) => {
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

// The output of a deleted source file would stay behind, and be packed.
rmSync("dist", { recursive: true, force: true });
const { diagnostics } = program.emit(undefined, undefined, undefined, false, { before: [shorten] });
if (diagnostics.length > 0) {
  throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
}
