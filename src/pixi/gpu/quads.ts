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

  /** Makes sure that a batch is drawn, so that its shader is compiled before a frame needs it. */
  reserve(batch = 0): void {
    const table = this.open(batch);
    if (this.firstOf(batch) < this.count) return;
    for (let i = 0; i < this.texels; i++) table.push(0, 0, 0, 0);
  }

  firstOf(batch: number): number {
    return batch < this.batchCount ? this.firsts[batch] : this.count;
  }
}
