import type { Asset, Assets } from "../assets/assets.ts";
import type { FaceSink, Region } from "../assets/level-faces.ts";
import type { ComponentName, ShadowComponents } from "../components/types.ts";
import type { Beam } from "../geometry/beam.ts";
import type { Circle } from "../geometry/circle.ts";
import type { DiscCover } from "../geometry/disc-cover.ts";
import type { Outline } from "../geometry/outline.ts";
import { POSE } from "../geometry/pose.ts";
import type { Ray } from "../geometry/ray.ts";
import type { TriangleList } from "../geometry/triangle-list.ts";
import type { Way } from "../geometry/way.ts";
import type { Wedge } from "../geometry/wedges.ts";

/**
 * What the library knows about one kind of caster. Every shape is defined in the cube from -1 to 1,
 * flat ones in its plane y = 0, and a pose takes that cube to the world. Sizes, turns, mirrors and
 * shear all live in the pose, so no shape has to deal with them.
 */
export type Shape = Primitive | Level;

/** What primitives and levels have in common. */
interface ShapeBase {
  /** By this the views find its shader. */
  readonly name: string;
  /** A solid has an inside and outward normals. Anything else is a two-sided surface. */
  readonly solid: boolean;
  readonly convex: boolean;
  /** It turns about its entity's y axis to face each light. */
  readonly hinged?: boolean;
  /** Its edges cross the cube at a slant, so only an even swelling moves all of them outwards. */
  readonly slanted?: boolean;
  /** The component that asks for it. */
  readonly component?: ComponentName;
  /** For a shape whose component only stretches its cube. */
  readonly sizes?: Sizes;
  /** For any other: reads the component, and returns the shape to use, this one or a variant. */
  fit?(components: ShadowComponents, entity: number, fit: Fit): Shape;
  /** Sets `span.low` and `span.high`: the range of the shape along `span`'s vector. */
  extent(span: Span, body: Body): void;
  /**
   * For a shape that can be tiled: the directions that lead into it from a place in the cube, which
   * may be off by `allowances` along each axis. There are none from outside.
   */
  wedgesAt?(place: Float64Array, allowances: Float64Array, body: Body): readonly Wedge[];
  /**
   * For a shape with flat faces: covers the samples of a beam that it hides. False if it may hide
   * others too, whose rays then have to be followed one by one. It may spoil `beam`.
   */
  cover?(beam: Beam, body: Body, out: DiscCover): boolean;
}

/** A shape that is small enough to be crossed, tessellated and outlined as a whole. */
export interface Primitive extends ShapeBase {
  readonly isLevel: false;
  /** Offers the ray each of its crossings. Its origin is its point nearest the centre: o · d is 0. */
  intersect(ray: Ray, body: Body): void;
  /** The surface as triangles, either stored ones or written into the empty `out`. */
  tessellate(out: TriangleList, circle: Circle, body: Body): TriangleList;
  /**
   * Fewer triangles, inside the shape, that cast the same shadow from a light (homogeneous, w ≥ 0).
   * A shape that is sunk gets the receiver's `plane`. Its cut with that holds each ray that the
   * silhouette would only meet under the plane.
   */
  silhouette?(
    out: TriangleList,
    circle: Circle,
    body: Body,
    light: Float64Array,
    plane?: Float64Array,
  ): TriangleList;
  /** Writes the characteristic points. The whole shape lies between the light and the plane. */
  outline?(out: Outline, body: Body): void;
  /** The same by the classic formulas. False, with nothing written, where they do not apply. */
  classic?(out: Outline, pose: Float64Array, light: Float64Array): boolean;
}

/** Level geometry: `Blocks` or a `Wall`, worked on only where asked. Its calls may spoil `way`. */
export interface Level extends ShapeBase {
  readonly isLevel: true;
  /** It has no characteristic points. */
  readonly outline?: undefined;
  readonly classic?: undefined;
  /** Whether the way passes through it or along a face. Its ends may lie on it. */
  hides(way: Way, body: Body): boolean;
  /**
   * Offers `way.nearest` the crossings of an endless way with the faces that it enters by, and if it
   * `startsInside` with those that it leaves by.
   */
  cast(way: Way, body: Body, startsInside: boolean): void;
  /**
   * Adds the outer faces that reach into a region, as `level-faces.ts` describes them. It may leave
   * out those that are turned away from a homogeneous `light`.
   */
  faces<Out extends FaceSink>(out: Out, body: Body, region: Region, light?: Float64Array): Out;
}

/** Which of a component's fields give the cube's half-sizes along x, y and z, times which factors. */
export interface Sizes {
  readonly fields: readonly [string, string, string];
  readonly factors: readonly [number, number, number];
  /** Another shape, for entities that have this flag set. */
  readonly variant?: { readonly flag: string; readonly shape: Shape };
}

const BLANK = {
  isLevel: false,
  name: "",
  solid: false,
  convex: false,
  hinged: false,
  slanted: false,
  component: undefined,
  sizes: undefined,
  fit: undefined,
  extent: undefined,
  intersect: undefined,
  tessellate: undefined,
  silhouette: undefined,
  outline: undefined,
  classic: undefined,
  wedgesAt: undefined,
  cover: undefined,
  hides: undefined,
  cast: undefined,
  faces: undefined,
} satisfies Record<keyof Primitive | keyof Level, unknown>;

// Both give every shape the same layout. Reading a field of a dozen layouts is several times slower.
export function definePrimitive(shape: Omit<Primitive, "isLevel">): Primitive {
  return { ...BLANK, ...shape, isLevel: false };
}

export function defineLevel(shape: Omit<Level, "isLevel">): Level {
  return { ...BLANK, ...shape, isLevel: true };
}

/** What sets one caster's shape apart from the others of its kind, beyond its pose. */
export class Body {
  /** A proportion that stretching cannot change, such as a torus's thickness. */
  detail = 0;
  asset: Asset | undefined = undefined;
  /** Room for a shape's work. */
  readonly scratch: Float64Array = new Float64Array(5);
}

/** How a shape's cube sits in its entity's local space. */
export class Fit extends Body {
  readonly halfSizes: Float64Array = new Float64Array(3);
  /** A pose to apply in place of the half-sizes, if `usesBasis`. */
  readonly basis: Float64Array = new Float64Array(POSE);
  usesBasis = false;
  readonly assets: Assets;

  constructor(assets: Assets) {
    super();
    this.assets = assets;
  }

  /** Makes the pose NaN, so that one test of the finished pose finds every bad number. */
  refuse(): void {
    this.halfSizes[0] = NaN;
  }

  setHalfSizes(x: number, y: number, z: number): void {
    this.halfSizes[0] = x;
    this.halfSizes[1] = y;
    this.halfSizes[2] = z;
  }

  /** Returns the basis, zeroed, for the caller to fill. */
  startBasis(): Float64Array {
    this.usesBasis = true;
    this.setHalfSizes(1, 1, 1);
    for (let i = 0; i < POSE; i++) this.basis[i] = 0;
    return this.basis;
  }
}

/** A vector, and the least and greatest dot product of a shape's points with it. */
export class Span {
  x = 0;
  y = 0;
  z = 0;
  low = 0;
  high = 0;
  /** A shape that has to search may stop at any values beyond these. */
  lowEnough: number = -Infinity;
  highEnough: number = Infinity;

  set(x: number, y: number, z: number): void {
    this.x = x;
    this.y = y;
    this.z = z;
  }

  clear(): void {
    this.low = Infinity;
    this.high = -Infinity;
  }

  /** Widens the range to hold a point. */
  takeIn(x: number, y: number, z: number): void {
    const along = this.x * x + this.y * y + this.z * z;
    this.low = Math.min(this.low, along);
    this.high = Math.max(this.high, along);
  }

  setSymmetric(high: number): void {
    this.low = -high;
    this.high = high;
  }
}
