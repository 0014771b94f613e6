import { grow } from "../../grow.ts";
import type { RecordWriter } from "../gpu/record.ts";
import type { Table } from "../gpu/table.ts";
import { LISTED_LIGHT } from "../shaders/light.ts";
import type { ShownLight } from "./shown-light.ts";

export const NO_LIGHTS = 0;

/** Linked lists of lights for `lightOf`, which grow light by light. Lists that are alike are one. */
export class LightLists {
  private readonly table: Table;
  private readonly entry: RecordWriter<typeof LISTED_LIGHT>;
  /** By list: the same with the present light, if it has that address or a later one. */
  private longer: Int32Array = new Int32Array(0);
  private firstNew = 0;
  /** The address before the first list, which `longer` counts from. */
  private origin = 0;
  private light = 0;
  private isSpill = false;

  constructor(table: Table) {
    this.table = table;
    this.entry = LISTED_LIGHT.writer(table);
  }

  /** Drops them all. They lie at the table's end, from an address on that is not 0. */
  clear(start: number): void {
    this.table.clear(start);
    this.origin = start - 1;
    this.longer.fill(NO_LIGHTS);
  }

  /** Names the light that `extend` adds. */
  start({ address }: ShownLight, isSpill = false): void {
    this.light = address;
    this.isSpill = isSpill;
    this.firstNew = this.table.length;
    this.longer = grow(this.longer, this.firstNew - this.origin);
  }

  /** A list that has one more light than another, which stays as it is. */
  extend(list: number): number {
    const { longer, entry } = this, at = Math.max(0, list - this.origin);
    if (longer[at] >= this.firstNew) return longer[at];
    if (this.table.room < LISTED_LIGHT.texels) return list;
    longer[at] = entry.add();
    entry.light(this.light).next(list).isSpill(this.isSpill);
    return longer[at];
  }
}
