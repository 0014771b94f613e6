import type { DrawState } from "./pipelines.ts";
import type { RecordType } from "./record.ts";

/** Shader text in the language of `wgsl.ts`. Each part lists what it needs, and repeats are dropped. */
export type Code = string | readonly Code[];

/** What shaders need of a record. */
export type RecordLayout = Omit<RecordType, "writer">;

/** A record whose address is a field of the quad. */
export interface Link {
  record: RecordLayout;
  table: string;
  field: string;
}

/**
 * One way to draw quads. Both of its functions get the quad's record, and then the linked ones.
 * They may use any of the device's uniforms, tables and render targets by name.
 */
export interface Drawing extends DrawState {
  name: string;
  quad: RecordLayout;
  links?: readonly Link[];
  /**
   * Defines `vec2 place(vec2 corner, ...)`, the target's pixel for a corner from (0, 0) to (1, 1). It
   * may set the vec4 `between`, which is interpolated. By default the quad's field `rectangle` has
   * its sides, in the window's pixels.
   */
  vertex?: Code;
  /** Defines `vec4 shade(vec2 pixel, ...)`. With a depth test it sets the float `depth`. */
  fragment: Code;
  /** It is drawn on Pixi's target. Both functions still count in the image's pixels. */
  isOutput?: boolean;
}

export function textOf(code: Code): string {
  const parts = new Set<string>();
  const add = (part: Code): void => {
    if (typeof part === "string") parts.add(part);
    else part.forEach(add);
  };
  add(code);
  return [...parts].join("\n");
}
