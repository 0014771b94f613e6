import { BOX } from "../geometry/box-tree.ts";
import { grow } from "../grow.ts";

/** So many boxes of earlier runs are always remembered. */
const KEPT = 1024;

/**
 * The world boxes in which casters came, went or changed in recent runs. Whatever is derived from a
 * part of the scene asks it whether that part is still as it was. In doubt it says that it is not.
 */
export class ChangeLog {
  /** The scene's version of the last change. */
  changedAt = 0;
  /** Everything counts as changed in this version. Only what came later is listed. */
  everywhereAt = 0;
  /** The first `count` boxes, oldest first, and the version of each. */
  boxes: Float64Array = new Float64Array(0);
  versions: Float64Array = new Float64Array(0);
  count = 0;

  /** Whether a change after version `since` may reach into a box (least corner, greatest corner). */
  touches(box: Float64Array, since: number): boolean {
    if (since < this.everywhereAt) return true;
    const { boxes, versions } = this;
    for (let i = this.count - 1, at = BOX * i; i >= 0 && versions[i] > since; i--, at -= BOX) {
      if (
        boxes[at] <= box[3] && boxes[at + 3] >= box[0] && boxes[at + 2] <= box[5] &&
        boxes[at + 5] >= box[2] && boxes[at + 1] <= box[4] && boxes[at + 4] >= box[1]
      ) return true;
    }
    return false;
  }

  add(box: Float64Array, version: number): void {
    if (version > this.changedAt && this.count > 2 * KEPT) this.forgetOldest();
    const index = this.count++;
    this.versions = grow(this.versions, this.count);
    this.boxes = grow(this.boxes, BOX * this.count);
    this.versions[index] = this.changedAt = version;
    for (let i = 0; i < BOX; i++) this.boxes[BOX * index + i] = box[i];
  }

  addEverywhere(version: number): void {
    this.everywhereAt = this.changedAt = version;
    this.count = 0;
  }

  private forgetOldest(): void {
    const first = this.count - KEPT;
    this.everywhereAt = this.versions[first - 1];
    this.versions.copyWithin(0, first, this.count);
    this.boxes.copyWithin(0, BOX * first, BOX * this.count);
    this.count = KEPT;
  }
}
