import type { Relation, World } from "bitecs";
import { Assets } from "./assets/assets.ts";
import { complaint } from "./checks.ts";
import { Parents } from "./components/parents.ts";
import { componentsOf, createStores, type Stores } from "./components/stores.ts";
import type { ShadowComponents } from "./components/types.ts";
import { Frame, type ShadowMethod } from "./frame/frame.ts";
import { Stage } from "./frame/stage.ts";
import { Circle } from "./geometry/circle.ts";
import type { Settings } from "./options.ts";
import { RowPolygons } from "./polygons/row-polygons.ts";
import { Queries } from "./queries/queries.ts";
import { Billboards } from "./scene/billboards.ts";
import { Hierarchy } from "./scene/hierarchy.ts";
import { Scene } from "./scene/scene.ts";
import { Faults } from "./systems/faults.ts";
import { Gatherer } from "./systems/gather.ts";
import { Projector } from "./systems/project.ts";
import { Sensors } from "./systems/sensors.ts";

/** The hidden property by which a plugin leads the library's other entries to its model. */
export const MODEL: unique symbol = Symbol.for("bitecs-shadows.model");

/** All the state of one world's plugin. Games never see it. */
export class Model {
  readonly world: World;
  readonly childOf: Relation<unknown>;
  readonly stores: Stores;
  readonly components: ShadowComponents;
  readonly parents: Parents;
  readonly assets: Assets = new Assets();
  readonly billboards: Billboards = new Billboards();
  readonly scene: Scene;
  readonly frame: Frame = new Frame();
  readonly stage: Stage;
  readonly polygons: RowPolygons;
  readonly queries: Queries;
  /** Views read their sprites here, so that shadows do not lag behind them. */
  readonly beforeFrame: Set<() => void> = new Set();
  /** For the next frame. The last one's is the frame's own. */
  method: ShadowMethod;
  disposed = false;

  readonly onWarning: (message: string) => void;
  private readonly faults: Faults;
  private readonly gatherer: Gatherer;
  private readonly projector: Projector;
  private readonly sensors: Sensors;
  private readonly disconnects: (() => void)[];

  constructor(world: World, settings: Settings) {
    this.world = world;
    this.childOf = settings.childOf;
    this.method = settings.method;
    this.onWarning = settings.onWarning;
    const stores = this.stores = createStores(settings.capacity);
    this.components = componentsOf(stores);
    this.parents = new Parents(world, settings.childOf);
    const scene = this.scene = new Scene(new Hierarchy(this.parents, stores.Transform.members));
    this.stage = new Stage(scene, settings.reach);
    this.polygons = new RowPolygons(scene, this.frame, this.stage, new Circle(settings.segments));
    this.queries = new Queries(scene, stores);
    this.faults = new Faults(stores, this.assets, scene.hierarchy);
    this.gatherer = new Gatherer(this, scene, this.faults);
    this.projector = new Projector(scene, this.frame, this.stage);
    this.sensors = new Sensors(world, stores, this.gatherer, this.queries.meter);
    this.disconnects = [
      ...Object.values(stores).flatMap((store) => store.connect(world)),
      ...this.parents.connect(),
      this.faults.connect(world),
    ];
  }

  runFrame(): void {
    for (const listener of this.beforeFrame) listener();
    this.frame.method = this.method;
    this.gatherer.run();
    this.projector.run();
    this.sensors.measure();
    // The game's own code runs last, when the frame is whole.
    this.faults.report(this.onWarning);
    this.sensors.tag();
  }

  dispose(): void {
    this.disposed = true;
    for (const disconnect of this.disconnects.splice(0)) disconnect();
    this.beforeFrame.clear();
    this.frame.clear();
  }
}

/** The model behind an argument that has to be a plugin. */
export function modelOf(name: string, shadows: unknown): Model {
  const model = (shadows as { [MODEL]?: Model } | undefined)?.[MODEL];
  if (!model) throw new TypeError(complaint(name, "what createShadowPlugin returns", shadows));
  if (model.disposed) throw new TypeError(`${name} has been disposed`);
  return model;
}
