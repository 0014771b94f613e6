import { createRelation, isRelation, type Relation } from "bitecs";
import { checkFunction, checkKeys, checkNumber, complaint, POSITIVE, wholeFrom } from "./checks.ts";
import { MAX_ENTITIES, MAX_SEGMENTS, MIN_SEGMENTS } from "./constants.ts";
import type { ShadowMethod } from "./frame/method.ts";

/** What `createShadowPlugin` takes. */
export interface ShadowOptions {
  /** How hard shadows on receivers are worked out. Default: `"composite"`. */
  method?: ShadowMethod;
  /** Edges that a full circle of a caster gets in a polygon, from 3 to 1,024. Default: 32. */
  segments?: number;
  /** Rows that each component begins with. Default: 1024. */
  capacity?: number;
  /** The world length from its caster at which an endless shadow's polygon is cut. Default: 100,000. */
  reach?: number;
  /** The game's own parent relation. Default: a new, exclusive one that removes children too. */
  childOf?: Relation<unknown>;
  /** Gets one message for each entity that had to be skipped. Default: `console.warn`. */
  onWarning?: (message: string) => void;
}

export type Settings = Required<ShadowOptions>;

export function checkMethod(name: string, method: unknown): ShadowMethod {
  if (method === "composite" || method === "classic" || method === "matrix") return method;
  const Refusal = typeof method === "string" ? RangeError : TypeError;
  throw new Refusal(complaint(name, '"composite", "classic" or "matrix"', method));
}

export function settle(options: ShadowOptions): Settings {
  const call = "createShadowPlugin";
  checkKeys(`${call}: options`, options, [
    "method",
    "segments",
    "capacity",
    "reach",
    "childOf",
    "onWarning",
  ]);
  const {
    method = "composite",
    segments = 32,
    capacity = 1024,
    reach = 100_000,
    childOf = createRelation({ exclusive: true, autoRemoveSubject: true }),
    onWarning = (message: string): void => console.warn(message),
  } = options;
  if (typeof childOf !== "function" || !isRelation(childOf)) {
    throw new TypeError(complaint(`${call}: childOf`, "a bitecs relation", childOf));
  }
  checkFunction(`${call}: onWarning`, onWarning);
  return {
    method: checkMethod(`${call}: method`, method),
    segments: checkNumber(`${call}: segments`, segments, wholeFrom(MIN_SEGMENTS, MAX_SEGMENTS)),
    capacity: checkNumber(`${call}: capacity`, capacity, wholeFrom(0, MAX_ENTITIES)),
    reach: checkNumber(`${call}: reach`, reach, POSITIVE),
    childOf,
    onWarning,
  };
}
