import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { describeInterface, RECORD } from "../../scripts/interface.ts";

test("the public interface is the recorded one", () => {
  const hint = "if the change is deliberate, run `npm run record`";
  expect(describeInterface(), hint).toBe(readFileSync(RECORD, "utf8").replaceAll("\r", ""));
});
