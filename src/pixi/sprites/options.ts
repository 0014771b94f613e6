import * as PIXI from "pixi.js";
import { checkKeys, checkNumber, complaint, FRACTION, POSITIVE, type Rule } from "../../checks.ts";
import type { Lens } from "../../render/camera.ts";

/** What `ShadowLayer.attach` takes. */
export interface AttachOptions {
  /** The art's pixels to a world unit. Default: the camera's `scale`, or 1 in perspective. */
  pixelsPerUnit?: number;
  /**
   * A `"billboard"` stands on the entity and faces the camera. `"flat"` art lies in the horizontal
   * plane through it, and `"upright"` art in the vertical one along its local x, both where Pixi
   * draws them. Default: `"billboard"`.
   */
  orientation?: "billboard" | "flat" | "upright";
  /** Turns the cutout about y to keep its width under each light. Default: false. */
  faceLight?: boolean;
  /** Darkens and colours the art by the light at its middle. Default: true. */
  tint?: boolean;
  /** False only lights it: for a crate, say, whose `Box` casts the better shadow. Default: true. */
  cast?: boolean;
  /** Sets the entity's x and z before each frame from where the art is drawn. Default: false. */
  follow?: boolean;
  /** Descendants to leave out, such as a health bar. Default: none. */
  except?: readonly PIXI.Container[];
}

/** What `LightLayer.attach` takes. */
export interface LitAttachOptions extends Omit<AttachOptions, "tint"> {
  /** What the art keeps of a light behind it, from 0 to 1. Default: 0.5. */
  backlight?: number;
  /** Its least brightness, from 0 to 2: 1 for a flame or a lit window. Default: 0. */
  glow?: number;
}

export type ArtSettings = Required<Omit<AttachOptions & LitAttachOptions, "pixelsPerUnit">> & {
  pixelsPerUnit: number | undefined;
};

const SHARED_KEYS = ["pixelsPerUnit", "orientation", "faceLight", "cast", "follow", "except"];
const BRIGHTNESS: Rule = { min: 0, max: 2, wanted: "a number from 0 to 2" };

/** `ownKeys` are the options that only this kind of layer has. */
export function settleArt(
  art: PIXI.Container,
  options: AttachOptions & LitAttachOptions,
  ownKeys: readonly string[],
  lens: Lens,
): ArtSettings {
  checkKeys("attach: options", options, [...SHARED_KEYS, ...ownKeys]);
  const {
    pixelsPerUnit,
    orientation = "billboard",
    faceLight = false,
    tint = true,
    cast = true,
    follow = false,
    except = [],
    backlight = 0.5,
    glow = 0,
  } = options;
  if (pixelsPerUnit !== undefined) checkNumber("attach: pixelsPerUnit", pixelsPerUnit, POSITIVE);
  if (!Array.isArray(except)) {
    throw new TypeError(complaint("attach: except", "an array of containers", except));
  }
  if (except.includes(art)) {
    throw new TypeError("attach: except must list descendants of the art, but has the art itself");
  }
  checkOrientation(orientation, checkFlag("attach: faceLight", faceLight), lens);
  return {
    pixelsPerUnit,
    orientation,
    faceLight: Boolean(faceLight),
    tint: checkFlag("attach: tint", tint),
    cast: checkFlag("attach: cast", cast),
    follow: checkFlag("attach: follow", follow),
    except: Array.from(except, (item, i) => checkContainer(`attach: except[${i}]`, item)),
    backlight: checkNumber("attach: backlight", backlight, FRACTION),
    glow: checkNumber("attach: glow", glow, BRIGHTNESS),
  };
}

function checkOrientation(orientation: unknown, faceLight: boolean, lens: Lens): void {
  if (orientation === "billboard") return;
  if (orientation !== "flat" && orientation !== "upright") {
    const wanted = '"billboard", "flat" or "upright"';
    throw new TypeError(complaint("attach: orientation", wanted, orientation));
  }
  const name = `attach: orientation "${orientation}"`;
  if (faceLight) throw new TypeError(`${name} keeps art in one plane, so faceLight must be false`);
  if (lens.eye[3] === 0) return;
  throw new TypeError(`${name} needs a top-down or isometric camera, but has a perspective one`);
}

export function checkContainer(name: string, value: unknown): PIXI.Container {
  if (value instanceof PIXI.Container) return value;
  throw new TypeError(complaint(name, "a Sprite or another Container", value));
}

export function checkFlag(name: string, value: unknown): boolean {
  if (typeof value === "boolean" || value === 0 || value === 1) return Boolean(value);
  throw new TypeError(complaint(name, "true or false", value));
}
