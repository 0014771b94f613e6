import type { Eye } from "../../scene/eye.ts";
import type { Light } from "../../scene/light.ts";
import { Rectangle } from "../rectangle.ts";
import { CasterSet } from "../surfaces/caster-set.ts";
import { OccluderBlock } from "./lists/occluder-block.ts";
import { PieceBlock } from "./polygons/piece-block.ts";
import { ShadowRegions } from "./polygons/shadow-regions.ts";
import { StampSheet } from "./polygons/stamp-sheet.ts";

// Which of a light's occluder lists a piece of ground has to go through.
export const NO_LISTS = 0;
/** Those of glass, and for a soft light those of shapes too. A hard light's shapes are in its mask. */
export const SHAPE_LISTS = 1;
export const ALL_LISTS = 2;

/**
 * A light or an eye that reaches the window, with all that has been worked out for it. That is kept
 * until the source moves, the window is laid anew, or a caster within its reach changes.
 */
export class ShownLight {
  source!: Light | Eye;
  /** Of its record in the table `lights`. */
  readonly address: number;
  /** The source's, moved clear of the faces and receivers that it lies on. */
  readonly position: Float64Array = new Float64Array(4);
  /** The horizontal unit vector towards a sun, as x and z. */
  readonly heading: Float64Array = new Float64Array(2);
  /** How near to a plane a shader has to count it as in that plane. */
  allowance = 0;
  /** The window's pixels in which it may reach a point on the pixel's ray. */
  readonly pixels: Rectangle = new Rectangle();

  /** What may hide it: levels, `Box`es and receivers, which seldom change, and all other casters. */
  readonly structure: CasterSet = new CasterSet();
  readonly bodies: CasterSet = new CasterSet();
  hasGlassBodies = false;
  isBuried = false;
  /** Whether rays walk through its `Blocks`, whose faces would be too many. */
  walksBlocks = false;
  /** Whether the atlas had no room for its mask. */
  isCrowdedOut = false;

  // For grounds: the pieces that it is drawn on, by their lists, and the shadows in its mask.
  readonly pieces: readonly PieceBlock[];
  /** Those of its walls. A lamp's are in order, from near to far. */
  readonly umbras: ShadowRegions = new ShadowRegions();
  readonly wallStamps: StampSheet;
  readonly rowStamps: StampSheet;
  /** The image's pixels that its mask covers, and the step from those to the atlas's. */
  readonly mask: Rectangle = new Rectangle();
  maskShiftX = 0;
  maskShiftY = 0;

  // Its occluder lists, if it has any.
  hasLists = false;
  readonly faces: OccluderBlock = new OccluderBlock();
  readonly shapes: OccluderBlock = new OccluderBlock();
  readonly glass: OccluderBlock = new OccluderBlock();

  // The versions that all this is of: the source's two, and the view's. Then the last frame that showed it.
  movedAt = -1;
  touchedAt = -1;
  viewVersion = -1;
  frame = -1;

  constructor(address: number) {
    this.address = address;
    this.pieces = [NO_LISTS, SHAPE_LISTS, ALL_LISTS].map(() => new PieceBlock(address));
    this.wallStamps = new StampSheet(address);
    this.rowStamps = new StampSheet(address);
  }
}
