import { Mesh } from "../../assets/mesh.ts";
import type { Caster } from "../../scene/caster.ts";
import { Rectangle } from "../rectangle.ts";
import type { Screen } from "../screen.ts";
import { boxPose } from "./region.ts";

/** The CPU goes through this many in a few milliseconds. */
const MOST_TRIANGLES = 8192;

// In pixels: how large a mesh's triangles have to be for faces to cost less than rays into its tree.
export const TO_SHOW = 16;
export const TO_CAST_SOFT = 4;

/** Tells the meshes that are coarse enough to go by their faces, as walls do. */
export class MeshDetail {
  private readonly screen: Screen;
  private readonly box = new Float64Array(6);
  private readonly pixels = new Rectangle();

  constructor(screen: Screen) {
    this.screen = screen;
  }

  isCoarse({ asset, pose }: Caster, leastPixels: number): boolean {
    if (!(asset instanceof Mesh) || asset.surface.triangleCount > MOST_TRIANGLES) return false;
    const { box, pixels } = this;
    boxPose(box, pose, 0);
    this.screen.boundBox(pixels, box);
    return pixels.left < pixels.right && pixels.size >= leastPixels * asset.surface.triangleCount;
  }
}
