// tsc leaves the output of a deleted source file behind, and it would be packed.
import { rmSync } from "node:fs";

rmSync("dist", { recursive: true, force: true });
