// Regroups the arithmetic in GLSL as a compiler with fast math may, for a GPU that then keeps to the text.

/** A token, or what stands between two brackets. */
type Node = string | { open: string; nodes: Node[]; close: string };
type Term = { isNegative: boolean; nodes: Node[] };

const TOKEN =
  /#.*\n|0x\w+|\d[\d.]*(?:e[+-]?\d+)?u?|\w+|&&|\|\||\+\+|--|(?:<<|>>|[-+*/%&|^<>=!])=?|\S/g;
/** All that binds less tightly than a sum. */
const ENDS_A_SUM = /^(?:#[^]*|return|else|[,;?:&|^]|&&|\|\||\+\+|--|[<>]+|.*=)$/;
const CONSTANT = /^(?:\d.*|[A-Z][A-Z_]+)$/;
const AS_A_SUM = "#define mix(a, b, t) ((a) + ((b) - (a)) * (t))\n";

/** Multiplies constants out, drops the brackets in sums, and adds them up forwards or `backwards`. */
export function withFastMath(shader: string, backwards: boolean): string {
  const tokens = shader.replace(/\/\/.*/g, "").match(TOKEN), version = tokens.shift();
  return version + AS_A_SUM + textOf(regroup(parse(tokens), backwards));
}

function parse(tokens: string[]): Node[] {
  const nodes: Node[] = [];
  while (tokens.length > 0 && !")]}".includes(tokens[0])) {
    const open = tokens.shift();
    nodes.push("([{".includes(open) ? { open, nodes: parse(tokens), close: tokens.shift() } : open);
  }
  return nodes;
}

function textOf(nodes: Node[]): string {
  return nodes.map((node) => {
    if (typeof node !== "string") return node.open + textOf(node.nodes) + node.close;
    return node.startsWith("#") ? `\n${node}` : node;
  }).join(" ");
}

const endsASum = (node: Node) =>
  typeof node === "string" ? ENDS_A_SUM.test(node) : node.open === "{";

function regroup(given: Node[], backwards: boolean): Node[] {
  const nodes = given.map((node) =>
    typeof node === "string" ? node : { ...node, nodes: regroup(node.nodes, backwards) }
  );
  const result: Node[] = [];
  for (let start = 0, end = 0; start < nodes.length; start = ++end) {
    while (end < nodes.length && !endsASum(nodes[end])) end++;
    const terms = termsOf(nodes.slice(start, end)).flatMap(multiplyOut);
    (backwards ? terms.reverse() : terms).forEach(({ isNegative, nodes }, i) =>
      result.push(...isNegative ? ["-"] : i > 0 ? ["+"] : [], ...nodes)
    );
    result.push(...nodes.slice(end, end + 1));
  }
  return result;
}

function termsOf(sum: Node[]): Term[] {
  const terms: Term[] = [{ isNegative: false, nodes: [] }];
  for (const node of sum) {
    const last = terms.at(-1), before = last.nodes.at(-1);
    if ((node !== "+" && node !== "-") || before === "*" || before === "/") last.nodes.push(node);
    else if (before !== undefined) terms.push({ isNegative: node === "-", nodes: [] });
    else last.isNegative = last.isNegative !== (node === "-");
  }
  return terms;
}

/** A sum in brackets becomes its terms, if it stands alone or has a constant factor. */
function multiplyOut(term: Term): Term[] {
  const { nodes } = term,
    at = nodes.findIndex((node) => typeof node !== "string" && node.open === "(");
  const factor = at === 0 ? nodes.slice(1).reverse() : nodes.slice(0, -1);
  const hasConstant = nodes.length === 3 && factor[1] === "*" && CONSTANT.test(String(factor[0]));
  const inner = (nodes[at] as Exclude<Node, string>)?.nodes;
  if (!inner || !(nodes.length === 1 || hasConstant) || inner.some(endsASum)) return [term];
  return termsOf(inner).map((part) => ({
    isNegative: part.isNegative !== term.isNegative,
    nodes: hasConstant ? [...factor, { open: "(", nodes: part.nodes, close: ")" }] : part.nodes,
  }));
}
