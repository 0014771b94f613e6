// What the least of real GPUs would refuse or get wrong in a fragment or vertex shader's text.

/** WebGL 2 promises no more. `gl_FragCoord` takes one of the varyings. */
const MOST_VARYINGS = 15, MOST_SAMPLERS = 16;

/** The shaders' stand-ins for infinity, and any number beside which float32 loses a world length. */
const HUGE = String.raw`(?:\bFAR\b|\bENDLESS\b|\b[\d.]+e\+?(?:[89]|\d\d)\b)`;
const OPERAND = String.raw`[\w.]+`;
/**
 * A compiler with fast math may regroup `a - FAR * (1.0 - b)` as `(a - FAR) + FAR * b`, which loses
 * `a`. So a huge number must be no factor of a sum's term, and no end of a `mix`, which is such a sum.
 */
const REGROUPED = [
  String.raw`[\w)\]] [+-]=? (?:${OPERAND} \* )*${HUGE} \* `,
  String.raw`[\w)\]] [+-]=? (?:(?:${OPERAND}|\w*\([^()]*\)) \* )+${HUGE}`,
  String.raw`${HUGE} \* \w*\([^()]*\) [+-] `,
  String.raw`\) \* ${HUGE} [+-] `,
  String.raw`\bmix\((?:[^(),]*, )?(?:vec\d\()?-?${HUGE}`,
].map((pattern) => new RegExp(pattern));

export function varyingsOf(text: string): number {
  const inputs = text.matchAll(/^\s*(?:flat )?in (?:\w+p )?(?:mat(\d)|\w+) \w+(?:\[(\d+)\])?;/gm);
  return [...inputs].reduce((sum, [, rows = 1, count = 1]) => sum + +rows * +count, 0) +
    +text.includes("gl_FragCoord");
}

export function faultsOf(shader: string): string[] {
  const text = shader.replace(/\/\/.*/g, ""), varyings = varyingsOf(text), faults = [];
  const samplers = text.match(/^\s*uniform .*sampler/gm)?.length ?? 0;
  if (varyings > MOST_VARYINGS) faults.push(`it needs ${varyings} varyings`);
  if (samplers > MOST_SAMPLERS) faults.push(`it needs ${samplers} samplers`);
  for (const line of text.split("\n")) {
    if (REGROUPED.some((pattern) => pattern.test(line))) {
      faults.push(`fast math may regroup: ${line.trim()}`);
    }
  }
  return faults;
}

/** Logs an error, which fails the running test, for each fault in a shader of the views. */
export function auditShaders() {
  const { prototype } = WebGL2RenderingContext, { shaderSource } = prototype;
  prototype.shaderSource = function (shader, text) {
    const [, name] = /SHADER_NAME (bitecs-shadows.*)/.exec(text) ?? [];
    for (const fault of name ? faultsOf(text) : []) console.error(`${name}: ${fault}`);
    shaderSource.call(this, shader, text);
  };
  prototype.shaderSource.unaudited = shaderSource;
}
