import type { Field } from "../../bounce/field.ts";
import type { Receiver } from "../../scene/receiver.ts";
import type { Context } from "../context.ts";
import type { RecordWriter } from "../gpu/record.ts";
import type { Table } from "../gpu/table.ts";
import { boxesMeet, clampBox, createBox, isEmptyBox } from "../surfaces/boxes.ts";
import { FloorWindow } from "./floor-window.ts";
import { FLOOR_BOUNDS, FLOOR_WINDOW } from "../shaders/bounce.ts";

/** Allowances. So far a point steps off its surface, which takes it past a lid's widened outline. */
const STEP_OFF = 4;

/** Keeps the tables that `bounceAt` reads up to date, for the floors under a view. */
export class BounceTables {
  /** In the order in which a point tries them. */
  private windows: FloorWindow[] = [];
  private readonly context: Context;
  private readonly probes: Table;
  private readonly plans: Table;
  private readonly bounds: RecordWriter<typeof FLOOR_BOUNDS>;
  private readonly window: RecordWriter<typeof FLOOR_WINDOW>;
  private readonly box = createBox();
  private readonly floorBox = createBox();
  // What the tables were written for.
  private fields: readonly Field[] = [];
  private sceneVersion = -1;
  private regionVersion = -1;

  constructor(context: Context) {
    this.context = context;
    this.probes = context.device.createTable("probes of bounced light", "bounceProbes");
    this.plans = context.device.createTable("walls that stop bounced light", "bouncePlans");
    this.bounds = FLOOR_BOUNDS.writer(this.probes);
    this.window = FLOOR_WINDOW.writer(this.probes);
  }

  get isEmpty(): boolean {
    return this.windows.length === 0;
  }

  /** `region` is a box round all points in view. Its version also rises when the view's centre moves. */
  update(region: Float64Array, regionVersion: number): void {
    const { scene } = this.context;
    const fields = scene.bounce.list();
    let hasChanged = fields !== this.fields || regionVersion !== this.regionVersion;
    if (hasChanged) this.findWindows(fields, region);
    else if (scene.version === this.sceneVersion) return;
    for (const window of this.windows) if (window.update()) hasChanged = true;
    if (hasChanged) this.write();
    this.fields = fields;
    this.regionVersion = regionVersion;
    this.sceneVersion = scene.version;
  }

  private findWindows(fields: readonly Field[], region: Float64Array): void {
    const { box, floorBox } = this, { scene, screen } = this.context;
    const old = new Map(this.windows.map((window) => [window.field, window]));
    this.windows = [];
    for (const field of isEmptyBox(region) ? [] : fields) {
      const { floor } = field, { receiver } = floor;
      box.set(region);
      if (receiver && scene.casters.writeBox(receiver.panel, floorBox, 0)) {
        floorBox[1] = -Infinity;
        floorBox[4] = Infinity;
        if (!boxesMeet(box, floorBox)) continue;
        clampBox(box, floorBox);
      }
      if (floor.y - field.lattice.step > box[4]) continue;
      const window = old.get(field) ?? new FloorWindow(field);
      if (window.place(box, screen.isParallel ? undefined : screen.centre)) {
        this.windows.push(window);
      } else scene.bounce.warnTooFine(floor, "a view that shows so much of it");
    }
  }

  private write(): void {
    const { probes, plans, windows, bounds } = this;
    probes.clear();
    plans.restart();
    for (let i = 0; i <= windows.length; i++) bounds.add();
    windows.forEach((window, i) => {
      const { values } = window.sum, { y, receiver } = window.field.floor;
      if (values.length / 4 + FLOOR_WINDOW.texels > probes.room) return;
      const firstCell = plans.append(window.cells);
      if (firstCell < 0) return;
      bounds.moveTo(i * FLOOR_BOUNDS.texels);
      bounds.lowest(y - this.context.screen.centre[1]).window(this.addWindow(window, firstCell));
      if (receiver) this.writeEdges(receiver, y);
      const at = probes.extend(values.length / 4);
      probes.data.set(values, at);
    });
  }

  private addWindow(shown: FloorWindow, firstCell: number): number {
    const { window } = this, { centre } = this.context.screen, address = window.add();
    const { field: { lattice }, sum: { area }, rim } = shown;
    window.perStep(1 / lattice.step).cells(area.columns - 1, area.rows - 1).firstCell(firstCell)
      .travelY(shown.travelY).stepOff(STEP_OFF * shown.allowance).offset(
        lattice.toLattice(centre[0]) - area.left,
        lattice.toHeight(centre[1]),
        lattice.toLattice(centre[2]) - area.back,
      );
    if (shown.isCut) window.beyond(rim[0], rim[1], rim[2]);
    return address;
  }

  private writeEdges({ origin, toX, toZ, halfWidth, halfDepth }: Receiver, y: number): void {
    const { centre } = this.context.screen;
    const rowOf = (to: Float64Array, half: number): [number, number, number] => {
      const offset = to[0] * (centre[0] - origin[0]) + to[1] * (y - origin[1]) +
        to[2] * (centre[2] - origin[2]);
      return [to[0] / half, to[2] / half, offset / half];
    };
    this.bounds.across(...rowOf(toX, halfWidth)).down(...rowOf(toZ, halfDepth));
  }
}
