// Every tolerance and limit of the core, each with its unit and its reason.

// Three words name the lengths that deal with rounding:
// - An allowance is how near to a surface a thing is on it.
// - A swell is how far a caster is widened, so that it overlaps what it touches.
// - Padding is extra room on a bound that only chooses whom to test, and changes no answer.

/** An allowance, as a fraction of the largest coordinate or size involved. About 8 float32 steps. */
export const ROUNDING = 1e-6;

/** Allowances. What is lifted this far off a face is clear of its own rounding and of any swell. */
export const LIFT = 3;

/** Unit-cube lengths. A shape's own faces overlap by this, so that no ray slips through an edge. */
export const SEAM = 1e-9;

/** A ratio of squared radii: the padding on a bounding sphere, which holds its caster's swell. */
export const SWOLLEN_BOUND = 1.02;

/** A fraction of the values involved: more than a few steps in doubles lose, and far under float32. */
export const DOUBLE_EPSILON = 1e-12;

/** Radians. Faces that are turned apart by less lie in one plane: 100 steps of a float32 turn. */
export const ANGLE_EPSILON = 1e-5;

/** A ratio. Within it a shape counts as round or upright for the classic formulas. */
export const ALIKE = 1e-5;

/** Thickness of a flat shape's cube, as a fraction of its width: invertible, yet a tight bound. */
export const THIN = 1e-4;

/** World lengths. Squares of larger ones overflow float32, so they count as bad numbers. */
export const LARGEST = 1e18;

/**
 * The most that depth from the light may vary across a circle, as a fraction of its mean, for even
 * steps round its shadow to stay within 1% of the caster: 0.48% at 32 edges, times 1.2 / 0.8.
 */
export const GENTLE_PERSPECTIVE = 0.2;

/**
 * A fraction of the light's height. What comes this near to that height casts a thousand times as
 * far as it is from the light, and is checked exactly for a shadow with no end.
 */
export const HORIZON_EPSILON = 1e-3;

/** Radians. A sun's disc has the radius tan(angle), which has to stay finite. */
export const WIDEST_SUN = 1.55;

/** Steps of this part of a whole spread evenly over it, however many are taken. */
export const GOLDEN_SECTION: number = (Math.sqrt(5) - 1) / 2;

/** The bits of an entity with no `ShadowGroups`, as the signed number that `&` gives. */
export const ALL_GROUPS = -1;

/** Components are arrays indexed by entity id, so the id bounds their memory. */
export const MAX_ENTITIES = 4_194_304;
export const MAX_SHADOWS = 8_000_000;
/** In one mesh, and in one answer of `triangles`. */
export const MAX_TRIANGLES = 4_000_000;
export const MAX_SHADOW_TRIANGLES = 64_000_000;
export const MAX_CELLS = 64_000_000;
export const MAX_BLOCKS = 16_000_000;
export const MAX_PATH_POINTS = 1_000_000;
export const MAX_IMAGE_SIDE = 1024;
export const MIN_SEGMENTS = 3;
export const MAX_SEGMENTS = 1024;
