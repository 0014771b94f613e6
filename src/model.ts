import type { Relation, World } from "bitecs";
import { Assets } from "./assets/assets.ts";
import { complaint } from "./checks.ts";
import { epochOf } from "./components/bitecs-internals.ts";
import { Lifetimes } from "./components/lifetimes.ts";
import { Parents } from "./components/parents.ts";
import { componentsOf, createStores, type Stores } from "./components/stores.ts";
import type { ShadowComponents } from "./components/types.ts";
import { Frame } from "./frame/frame.ts";
import type { ShadowMethod } from "./frame/method.ts";
import { Hints } from "./hints.ts";
import { checkMethod, type Settings } from "./options.ts";
import type { ShadowPlugin } from "./plugin-types.ts";
import { Readers } from "./readers.ts";
import { Billboards } from "./scene/billboards.ts";
import { Hierarchy } from "./scene/hierarchy.ts";
import { Scene } from "./scene/scene.ts";
import { Faults } from "./systems/faults.ts";
import { Gatherer } from "./systems/gather.ts";
import { Sensors } from "./systems/sensors.ts";

/** The hidden property by which a plugin leads the library's other entries to its model. */
export const MODEL: unique symbol = Symbol.for("bitecs-shadows.model");

/** The scene's layout is internal, so only copies of one release can read each other's. */
export const RELEASE = "0.3.0";

/** What any copy of the package may use of another's model. */
export interface Shared {
  readonly release: string;
  readonly hasEnded: boolean;
  runFrame(): void;
}

/** All the state of one world's plugin. Games never see it. */
export class Model implements Shared {
  readonly release: string = RELEASE;
  readonly world: World;
  readonly childOf: Relation<unknown>;
  readonly stores: Stores;
  readonly components: ShadowComponents;
  readonly parents: Parents;
  readonly lifetimes: Lifetimes;
  readonly hints: Hints;
  readonly faults: Faults;
  readonly assets: Assets = new Assets();
  readonly billboards: Billboards = new Billboards();
  readonly scene: Scene;
  /** These two are made anew to give back memory, so do not keep them from one run to the next. */
  frame: Frame;
  readers: Readers;
  /** Views read their sprites here, so that shadows do not lag behind them. */
  readonly beforeFrame: Set<() => void> = new Set();
  /** For the next frame. The last one's is the frame's own. */
  method: ShadowMethod;
  disposed = false;

  readonly onWarning: (message: string) => void;
  private readonly epoch: unknown;
  private readonly settings: Settings;
  private readonly sensors: Sensors;
  /** The next run makes one if there is none, and reads the whole world. */
  private gatherer: Gatherer | undefined = undefined;
  private readonly disconnects: (() => void)[];

  constructor(world: World, settings: Settings) {
    this.world = world;
    this.epoch = epochOf(world);
    this.settings = settings;
    this.childOf = settings.childOf;
    this.method = settings.method;
    this.onWarning = settings.onWarning;
    const stores = this.stores = createStores(settings.capacity);
    this.components = componentsOf(stores);
    this.parents = new Parents(world, settings.childOf);
    this.lifetimes = new Lifetimes(world, Object.values(stores));
    const scene = this.scene = new Scene(new Hierarchy(this.parents, stores.Transform.members));
    this.hints = new Hints(stores, scene);
    this.frame = new Frame(scene, settings.reach);
    this.faults = new Faults(stores, this.assets, scene.hierarchy);
    this.readers = this.createReaders();
    this.sensors = new Sensors(world, stores, scene);
    this.disconnects = [
      ...Object.values(stores).flatMap((store) => store.connect(world)),
      ...this.parents.connect(),
      ...this.lifetimes.connect(),
    ];
  }

  /** Whether `resetWorld` or `deleteWorld` has taken the plugin's observers away. */
  get hasEnded(): boolean {
    return epochOf(this.world) !== this.epoch;
  }

  checkWorld(call: string): void {
    if (!this.hasEnded) return;
    throw new TypeError(
      `${call}: the world has been reset or deleted, which ends its plugin; ` +
        "after resetWorld, call createShadowPlugin(world) again and make new views",
    );
  }

  runFrame(): void {
    this.checkWorld("ShadowSystem");
    for (const listener of this.beforeFrame) listener();
    this.gather();
    this.hints.inspectScene(this.readers.queries.meter.probe.mounts);
    this.frame.start(this.method);
    this.readers.bounce.inspect();
    this.sensors.measure(this.readers.queries.meter);
    // The game's own code runs last, when the frame is whole.
    try {
      this.faults.report(this.onWarning);
    } finally {
      this.sensors.tag();
    }
  }

  dispose(): void {
    this.disposed = true;
    for (const disconnect of this.disconnects.splice(0)) disconnect();
    for (const { registry } of this.assets.users) {
      registry.clear();
      registry.onAdd = (call) => this.hints.noteAssetAfterDispose(call);
    }
    this.beforeFrame.clear();
    this.dropScene();
  }

  private gather(): void {
    if (this.assets.takeFreed()) this.dropBuffers();
    this.gatherer ??= new Gatherer(this, this.components, this.scene, this.faults);
    this.gatherer.run();
    if (!this.gatherer.isOversized) return;
    this.dropScene();
    this.gather();
  }

  private dropScene(): void {
    this.gatherer?.disconnect();
    this.gatherer = undefined;
    this.scene.clear();
    this.dropBuffers();
  }

  private dropBuffers(): void {
    this.frame = new Frame(this.scene, this.settings.reach);
    this.readers = this.createReaders();
  }

  private createReaders(): Readers {
    const { scene, frame, stores, parents, settings, faults } = this;
    return new Readers(scene, frame, stores, parents, settings, faults.notes);
  }
}

/** Shared by all plugins. With one each V8 makes them hash tables, and a point query 15% slower. */
const METHOD = {
  enumerable: true,
  get(this: { [MODEL]: Model }): ShadowMethod {
    return this[MODEL].method;
  },
  set(this: { [MODEL]: Model }, method: ShadowMethod): void {
    this[MODEL].method = checkMethod("method", method);
  },
};

/** Makes a plugin of its calls, by adding `method` and the hidden way to its model. */
export function linkToModel(calls: Omit<ShadowPlugin, "method">, model: Model): ShadowPlugin {
  const links = { [MODEL]: { value: model }, method: METHOD };
  return Object.defineProperties(calls, links) as ShadowPlugin;
}

/** The model behind an argument that has to be a plugin of this copy of the package. */
export function modelOf(name: string, shadows: unknown): Model {
  const model = modelOfAnyCopy(name, shadows);
  return model instanceof Model ? model : refuseCopy(name);
}

/** For code that reads only plain data of the scene, and so works with a like copy's too. */
export function modelOfAnyCopy(name: string, shadows: unknown): Model {
  const model = (shadows as { [MODEL]?: Model } | undefined)?.[MODEL];
  if (!model) throw new TypeError(complaint(name, "what createShadowPlugin returns", shadows));
  if (model.release !== RELEASE) refuseCopy(name);
  if (model.disposed) throw new TypeError(`${name} has been disposed`);
  model.checkWorld(name);
  return model;
}

function refuseCopy(name: string): never {
  throw new TypeError(
    `${name}: the plugin comes from another copy of bitecs-shadows; import all entries from one copy ` +
      "(npm ls bitecs-shadows lists them, and npm dedupe merges them)",
  );
}
