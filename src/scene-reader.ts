import type { BounceFloors } from "./bounce/floors.ts";
import { checkEntity, checkRole } from "./components/entity-checks.ts";
import type { Pair } from "./frame/pair.ts";
import { Projector } from "./frame/projector.ts";
import type { IdList } from "./id-list.ts";
import { type Model, modelOf } from "./model.ts";
import type { Clipper } from "./polygons/clipper.ts";
import { readMaterial } from "./render/materials.ts";
import type { Billboard } from "./scene/billboards.ts";
import type { Casters } from "./scene/casters.ts";
import type { Eye } from "./scene/eye.ts";
import type { Light } from "./scene/light.ts";
import type { Mount } from "./scene/mounts.ts";
import type { Receiver } from "./scene/receiver.ts";
import type { Source } from "./scene/source.ts";

/** What a view may know of a plugin: its last run, to read and not to change. */
export class SceneReader {
  readonly #model: Model;
  #projector: Projector | undefined;

  /** `name` is the argument's, for the error if `shadows` is no plugin. */
  constructor(name: string, shadows: unknown) {
    this.#model = modelOf(name, shadows);
  }

  get isDisposed(): boolean {
    return this.#model.disposed;
  }

  /** Rises with each run. Casters and lights say in which version they last changed. */
  get version(): number {
    return this.#model.scene.version;
  }

  /** The last version in which any caster changed. */
  get castersChangedAt(): number {
    return this.#model.scene.castersChangedAt;
  }

  get receiversChangedAt(): number {
    return this.#model.scene.receiversChangedAt;
  }

  /** The last version in which a `Material` or a `Fade` changed. */
  get paintedAt(): number {
    return this.#model.scene.paintedAt;
  }

  /** The one that the frame's rows go by. */
  get method(): string {
    return this.#model.frame.method;
  }

  /** Whether any layer has art attached. */
  get hasArt(): boolean {
    return this.#model.billboards.members.count > 0;
  }

  /** Whether any of that art is on a `Translucent` entity, be it casting yet or not. */
  get hasTranslucentArt(): boolean {
    const { billboards, stores } = this.#model, { entities, count } = stores.Translucent.members;
    for (let i = 0; i < count; i++) if (billboards.members.has(entities[i])) return true;
    return false;
  }

  get casters(): Readonly<Casters> {
    return this.#model.scene.casters;
  }

  get lights(): readonly Light[] {
    return this.#model.scene.lights;
  }

  get receivers(): readonly Receiver[] {
    return this.#model.scene.receivers;
  }

  get endlessReceivers(): readonly Receiver[] {
    return this.#model.scene.endlessReceivers;
  }

  get bounce(): BounceFloors {
    return this.#model.readers.bounce;
  }

  /** Whether any entity has a `Fade`, whatever its alpha. */
  get hasFade(): boolean {
    return this.#model.stores.Fade.members.count > 0;
  }

  get eyes(): readonly Eye[] {
    return this.#model.scene.eyeList.items;
  }

  /** Goes through the art of all views. */
  forEachBillboard(visit: (billboard: Billboard) => void): void {
    const { billboards } = this.#model, { entities, count } = billboards.members;
    for (let i = 0; i < count; i++) {
      for (let each = billboards.firstOf(entities[i]); each; each = each.next) visit(each);
    }
  }

  eyeOf(entity: number): Eye | undefined {
    return this.#model.scene.eyeOf(entity);
  }

  /** Throws unless it is an entity that has an `Eye` now. */
  checkEye(name: string, entity: number): void {
    checkEntity(name, this.#model.world, entity);
    checkRole(name, entity, this.#model.stores.Eye);
  }

  /** Calls the listener before each run, until the function that it returns is called. */
  beforeEachRun(listener: () => void): () => void {
    const { beforeFrame } = this.#model;
    beforeFrame.add(listener);
    return () => void beforeFrame.delete(listener);
  }

  /** The same for each entity that is removed from the world. */
  onEachRemoval(listener: (entity: number) => void): () => void {
    const { onRemoval } = this.#model.lifetimes;
    onRemoval.add(listener);
    return () => void onRemoval.delete(listener);
  }

  /** `onWarning` gets it after the next run. */
  warn(message: string): void {
    this.#model.faults.notes.push(message);
  }

  /** Goes to the console, once for each `kind`. */
  hint(kind: string, text: string): void {
    this.#model.hints.give(kind, text);
  }

  /** The faces that a source lies on. */
  mountOf(source: Source): Readonly<Mount> {
    return this.#model.readers.queries.meter.probe.mounts.of(source);
  }

  /** The ids of the bounded casters that may reach inside planes (a, b, c, d), where that is ≥ 0. */
  findCasters(planes: Float64Array, planeCount: number, out: IdList): IdList {
    return this.#model.scene.tree().collect(planes, planeCount, out);
  }

  findCastersInBox(box: Float64Array, out: IdList): IdList {
    return this.#model.scene.tree().collectInBox(box, out);
  }

  /** The indices of the lights that may reach inside such planes, valid until the next search. */
  findLights(planes: Float64Array, planeCount: number): Readonly<IdList> {
    return this.#model.scene.lightIndex.inRegion(planes, planeCount);
  }

  /** Whether groups and the `Carried` tag let a caster hide the light. */
  mayHide(caster: number, light: Source): boolean {
    return this.#model.scene.mayHide(caster, light);
  }

  /** The light's shadows, receiver by receiver. Only lights that are asked about are worked out. */
  pairsOf(light: Light): readonly Readonly<Pair>[] {
    return this.#model.frame.pairsOf(light);
  }

  /** Fills a pair of the caller's with the rows of only some casters, by the frame's method. */
  project(pair: Pair, casters: IdList): void {
    const { scene, frame, readers } = this.#model;
    this.#projector ??= new Projector(scene, readers.projection.reach);
    pair.clear(casters.count);
    this.#projector.addRows(pair, casters, frame.method);
  }

  /** Adds a caster's shadow from its faces, for a row that has no characteristic points. */
  addFaces(out: Clipper, pair: Readonly<Pair>, caster: number): void {
    this.#model.readers.polygons.addFaces(out, pair, caster);
  }

  /** Adds the polygon among a row's characteristic points. The row's numbers start `at`. */
  addPoints(out: Clipper, { numbers }: Readonly<Pair>, form: number, at: number): void {
    this.#model.readers.polygons.addPoints(out, numbers, form, at);
  }

  /** The entity's parent in the last run, or 0. */
  parentOf(entity: number): number {
    return this.#model.scene.hierarchy.parentOf(entity);
  }

  readMaterial(out: Float32Array, at: number, entity: number): void {
    readMaterial(out, at, this.#model.stores.Material, entity);
  }
}
