/** The values of `Light.type`. */
export const LightType = {
  /** Shines from its position in all directions. */
  Point: 0,
  /** Shines from its position, within `angle` of its direction. */
  Spot: 1,
  /** Shines along its direction from infinitely far away, like the sun. */
  Directional: 2,
} as const;

/**
 * A world's components. Each field is a typed array indexed by entity id. Arrays are replaced when
 * they grow, so keep the component (`Transform`) and not its array (`Transform.x`).
 *
 * Space is right-handed with y up, in any unit of length. Angles are in radians and colours run
 * from 0 to 1. A shape is centred on its `Transform`, with its axis along local y.
 */
export interface ShadowComponents {
  /** Position (0), quaternion (0, 0, 0, 1) and scale (1), relative to the parent if there is one. */
  readonly Transform: Floats<"x" | "y" | "z" | "qx" | "qy" | "qz" | "qw" | "sx" | "sy" | "sz">;
  /** A solid ball of `radius` (0.5). */
  readonly Sphere: Floats<"radius">;
  /** A solid of `radius` (0.5) and `height` (1), or with `hollow` (0) a tube with no caps. */
  readonly Cylinder: Floats<"radius" | "height"> & { hollow: Uint8Array };
  /** A solid with a base of `radius` (0.5) and its apex at y = `height` (1) / 2. */
  readonly Cone: Floats<"radius" | "height">;
  /** A flat circle of `radius` (0.5) in local xz. */
  readonly Disc: Floats<"radius">;
  /** A flat triangle with the local corners a (-0.5, 0, 0), b (0.5, 0, 0) and c (0, 1, 0). */
  readonly Triangle: Floats<"ax" | "ay" | "az" | "bx" | "by" | "bz" | "cx" | "cy" | "cz">;
  /** A solid of `width`, `height` and `depth` (1) along local x, y and z. */
  readonly Box: Floats<"width" | "height" | "depth">;
  /** A solid of `radius` (0.5), with `height` (1) between the centres of its caps. */
  readonly Capsule: Floats<"radius" | "height">;
  /** A solid ring of `radius` (0.5) in local xz, whose cross-section has the radius `tube` (0.2). */
  readonly Torus: Floats<"radius" | "tube">;
  /** A two-sided surface. `id` comes from `addMesh`; 0 (the default) casts nothing. */
  readonly TriangleMesh: { id: Uint32Array };
  /**
   * The opaque part of a picture, `width` by `height` (1) in local xy. `id` comes from `addMask`.
   * `anchorX` and `anchorY` (0.5) place the origin in the mask, from its top left as in Pixi.
   * `faceLight` (0) turns it about local y to keep its width under each light.
   */
  readonly Cutout:
    & { id: Uint32Array; faceLight: Uint8Array }
    & Floats<"width" | "height" | "anchorX" | "anchorY">;
  /**
   * A source of `type` ({@link LightType}), colour `r g b` (1) and `intensity` (1), which travels
   * along the local direction `dx dy dz` (0, -1, 0). `range` (Infinity) and the source's `radius`
   * (0) are world lengths; a directional light's `radius` is an angle. `angle` (π/4) is a spot's
   * half-angle.
   */
  readonly Light:
    & { type: Uint8Array }
    & Floats<"dx" | "dy" | "dz" | "r" | "g" | "b" | "intensity" | "range" | "angle" | "radius">;
  /** An opaque rectangle of `width` and `depth` (Infinity) in local xz, whose front is local +y. */
  readonly ShadowReceiver: Floats<"width" | "depth">;
  /**
   * For drawing only: colour `r g b` (0.8) and the Blinn-Phong terms `ambient` (0.2), `diffuse`
   * (0.8), `specular` (0) and `shininess` (32).
   */
  readonly Material: Floats<"r" | "g" | "b" | "ambient" | "diffuse" | "specular" | "shininess">;
  /**
   * Each frame `level` becomes `lightAt` the entity's position. The entity, its descendants and
   * its ancestors' own shapes do not shade it. Under `threshold` (0.5) it is `InDark`.
   */
  readonly LightSensor: Floats<"threshold" | "level">;
  /** A tag, present while a sensor's level is under its threshold. */
  readonly InDark: Record<never, never>;
  /**
   * One solid made of a grid's cells, which stands on local y = 0. `id` comes from `addBlocks`. A
   * cell is `width` by `depth` (1) along x and z, and `height` (1) multiplies its number.
   */
  readonly Blocks: { id: Uint32Array } & Floats<"width" | "depth" | "height">;
  /**
   * A sheet of `height` (1) along a path, or with `closed` (0) the solid over that polygon. It
   * stands on local y = 0. `id` comes from `addPath`.
   */
  readonly Wall: { id: Uint32Array; closed: Uint8Array } & Floats<"height">;
  /** A caster or receiver hides a light or an eye only if their `bits` (all 32) have one in common. */
  readonly ShadowGroups: { bits: Uint32Array };
  /** A tag for a light that its entity, its descendants and its ancestors' own shapes do not hide. */
  readonly Carried: Record<never, never>;
  /** Fades a spot out over the outer fraction `feather` (0.25) of its angle. */
  readonly SoftCone: Floats<"feather">;
  /**
   * Sees along the local direction `dx dz` (1, 0), within the half-angle `angle` (π) round the
   * world's y axis and the world length `range` (Infinity).
   */
  readonly Eye: Floats<"dx" | "dz" | "angle" | "range">;
  /** A tag for a shape that the game's art shows, so that `LightLayer` lights its surface. */
  readonly Scenery: Record<never, never>;
  /** How much of each channel, `r g b` (0.5, from 0 to 1), passes the entity's shapes, level and art. */
  readonly Translucent: Floats<"r" | "g" | "b">;
  /**
   * A lamp is at full strength out to the world length `inner` (0), and falls from there to its range
   * as (1 - t²) to the `power` (2).
   */
  readonly Falloff: Floats<"inner" | "power">;
  /**
   * A picture from `addImage` that multiplies the light. It is `width` by `depth` (1) in the light's
   * local xz. A sun's repeats, and drifts with its `Transform`.
   */
  readonly Cookie: { id: Uint32Array } & Floats<"width" | "depth">;
  /**
   * The horizontal plane through the entity throws back `r g b` (0.3, from 0 to 1) of its light. That
   * travels at `height` (0.5) above it, and creeps about `spread` (2) far. Both are world lengths.
   */
  readonly Bounce: Floats<"r" | "g" | "b" | "spread" | "height">;
  /** Marks an entity that eyes look for, `y` (0) above its position in the world. */
  readonly SightTarget: Floats<"y">;
  /** How much the game's art shows the entity's level, `Scenery` or receiver: `alpha` (1, from 0 to 1). */
  readonly Fade: Floats<"alpha">;
}

type Floats<Field extends string> = Record<Field, Float32Array>;

export type ComponentName = keyof ShadowComponents;

/** What `spawn` takes: components by name, each with the fields that differ from its defaults. */
export type SpawnSpec = {
  [Name in ComponentName]?: {
    [Field in keyof ShadowComponents[Name]]?: Field extends "hollow" | "faceLight" | "closed"
      ? number | boolean
      : number;
  };
};
