import { writeFileSync } from "node:fs";
import { describeInterface, RECORD } from "./interface.ts";

writeFileSync(RECORD, describeInterface());
