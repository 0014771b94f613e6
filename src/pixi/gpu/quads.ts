import type { Table } from "./table.ts";

/** What a pass draws: a few texels for each quad, in batches that take one call each. */
export class Quads {
  readonly table: Table;
  private readonly texels: number;
  /** By batch: its first quad. */
  private readonly firsts: number[] = [];
  private batchCount = 0;

  constructor(table: Table, texels: number) {
    this.table = table;
    this.texels = texels;
  }

  get count(): number {
    return this.table.length / this.texels;
  }

  clear(): void {
    this.table.clear();
    this.batchCount = 0;
  }

  /** The texels that are added to the table from now on are this batch's. Batches only go up. */
  open(batch = 0): Table {
    while (this.batchCount <= batch) this.firsts[this.batchCount++] = this.count;
    return this.table;
  }

  /** Makes sure that a batch is drawn once, so that its shader is compiled before a frame needs it. */
  reserve(batch = 0): void {
    const table = this.open(batch);
    if (this.firstOf(batch) < this.count) return;
    for (let i = 0; i < this.texels; i++) table.push(0, 0, 0, 0);
  }

  /** A quad's first texel is its rectangle or two of its corners, so zeros there give it no area. */
  isOnlyReserved(batch: number): boolean {
    const first = this.firstOf(batch), at = 4 * this.texels * first, { data } = this.table;
    return this.firstOf(batch + 1) === first + 1 &&
      !(data[at] || data[at + 1] || data[at + 2] || data[at + 3]);
  }

  firstOf(batch: number): number {
    return batch < this.batchCount ? this.firsts[batch] : this.count;
  }
}
