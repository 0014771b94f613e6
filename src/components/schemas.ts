import { FINITE, FRACTION, NOT_NEGATIVE, POSITIVE, type Rule, wholeFrom } from "../checks.ts";
import { type ComponentName, LightType } from "./types.ts";

/**
 * What a write to a field makes ShadowSystem redo: `shift` and `turn` move the entity and its
 * descendants, `paint` changes no shadow, and `reshape` has the entity read again. `output` is
 * written by ShadowSystem, so whatever a game leaves there does no harm.
 */
export type Effect = "shift" | "turn" | "reshape" | "paint" | "output";

export interface Field {
  readonly name: string;
  readonly initial: number;
  readonly rule: Rule;
  readonly Type: typeof Uint8Array | typeof Uint32Array | typeof Float32Array;
  readonly effect: Effect;
  /** It places or sizes a caster, so it may be to blame for one that is too large. */
  readonly isExtent: boolean;
}

export interface Schema {
  /**
   * With a `Transform` and a `shape` or a `role`, an entity takes part in the scene. A `modifier`
   * only changes how it does, and an `output` is ShadowSystem's to add.
   */
  readonly kind: "transform" | "shape" | "role" | "modifier" | "output";
  /** Their order and types are the format of players' saves: never change a released list. */
  readonly fields: readonly Field[];
  /** What is wrong with values that are each in range, but make no sense together. */
  readonly conflict?: (value: (field: string) => number) => string | undefined;
}

export const FLAG: Rule = { min: 0, max: 1, whole: true, wanted: "0, 1, true or false" };
/** JavaScript's operators give signed results, such as `~1`, which the array takes for their bits. */
export const BITS: Rule = {
  min: -0x80000000,
  max: 0xffffffff,
  whole: true,
  wanted: "a whole number of 32 bits",
};
const UP_TO_INFINITY: Rule = { min: 0, max: Infinity, wanted: "a number from 0, or Infinity" };
const HALF_ANGLE: Rule = { min: 0, max: 3.1416, wanted: "from 0 to π radians" };
const LIGHT_TYPE: Rule = { min: 0, max: 2, whole: true, wanted: "a LightType (0, 1 or 2)" };

function fields(names: string, initial: number, rule = FINITE, more: Partial<Field> = {}): Field[] {
  const usual = { initial, rule, Type: Float32Array, effect: "reshape", isExtent: false } as const;
  return names.split(" ").map((name) => ({ name, ...usual, ...more }));
}

const sizes = (names: string, initial: number): Field[] =>
  fields(names, initial, NOT_NEGATIVE, { isExtent: true });
const offsets = (names: string, initial: number, effect: Effect = "reshape"): Field[] =>
  fields(names, initial, FINITE, { isExtent: true, effect });
const paints = (names: string, initial: number, rule = NOT_NEGATIVE): Field[] =>
  fields(names, initial, rule, { effect: "paint" });
const flag = (name: string): Field[] => fields(name, 0, FLAG, { Type: Uint8Array });
const id = (): Field[] => fields("id", 0, wholeFrom(0, 0xffffffff), { Type: Uint32Array });

const shape = (...groups: Field[][]): Schema => ({ kind: "shape", fields: groups.flat() });
const role = (...groups: Field[][]): Schema => ({ kind: "role", fields: groups.flat() });
const modifier = (...groups: Field[][]): Schema => ({ kind: "modifier", fields: groups.flat() });

export function createSchemas(): Record<ComponentName, Schema> {
  return {
    Transform: {
      kind: "transform",
      fields: [
        ...offsets("x y z", 0, "shift"),
        ...fields("qx qy qz", 0, FINITE, { effect: "turn" }),
        ...fields("qw", 1, FINITE, { effect: "turn" }),
        ...offsets("sx sy sz", 1, "turn"),
      ],
      conflict: (value) =>
        value("qx") || value("qy") || value("qz") || value("qw")
          ? undefined
          : "Transform.qx, qy, qz and qw are all 0, which is no rotation",
    },
    Sphere: shape(sizes("radius", 0.5)),
    Cylinder: shape(sizes("radius", 0.5), sizes("height", 1), flag("hollow")),
    Cone: shape(sizes("radius", 0.5), sizes("height", 1)),
    Disc: shape(sizes("radius", 0.5)),
    Triangle: shape(
      offsets("ax", -0.5),
      offsets("ay az", 0),
      offsets("bx", 0.5),
      offsets("by bz cx", 0),
      offsets("cy", 1),
      offsets("cz", 0),
    ),
    Box: shape(sizes("width height depth", 1)),
    Capsule: shape(sizes("radius", 0.5), sizes("height", 1)),
    Torus: shape(sizes("radius", 0.5), sizes("tube", 0.2)),
    TriangleMesh: shape(id()),
    Cutout: shape(
      id(),
      sizes("width height", 1),
      offsets("anchorX anchorY", 0.5),
      flag("faceLight"),
    ),
    Light: {
      ...role(
        fields("type", LightType.Point, LIGHT_TYPE, { Type: Uint8Array }),
        fields("dx", 0),
        fields("dy", -1),
        fields("dz", 0),
        paints("r g b intensity", 1),
        fields("range", Infinity, UP_TO_INFINITY),
        fields("angle", Math.PI / 4, HALF_ANGLE),
        fields("radius", 0, NOT_NEGATIVE),
      ),
      conflict: (value) =>
        value("type") === LightType.Point || value("dx") || value("dy") || value("dz")
          ? undefined
          : "Light.dx, dy and dz are all 0, which is no direction",
    },
    ShadowReceiver: role(fields("width depth", Infinity, UP_TO_INFINITY, { isExtent: true })),
    Material: modifier(
      paints("r g b", 0.8),
      paints("ambient", 0.2),
      paints("diffuse", 0.8),
      paints("specular", 0),
      paints("shininess", 32),
    ),
    LightSensor: role(
      paints("threshold", 0.5, FINITE),
      fields("level", 0, FINITE, { effect: "output" }),
    ),
    InDark: { kind: "output", fields: [] },
    Blocks: shape(id(), sizes("width depth height", 1)),
    Wall: shape(id(), sizes("height", 1), flag("closed")),
    ShadowGroups: modifier(fields("bits", 0xffffffff, BITS, { Type: Uint32Array })),
    Carried: modifier(),
    SoftCone: modifier(paints("feather", 0.25, FRACTION)),
    Eye: {
      ...role(
        fields("dx", 1),
        fields("dz", 0),
        fields("angle", Math.PI, HALF_ANGLE),
        fields("range", Infinity, UP_TO_INFINITY),
      ),
      conflict: (value) =>
        value("dx") || value("dz") || value("angle") >= Math.PI
          ? undefined
          : "Eye.dx and dz are both 0, which is no direction",
    },
    Scenery: modifier(),
    Translucent: modifier(fields("r g b", 0.5, FRACTION)),
    Falloff: modifier(paints("inner", 0, UP_TO_INFINITY), paints("power", 2)),
    Cookie: modifier(id(), fields("width depth", 1, NOT_NEGATIVE)),
    Bounce: role(
      paints("r g b", 0.3, FRACTION),
      fields("spread", 2, POSITIVE),
      fields("height", 0.5, NOT_NEGATIVE),
    ),
    SightTarget: role(fields("y", 0)),
    Fade: modifier(paints("alpha", 1, FRACTION)),
  };
}
