import type { Context } from "../../context.ts";
import type { Draw } from "../../gpu/draw.ts";
import { type Pass, TRANSPARENT } from "../../gpu/pass.ts";
import type { Growth, Target } from "../../gpu/target.ts";
import { Rectangle } from "../../rectangle.ts";
import { cutoutStamps, ellipseStamps, polygonStamps } from "../../shaders/stamps.ts";
import type { ShownLight } from "../shown-light.ts";

/** Shadows move, so the room that they need changes in every frame. */
const GROWTH: Growth = { step: 128, mostSpare: 4 };
/** In pixels, unless the image itself is larger. At this side the atlas takes 64 MB. */
const LONGEST_SIDE = 4096;

/** One render target for the shadow masks of all lights, so that any number of them take one pass. */
export class MaskAtlas {
  readonly target: Target;
  readonly pass: Pass;
  private readonly context: Context;
  private readonly polygons: Draw;
  private readonly ellipses: Draw;
  private readonly cutouts: Draw;
  private readonly image = new Rectangle();

  /** `reads` has the grounds' ids, and the G-buffer if the view lights solids beside its grounds. */
  constructor(context: Context, reads: readonly Target[], besideSolids: boolean) {
    const { device } = context;
    this.context = context;
    this.target = device.createTarget("shadowMasks", "bgra8unorm", GROWTH);
    const draws = [
      this.polygons = device.createDraw(() => polygonStamps(besideSolids, context.features)),
      this.ellipses = device.createDraw(() => ellipseStamps(context.features)),
      this.cutouts = device.createDraw(() => cutoutStamps(context.features)),
    ];
    const { features } = context;
    this.polygons.isPossible = () => features.hasHardLights;
    this.ellipses.isPossible = () => features.hasHardLights && features.hasPrimitives;
    this.cutouts.isPossible = () => features.hasHardLights && features.hasCutouts;
    this.pass = { name: "shadow masks", reads, writes: this.target, clear: TRANSPARENT, draws };
  }

  /** Lays the masks out in rows. `onNoRoom` gets each light whose mask does not fit. */
  update(lights: readonly ShownLight[], onNoRoom: (light: ShownLight) => void): void {
    const { target, context: { device, grid } } = this;
    const longest = Math.min(
      device.largestTexture,
      Math.max(LONGEST_SIDE, grid.width, grid.height),
    );
    let area = 0, width = 0;
    this.image.set(0, 0, grid.width, grid.height);
    for (const light of lights) {
      this.boundMask(light);
      area += light.mask.size;
      width = Math.max(width, light.mask.right);
    }
    width = Math.min(longest, Math.max(width, Math.ceil(Math.sqrt(2 * area))));
    target.width = target.height = 1;
    for (const draw of [this.polygons, this.ellipses, this.cutouts]) draw.quads.restart();
    let x = 0, y = 0;
    for (const light of lights) {
      const { mask } = light, across = mask.right - mask.left, down = mask.bottom - mask.top;
      if (across === 0) continue;
      if (x + across > width) {
        x = 0;
        y = target.height;
      }
      if (y + down > longest) {
        mask.set(0, 0, 0, 0);
        onNoRoom(light);
        continue;
      }
      light.maskShiftX = x - mask.left;
      light.maskShiftY = y - mask.top;
      target.width = Math.max(target.width, x += across);
      target.height = Math.max(target.height, y + down);
      this.polygons.quads.append(light.wallStamps.polygons);
      this.polygons.quads.append(light.rowStamps.polygons);
      this.ellipses.quads.append(light.rowStamps.ellipses);
      this.cutouts.quads.append(light.rowStamps.cutouts);
    }
  }

  private boundMask({ mask, wallStamps, rowStamps: { bounds } }: ShownLight): void {
    const { uScroll } = this.context.screen.uniforms, walls = wallStamps.bounds;
    mask.set(
      Math.min(bounds.left, walls.left) - uScroll[0],
      Math.min(bounds.top, walls.top) - uScroll[1],
      Math.max(bounds.right, walls.right) - uScroll[0],
      Math.max(bounds.bottom, walls.bottom) - uScroll[1],
    );
    mask.pad(1);
    if (!mask.snapInto(this.image)) mask.set(0, 0, 0, 0);
  }
}
