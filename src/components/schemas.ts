import { FINITE, FRACTION, NOT_NEGATIVE, type Rule, wholeFrom } from "../checks.ts";
import { type ComponentName, LightType } from "./types.ts";

export interface Field {
  readonly name: string;
  readonly initial: number;
  readonly rule: Rule;
  readonly Type: typeof Uint8Array | typeof Uint32Array | typeof Float32Array;
  /** ShadowSystem writes it, so whatever a game leaves there does no harm. */
  readonly written?: boolean;
}

export interface Schema {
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
const EXTENT: Rule = { min: 0, max: Infinity, wanted: "a number from 0, or Infinity" };
const HALF_ANGLE: Rule = { min: 0, max: 3.1416, wanted: "from 0 to π radians" };
const LIGHT_TYPE: Rule = { min: 0, max: 2, whole: true, wanted: "a LightType (0, 1 or 2)" };

function fields(names: string, initial: number, rule: Rule, Type: Field["Type"]): Field[] {
  return names.split(" ").map((name) => ({ name, initial, rule, Type }));
}

const numbers = (names: string, initial: number, rule = FINITE): Field[] =>
  fields(names, initial, rule, Float32Array);
const sizes = (names: string, initial: number): Field[] => numbers(names, initial, NOT_NEGATIVE);
const flag = (name: string): Field[] => fields(name, 0, FLAG, Uint8Array);
const id = (): Field[] => fields("id", 0, wholeFrom(0, 0xffffffff), Uint32Array);
const schema = (...groups: Field[][]): Schema => ({ fields: groups.flat() });

export function createSchemas(): Record<ComponentName, Schema> {
  return {
    Transform: {
      ...schema(numbers("x y z qx qy qz", 0), numbers("qw sx sy sz", 1)),
      conflict: (value) =>
        value("qx") || value("qy") || value("qz") || value("qw")
          ? undefined
          : "Transform.qx, qy, qz and qw are all 0, which is no rotation",
    },
    Sphere: schema(sizes("radius", 0.5)),
    Cylinder: schema(sizes("radius", 0.5), sizes("height", 1), flag("hollow")),
    Cone: schema(sizes("radius", 0.5), sizes("height", 1)),
    Disc: schema(sizes("radius", 0.5)),
    Triangle: schema(
      numbers("ax", -0.5),
      numbers("ay az", 0),
      numbers("bx", 0.5),
      numbers("by bz cx", 0),
      numbers("cy", 1),
      numbers("cz", 0),
    ),
    Box: schema(sizes("width height depth", 1)),
    Capsule: schema(sizes("radius", 0.5), sizes("height", 1)),
    Torus: schema(sizes("radius", 0.5), sizes("tube", 0.2)),
    TriangleMesh: schema(id()),
    Cutout: schema(
      id(),
      sizes("width height", 1),
      numbers("anchorX anchorY", 0.5),
      flag("faceLight"),
    ),
    Light: {
      ...schema(
        fields("type", LightType.Point, LIGHT_TYPE, Uint8Array),
        numbers("dx", 0),
        numbers("dy", -1),
        numbers("dz", 0),
        sizes("r g b intensity", 1),
        numbers("range", Infinity, EXTENT),
        numbers("angle", Math.PI / 4, HALF_ANGLE),
        sizes("radius", 0),
      ),
      conflict: (value) =>
        value("type") === LightType.Point || value("dx") || value("dy") || value("dz")
          ? undefined
          : "Light.dx, dy and dz are all 0, which is no direction",
    },
    ShadowReceiver: schema(numbers("width depth", Infinity, EXTENT)),
    Material: schema(
      sizes("r g b", 0.8),
      sizes("ambient", 0.2),
      sizes("diffuse", 0.8),
      sizes("specular", 0),
      sizes("shininess", 32),
    ),
    LightSensor: schema(numbers("threshold", 0.5), [{ ...numbers("level", 0)[0], written: true }]),
    InDark: schema(),
    Blocks: schema(id(), sizes("width depth height", 1)),
    Wall: schema(id(), sizes("height", 1), flag("closed")),
    ShadowGroups: schema(fields("bits", 0xffffffff, BITS, Uint32Array)),
    Carried: schema(),
    SoftCone: schema(numbers("feather", 0.25, FRACTION)),
    Eye: {
      ...schema(
        numbers("dx", 1),
        numbers("dz", 0),
        numbers("angle", Math.PI, HALF_ANGLE),
        numbers("range", Infinity, EXTENT),
      ),
      conflict: (value) =>
        value("dx") || value("dz") || value("angle") >= Math.PI
          ? undefined
          : "Eye.dx and dz are both 0, which is no direction",
    },
    Scenery: schema(),
  };
}
