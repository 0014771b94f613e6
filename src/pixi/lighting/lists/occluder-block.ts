import { Block } from "../../gpu/block.ts";
import type { RecordWriter } from "../../gpu/record.ts";
import { ENTRY, GLASS, GRID, HARD_FACE, SOFT_FACE } from "../../shaders/occluders.ts";
import { SHAPE } from "../../shaders/shapes.ts";

/** One of a light's grids, with the records that its entries lead to. */
export class OccluderBlock extends Block {
  /** In the table `occluders`, or 0 if it is empty or did not fit. */
  address = 0;
  readonly grid: RecordWriter<typeof GRID> = GRID.writer(this);
  readonly entry: RecordWriter<typeof ENTRY> = ENTRY.writer(this);
  readonly hardFace: RecordWriter<typeof HARD_FACE> = HARD_FACE.writer(this);
  readonly softFace: RecordWriter<typeof SOFT_FACE> = SOFT_FACE.writer(this);
  readonly shape: RecordWriter<typeof SHAPE> = SHAPE.writer(this);
  readonly glass: RecordWriter<typeof GLASS> = GLASS.writer(this);
}
