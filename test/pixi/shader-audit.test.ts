import { expect, test } from "vitest";
import { faultsOf } from "./shader-audit.ts";

test.each([
  "nearest = max(nearest, closeness - FAR * (1.0 - wins));",
  "x = a + (1.0 - b) * 1e30;",
  "x += float(isOut) * ENDLESS;",
  "x = FAR * (1.0 - b) + a;",
  "x = (1.0 - b) * FAR + a;",
  "x = mix(FAR, a, b);",
  "x = mix(a, vec4(-FAR), b);",
])("%s is unsafe under fast math", (line) => {
  expect(faultsOf(line)).toEqual([`fast math may regroup: ${line}`]);
});

test.each([
  "nearest = min(closeness, (2.0 * wins - 1.0) * FAR);",
  "x = select(a, -FAR, b) + 1e-20 * (1.0 - b);",
  "x = mix(a, b, float(c < FAR));",
])("%s is safe", (line) => expect(faultsOf(line)).toEqual([]));

test("gl_FragCoord counts as a varying", () => {
  const inputs = Array.from({ length: 12 }, (_, i) => `flat in vec4 v${i};\n`).join("");
  expect(faultsOf(`${inputs}in mat3 turn;`)).toEqual([]);
  expect(faultsOf(`${inputs}in mat3 turn;\nx = gl_FragCoord.x;`)).toEqual(["it needs 16 varyings"]);
});
