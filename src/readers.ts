import { BounceFloors } from "./bounce/floors.ts";
import { FrameTable } from "./frame/frame-table.ts";
import type { Frame } from "./frame/frame.ts";
import { ShadowReader } from "./frame/shadow-of.ts";
import { PairProjection } from "./frame/pair-projection.ts";
import { Circle } from "./geometry/circle.ts";
import type { Parents } from "./components/parents.ts";
import type { Stores } from "./components/stores.ts";
import type { Settings } from "./options.ts";
import { RowPolygons } from "./polygons/row-polygons.ts";
import { Triangulator } from "./polygons/triangles.ts";
import { Queries } from "./queries/queries.ts";
import type { Scene } from "./scene/scene.ts";
import { Sight } from "./sight/sight.ts";

/**
 * All that answers questions about the last run. It holds only buffers and what can be worked out
 * again, so making it anew is how the model gives back memory.
 */
export class Readers {
  readonly table: FrameTable = new FrameTable();
  readonly shadows: ShadowReader;
  readonly projection: PairProjection;
  readonly polygons: RowPolygons;
  readonly triangulator: Triangulator;
  readonly bounce: BounceFloors;
  readonly queries: Queries;
  readonly sight: Sight;

  constructor(
    scene: Scene,
    frame: Frame,
    stores: Stores,
    parents: Parents,
    settings: Settings,
    warnings: string[],
  ) {
    this.shadows = new ShadowReader(scene);
    this.projection = new PairProjection(scene, settings.reach);
    this.polygons = new RowPolygons(scene, frame, this.projection, new Circle(settings.segments));
    this.triangulator = new Triangulator(scene, this.polygons);
    this.bounce = new BounceFloors(scene, warnings);
    this.queries = new Queries(scene, stores, this.bounce);
    this.sight = new Sight(scene, stores, parents, settings);
  }
}
