import { checkHexColour } from "./checks.ts";

/** `0xffaa55`, `"#ffaa55"` or `"#fa5"` as channels from 0 to 1, for a `Light` or a `Material`. */
export function rgb(colour: number | string): { r: number; g: number; b: number } {
  const [r, g, b] = checkHexColour("rgb: colour", colour);
  return { r, g, b };
}
