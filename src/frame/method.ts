/** How hard shadows on receivers are worked out. */
export type ShadowMethod = "composite" | "classic" | "matrix";
