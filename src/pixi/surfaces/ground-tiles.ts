import { vec3 } from "gl-matrix";
import { ROUNDING } from "../../constants.ts";
import { grow } from "../../grow.ts";
import type { Context } from "../context.ts";
import type { RecordWriter } from "../gpu/record.ts";
import type { Table } from "../gpu/table.ts";
import { Rectangle, TILE } from "../rectangle.ts";
import type { Screen } from "../screen.ts";
import { GROUND_RUN, LISTED_RECEIVER } from "../shaders/grounds.ts";
import { ALL_TILES, NO_TILE } from "./footprint.ts";
import type { Ground } from "./ground.ts";
import type { ShownReceiver } from "./shown-receiver.ts";
import { NO_ENTRY, TileLists } from "./tile-lists.ts";

/** So many receivers can lie over each other in one plane, and keep their order. */
const MOST_IN_A_TIE = 16;
/** The least step in closeness that float32 still tells from 0. */
const LEAST_TIE = 1e-30;

// In place of the index of the ground that fills a tile.
const BARE = -1;
const SHARED = -2;

/** Covers the window with runs of tiles that one ground fills, and with tiles that list their receivers. */
export class GroundTiles {
  /** The runs that show any ground, and those that no one ground fills. */
  readonly groundRuns: Table;
  readonly openRuns: Table;
  private readonly screen: Screen;
  private readonly table: Table;
  private readonly groundRun: RecordWriter<typeof GROUND_RUN>;
  private readonly openRun: RecordWriter<typeof GROUND_RUN>;
  private readonly listed: RecordWriter<typeof LISTED_RECEIVER>;
  private readonly lists = new TileLists();
  /** By tile: the one ground that is in it, and whether some receiver covers all of it. */
  private fillers: Int32Array = new Int32Array(0);
  private covered: Uint8Array = new Uint8Array(0);
  private readonly run = new Rectangle();

  /** The lists go into `table`. */
  constructor({ device, screen }: Context, table: Table) {
    this.screen = screen;
    this.table = table;
    this.listed = LISTED_RECEIVER.writer(table);
    this.groundRun = GROUND_RUN.writer(this.groundRuns = device.createTable("receivers in view"));
    this.openRun = GROUND_RUN.writer(this.openRuns = device.createTable("receivers in view"));
  }

  /** Returns whether one receiver fills the window, as the usual floor does. */
  write(receivers: readonly ShownReceiver[], grounds: readonly Ground[]): boolean {
    const { run, screen: { tiles } } = this, { right: columns, bottom: rows } = tiles;
    this.groundRuns.clear();
    this.openRuns.clear();
    if (receivers.length === 1 && receivers[0].classify(0, 0, columns, rows) === ALL_TILES) {
      addRun(this.groundRun, tiles).colour(...grounds[0].colour).id(grounds[0].id);
      return true;
    }
    this.fill(receivers);
    const { fillers } = this;
    for (let row = 0; row < rows; row++) {
      for (let end = 0; end < columns;) {
        const first = end++, filler = fillers[row * columns + first];
        while (filler !== SHARED && end < columns && fillers[row * columns + end] === filler) end++;
        run.set(first, row, end, row + 1);
        if (filler === SHARED) this.addList(receivers, grounds);
        if (filler < 0) addRun(this.openRun, run);
        else addRun(this.groundRun, run).colour(...grounds[filler].colour).id(grounds[filler].id);
      }
    }
    return false;
  }

  private fill(receivers: readonly ShownReceiver[]): void {
    const { lists, run: area } = this, { right: columns, size } = this.screen.tiles;
    const fillers = this.fillers = grow(this.fillers, size).fill(BARE);
    const covered = this.covered = grow(this.covered, size).fill(0);
    lists.clear(size);
    receivers.forEach((shown, place) => {
      area.setTilesOf(shown.pixels);
      for (let row = area.top; row < area.bottom; row++) {
        for (let column = area.left; column < area.right; column++) {
          const part = shown.classify(column, row, column + 1, row + 1),
            tile = row * columns + column;
          if (part === NO_TILE) continue;
          lists.add(tile, place);
          if (part === ALL_TILES) covered[tile] = 1;
          const isAlone = fillers[tile] === BARE || fillers[tile] === shown.ground;
          fillers[tile] = isAlone ? shown.ground : SHARED;
        }
      }
    });
    for (let tile = 0; tile < size; tile++) {
      if (fillers[tile] >= 0 && !covered[tile]) fillers[tile] = SHARED;
    }
  }

  /** A receiver lies a little behind those before it in the same plane, so that the first wins. */
  private addList(receivers: readonly ShownReceiver[], grounds: readonly Ground[]): void {
    const { screen, table, listed, run } = this, { firsts, nexts, values } = this.lists;
    const x = TILE * run.left, y = TILE * run.top, start = table.length;
    const first = firsts[run.top * screen.tiles.right + run.left];
    for (let entry = first; entry !== NO_ENTRY; entry = nexts[entry]) {
      const shown = receivers[values[entry]], { closeness, receiver, normal } = shown;
      const atCorner = closeness[0] * x + closeness[1] * y + closeness[2];
      const size = Math.abs(atCorner) + TILE * (Math.abs(closeness[0]) + Math.abs(closeness[1]));
      const perLength = screen.isParallel
        ? 1 / vec3.dot(normal, screen.lens.eye)
        : size / shown.offset;
      const tie = receiver.allowance * Math.abs(perLength) + ROUNDING * size + LEAST_TIE;
      let ties = 0;
      for (let before = first; before !== entry && ties < MOST_IN_A_TIE; before = nexts[before]) {
        if (receivers[values[before]].isCoplanarWith(receiver)) ties++;
      }
      const { id, colour } = grounds[shown.ground];
      listed.add();
      shown.writeLines(listed, x, y);
      listed.closeness(closeness[0], closeness[1], atCorner - 2 * tie * ties);
      listed.id(id).colour(...colour);
    }
    addRun(this.groundRun, run).first(start).end(table.length);
  }
}

function addRun(
  record: RecordWriter<typeof GROUND_RUN>,
  { left, top, right, bottom }: Rectangle,
): RecordWriter<typeof GROUND_RUN> {
  record.add();
  return record.rectangle(TILE * left, TILE * top, TILE * right, TILE * bottom);
}
