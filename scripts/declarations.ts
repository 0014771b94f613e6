import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type ESTree, parseSync } from "vite";

/** What a name stands for in one declaration file: statements there, or a name in another file. */
type Binding = { statements: Statement[] } | { from: string; name: string };
type Statement = { text: string; mentions: string[] };
type Module = { bindings: Map<string, Binding>; exports: Map<string, string> };

/**
 * The exports of a `.d.ts` file, and the text of each declaration that they lead to, in order of
 * name. It holds no comment and no path, so that rewording or moving code leaves it as it is.
 */
export function declarationsOf(entry: string, seen: Set<string>): string[] {
  const found: [name: string, text: string][] = [];
  const visit = (file: string, name: string): void => {
    const binding = readModule(file).bindings.get(name);
    if (!binding || seen.has(`${file} ${name}`)) return;
    seen.add(`${file} ${name}`);
    if ("statements" in binding) {
      found.push([name, binding.statements.map(({ text }) => text).join("\n")]);
      for (const { mentions } of binding.statements) mentions.forEach((next) => visit(file, next));
    } else if (binding.from.startsWith(".")) {
      visit(join(dirname(file), binding.from.replace(/\.[jt]s$/, ".d.ts")), binding.name);
    } else {
      const clause = binding.name === "*" ? `* as ${name}` : `{ ${binding.name} }`;
      found.push([name, `import ${clause} from "${binding.from}";`]);
    }
  };
  const { exports } = readModule(entry);
  for (const local of exports.values()) visit(entry, local);
  const list = [...exports.keys()].sort().map((name) => `    ${name},\n`).join("");
  return [`export {\n${list}};`, ...new Set(found.sort().map(([, text]) => text))];
}

function readModule(file: string): Module {
  const source = readFileSync(file, "utf8"),
    module: Module = { bindings: new Map(), exports: new Map() };
  for (const node of parseSync(file, source).program.body) {
    if (node.type === "ExportAllDeclaration" || node.type === "ExportDefaultDeclaration") {
      throw new Error(`${file}: only exports by name can be recorded`);
    }
    const isExport = node.type === "ExportNamedDeclaration";
    if (node.type === "ImportDeclaration") {
      for (const specifier of node.specifiers) {
        const name = "imported" in specifier ? namesIn(specifier.imported)[0] : "*";
        module.bindings.set(specifier.local.name, { from: node.source.value, name });
      }
    } else if (isExport && !node.declaration) {
      for (const specifier of node.specifiers) {
        const [name] = namesIn(specifier.local), [exported] = namesIn(specifier.exported);
        const isType = node.exportKind === "type" || specifier.exportKind === "type";
        module.exports.set(isType ? `type ${exported}` : exported, name);
        if (node.source) module.bindings.set(name, { from: node.source.value, name });
      }
    } else {
      const declaration = isExport ? node.declaration! : node;
      const [name] = namesIn(declaration);
      const overloads = module.bindings.get(name);
      const statements = overloads && "statements" in overloads ? overloads.statements : [];
      module.bindings.set(name, {
        statements: [...statements, readStatement(source, declaration)],
      });
      if (isExport) module.exports.set(name, name);
    }
  }
  return module;
}

function readStatement(source: string, node: ESTree.Node): Statement {
  const textOf = (start: number, end: number): string =>
    source.slice(start, end).replace(/\s*\/\*[^]*?\*\//g, "").replace(/^declare /, "");
  if (node.type !== "ClassDeclaration") {
    return { text: textOf(node.start, node.end), mentions: namesIn(node) };
  }
  // What only the library's own subclasses use would draw its whole inside into the record.
  const hidden = node.abstract
    ? /^(#|private |protected |constructor\()/
    : /^(#|private |protected )/;
  const members = node.body.body.filter(({ start, end }) => !hidden.test(textOf(start, end)));
  const lines = members.map(({ start, end }) => `    ${textOf(start, end)}\n`).join("");
  return {
    text: `${textOf(node.start, node.body.start)}{\n${lines}}`,
    mentions: namesIn({ ...node, body: members }),
  };
}

/** The identifiers under a node, in order, but for those that name members and parameters. */
function namesIn(node: unknown, isParameter = false): string[] {
  if (typeof node !== "object" || node === null) return [];
  const own = "name" in node && typeof node.name === "string" && !isParameter ? [node.name] : [];
  return own.concat(
    Object.entries(node).flatMap(([field, child]) =>
      field === "key" ? [] : namesIn(child, Array.isArray(node) ? isParameter : field === "params")
    ),
  );
}
