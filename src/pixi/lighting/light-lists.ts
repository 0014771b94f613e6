import type { Device } from "../gpu/device.ts";
import type { RecordWriter } from "../gpu/record.ts";
import type { Table } from "../gpu/table.ts";
import { LISTED_LIGHT } from "../shaders/light.ts";
import { isWithinReach } from "../surfaces/boxes.ts";
import type { ShownLight } from "./shown-light.ts";

export const NO_LIGHTS = 0;

/** Linked lists of lights for `lightOf`. A draw reads `table` as its own `lightLists`. */
export class LightLists {
  readonly table: Table;
  private readonly entry: RecordWriter<typeof LISTED_LIGHT>;

  /** Lists that share a table with other records are never cleared, but cut off from it. */
  constructor(device: Device, table: Table = device.createTable("lists of lights")) {
    this.table = table;
    this.entry = LISTED_LIGHT.writer(this.table);
  }

  clear(): void {
    this.table.clear();
    this.entry.add();
  }

  /** A list that has one more light than another, which stays as it is. */
  extend(list: number, light: ShownLight, isSpill = false): number {
    if (this.table.room < LISTED_LIGHT.texels) return list;
    const address = this.entry.add();
    this.entry.light(light.address).next(list).isSpill(isSpill);
    return address;
  }

  /** Lists those of some lights that reach the box that starts `at`. */
  forBox(lights: readonly ShownLight[], boxes: Float64Array, at = 0): number {
    let list = NO_LIGHTS;
    for (const light of lights) {
      if (isWithinReach(boxes, at, light.position, light.source.range)) {
        list = this.extend(list, light);
      }
    }
    return list;
  }
}
