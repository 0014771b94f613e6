// Shaders are written once, in the part of GLSL ES 3.00 that differs from WGSL only in spelling:
//
// - one variable to a declaration, with a value unless it is a struct; no arrays or `out` parameters;
// - braces round every branch, and `select(no, yes, condition)` in place of `?:`;
// - no writing to a parameter or to several components at once, and no overloads;
// - brackets where `&&` meets `||`.
//
// `toWgsl` refuses all else. It does not know the types of expressions, so two rules are left to
// WebGPU's compiler: `min`, `max`, `clamp` and `step` take only vectors if they take one, and
// `select` takes no structs.
//
// A name such as `uSize` is a uniform, and `<name>Texture` is sampled through `<name>Sampler`.
import { RENAMED_FUNCTIONS, RESERVED, SHARED_FUNCTIONS, TYPES } from "./shader-words.ts";

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;
const TOKEN = /0x\w+|\d[\d.]*(?:e[+-]?\d+)?u?|\w+|&&|\|\||\+\+|--|(?:<<|>>|[-+*/%&|^<>=!])=?|\S/g;
const NAME = /^[A-Za-z_]\w*$/;
const ASSIGNMENT = /^(?:(?:<<|>>|[-+*/%&|^])?=|\+\+|--)$/;
const SWIZZLE = /^(?:[xyzw]{2,4}|[rgba]{2,4})$/;

/** Throws a `SyntaxError` that quotes the line, if the text is not in that part of GLSL. */
export function toWgsl(glsl: string): string {
  return new Respeller(glsl).module();
}

/** Each method reads one construct from the tokens, and returns it in WGSL. */
class Respeller {
  private readonly text: string;
  private readonly tokens: RegExpMatchArray[];
  private next = 0;
  private readonly structs = new Set<string>();
  private readonly functions = new Set<string>();
  /** Of the function that is being read. */
  private parameters = new Set<string>();

  constructor(glsl: string) {
    this.text = glsl.replace(COMMENT, " ");
    this.tokens = [...this.text.matchAll(TOKEN)];
  }

  module(): string {
    const items: string[] = [];
    while (this.peek() !== "") {
      if (this.accept("struct")) items.push(this.struct());
      else if (this.peek(2) === "(") items.push(this.function());
      else items.push(this.declaration("var<private>") + this.expect(";"));
    }
    return items.join("\n");
  }

  private struct(): string {
    const name = this.newName(), fields: string[] = [];
    this.expect("{");
    while (!this.accept("}")) {
      fields.push(this.typedName());
      this.expect(";");
    }
    this.expect(";");
    this.structs.add(name);
    return `struct ${name} { ${fields.join(", ")} }`;
  }

  private function(): string {
    const result = this.accept("void") ? "" : ` -> ${this.type()}`;
    const name = this.newName(), parameters: string[] = [];
    if (this.functions.has(name)) this.refuse(`"${name}" is defined twice`);
    this.parameters = new Set();
    this.expect("(");
    while (!this.accept(")")) {
      if (parameters.length > 0) this.expect(",");
      if (/^(in)?out$/.test(this.peek())) this.refuse(`it has no "${this.peek()}" parameters`);
      this.parameters.add(this.peek(1));
      parameters.push(this.typedName());
    }
    const body = this.block("");
    this.functions.add(name);
    return `fn ${name}(${parameters.join(", ")})${result} ${body}`;
  }

  private block(indent: string): string {
    if (!this.accept("{")) this.refuse("every branch and body needs braces");
    let text = "{\n";
    while (!this.accept("}")) text += `${indent}  ${this.statement(`${indent}  `)}\n`;
    return `${text}${indent}}`;
  }

  private statement(indent: string): string {
    if (this.peek() === "{") return this.block(indent);
    if (this.accept("while")) return `while ${this.bracketed("(", ")")} ${this.block(indent)}`;
    if (this.accept("if")) {
      const text = `if ${this.bracketed("(", ")")} ${this.block(indent)}`;
      if (!this.accept("else")) return text;
      return `${text} else ${this.peek() === "if" ? this.statement(indent) : this.block(indent)}`;
    }
    if (this.accept("for")) {
      const start = this.expect("(") + this.simpleStatement() + this.expect(";");
      const condition = this.expression() + this.expect(";");
      const step = this.simpleStatement() + this.expect(")");
      return `for ${start} ${condition} ${step} ${this.block(indent)}`;
    }
    if (this.accept("return")) return `return ${this.expression()}${this.expect(";")}`;
    if (/^(break|continue|discard)$/.test(this.peek())) return this.take() + this.expect(";");
    return this.simpleStatement() + this.expect(";");
  }

  /** A declaration, an assignment, a call or nothing. */
  private simpleStatement(): string {
    const first = this.peek();
    if (/^(do|switch)$/.test(first)) this.refuse(`it has no "${first}"`);
    if (NAME.test(first) && NAME.test(this.peek(1))) return this.declaration("var");
    const left = this.expression();
    if (!ASSIGNMENT.test(this.peek())) return left;
    if (left === "") this.refuse(`"${this.peek()}" has to follow its variable`);
    if (this.parameters.has(first)) this.refuse(`the parameter "${first}" cannot be written`);
    if (this.peek(-2) === "." && SWIZZLE.test(this.peek(-1))) {
      this.refuse("several components cannot be written at once");
    }
    return `${left} ${this.take()} ${this.expression()}`.trim();
  }

  private declaration(variable: string): string {
    const keyword = this.accept("const") ? "const" : variable;
    const isStruct = this.structs.has(this.peek());
    let text = `${keyword} ${this.typedName()}`;
    if (this.accept("=")) text += ` = ${this.expression()}`;
    else if (!isStruct && this.peek() === ";") this.refuse("a variable needs a value");
    if (this.peek() === ",") this.refuse("a declaration has one variable");
    return text;
  }

  /** Operators are alike in both languages, so it only needs to find the names and brackets. */
  private expression(): string {
    let text = "", logic = "";
    for (let token = this.peek(); !endsExpression(token); token = this.peek()) {
      if (token === "?") this.refuse(`it has select(no, yes, condition) in place of "?:"`);
      if (token === "&&" || token === "||") {
        if (logic !== "" && logic !== token) this.refuse(`"&&" beside "||" needs brackets`);
        logic = token;
      }
      if (token === "(") text += this.bracketed("(", ")");
      else if (token === "[") text += this.bracketed("[", "]");
      else if (token === ".") text += this.take() + this.take();
      else if (NAME.test(token)) text += this.peek(1) === "(" ? this.call() : this.variable();
      else if (/^\d/.test(token)) text += this.take();
      else if (/^[-+*/%&|^<>=!~]/.test(token)) text += ` ${this.take()} `;
      else this.refuse(`it does not know "${token}"`);
    }
    return text.trim();
  }

  private bracketed(open: string, close: string): string {
    return this.expect(open) + this.expression() + this.expect(close);
  }

  private variable(): string {
    const name = this.take();
    return /^u[A-Z]/.test(name) ? `uniforms.${name}` : name;
  }

  private call(): string {
    const name = this.peek();
    const isShared = this.functions.has(name) || this.structs.has(name) ||
      SHARED_FUNCTIONS.includes(name);
    let spelling = isShared ? name : lookUp(TYPES, name) ?? lookUp(RENAMED_FUNCTIONS, name);
    if (spelling === undefined) this.refuse(`it knows no function "${name}" at this point`);
    const values: string[] = [];
    this.next += 2;
    do values.push(this.expression()); while (this.accept(","));
    this.expect(")");
    if (name === "atan" && values.length === 2) spelling = "atan2";
    if (name === "textureLod") values.splice(1, 0, values[0].replace(/Texture$/, "Sampler"));
    return `${spelling}(${values.join(", ")})`;
  }

  private typedName(): string {
    const type = this.type(), name = this.newName();
    if (this.peek() === "[") this.refuse("it has no arrays");
    return `${name}: ${type}`;
  }

  private type(): string {
    const name = this.peek(), type = this.structs.has(name) ? name : lookUp(TYPES, name);
    if (type === undefined) this.refuse(`it knows no type "${name}"`);
    this.next++;
    return type;
  }

  private newName(): string {
    const name = this.peek();
    if (!NAME.test(name)) this.refuse(`it expects a name, not "${name}"`);
    if (RESERVED.includes(name) || /^u[A-Z]/.test(name)) this.refuse(`"${name}" is reserved`);
    return this.take();
  }

  /** Gives "" past the end. */
  private peek(ahead = 0): string {
    return this.tokens[this.next + ahead]?.[0] ?? "";
  }

  private take(): string {
    return this.tokens[this.next++]?.[0] ?? "";
  }

  private accept(token: string): boolean {
    if (this.peek() !== token) return false;
    this.next++;
    return true;
  }

  private expect(token: string): string {
    if (!this.accept(token)) this.refuse(`it expects "${token}", not "${this.peek()}"`);
    return token;
  }

  private refuse(reason: string): never {
    const { text } = this, at = this.tokens[this.next]?.index ?? text.trimEnd().length;
    const line = text.slice(text.lastIndexOf("\n", at - 1) + 1).split("\n", 1)[0].trim();
    throw new SyntaxError(`bitecs-shadows/pixi: not in the shaders' language (${reason}): ${line}`);
  }
}

function endsExpression(token: string): boolean {
  return /^[;,)\]]?$/.test(token) || ASSIGNMENT.test(token);
}

function lookUp(words: Readonly<Record<string, string>>, word: string): string | undefined {
  return Object.hasOwn(words, word) ? words[word] : undefined;
}
