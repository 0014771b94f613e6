import { IdList } from "../../id-list.ts";
import type { SceneReader } from "../../scene-reader.ts";

/** The casters that something was worked out from. Filled again, it tells whether that still holds. */
export class CasterSet extends IdList {
  private version = -1;
  private countBefore = 0;
  private sumBefore = 0;

  /**
   * Whether any has come, gone or changed since the last call. One that comes into a search has
   * changed, unless the search is loose, and then the sum of the ids shows it.
   */
  takeChange({ casters: { changedAt }, version }: SceneReader): boolean {
    const { ids, count } = this;
    let sum = 0, latest = -1;
    for (let i = 0; i < count; i++) {
      sum += ids[i];
      if (changedAt[ids[i]] > latest) latest = changedAt[ids[i]];
    }
    const hasChanged = count !== this.countBefore || sum !== this.sumBefore ||
      latest > this.version;
    this.version = version;
    this.countBefore = count;
    this.sumBefore = sum;
    return hasChanged;
  }
}
