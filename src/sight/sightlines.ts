import type { Ray } from "../geometry/ray.ts";
import { vector } from "../geometry/vector.ts";
import { IdList } from "../id-list.ts";
import { HardShadow } from "../queries/hard-shadow.ts";
import { Probe } from "../queries/probe.ts";
import { NO_CASTER } from "../scene/casters.ts";
import { Eye } from "../scene/eye.ts";
import type { Scene } from "../scene/scene.ts";
import { ALL_ROUND } from "../scene/source.ts";
import { blocks } from "../shapes/blocks.ts";
import { Crowd } from "./crowd.ts";
import { GridWalk, type Verdict } from "./grid-walk.ts";

/** An eye sees through what lets at least this much of one channel pass. */
const LEAST_TRANSMITTANCE = 0.5;
/** A prime, so that the chunks of a world seldom share one, however many lie in a row. */
const KEPT_WALKS = 251;

/**
 * Says whether an eye sees a point. The eye is a carried light to the probe, which stands at the
 * point. All else here only spares the probe the clear-cut cases.
 */
export class Sightlines {
  readonly probe: Probe;
  private readonly scene: Scene;
  private readonly hard: HardShadow;
  private readonly crowd: Crowd;
  private readonly near = new IdList();
  private readonly transmittance = vector();
  private meetsTranslucent = false;
  /** By a caster's id, modulo their number. */
  private readonly walks = new Array<GridWalk | undefined>(KEPT_WALKS).fill(undefined);
  private eye = new Eye();
  private version = -1;
  /** No endless receiver lies on a line that stays at least this high. */
  private floor = Infinity;
  // The eye's position and squared range, which are quicker to read from here.
  private squaredRange = 0;
  private x = 0;
  private y = 0;
  private z = 0;
  /**
   * The grid that last stopped a line. Most lines end in a wall, so it is tried before all else.
   */
  private lastGrid = NO_CASTER;
  /** Its walk, if it is opaque, may hide the eye, and has no parent that could be a target. */
  private firstWalk: GridWalk | undefined = undefined;
  private gridEntity = 0;

  constructor(scene: Scene) {
    this.scene = scene;
    this.probe = new Probe(scene);
    this.probe.ray.tMax = 1;
    this.hard = new HardShadow(scene, this.probe);
    this.crowd = new Crowd(scene);
  }

  /** False if the last run had no eye on this entity. */
  lookFrom(entity: number): boolean {
    return (entity === this.eye.entity && this.version === this.scene.version) ||
      this.changeEye(this.scene.eyeOf(entity));
  }

  private changeEye(eye: Eye | undefined): boolean {
    if (!eye) return false;
    if (this.version !== this.scene.version) this.findFloor();
    this.eye = eye;
    this.squaredRange = (eye.range + eye.allowance) ** 2;
    this.x = eye.position[0];
    this.y = eye.position[1];
    this.z = eye.position[2];
    this.version = this.scene.version;
    this.chooseFirstWalk();
    return true;
  }

  private findFloor(): void {
    this.floor = -Infinity;
    for (const { normal, origin } of this.scene.endlessReceivers) {
      const facesUp = normal[0] === 0 && normal[1] > 0 && normal[2] === 0;
      this.floor = Math.max(this.floor, facesUp ? origin[1] : Infinity);
    }
  }

  /**
   * Whether the eye sees the probe's point. That belongs to the entity `target`, or to 0. The
   * target and its descendants hide nothing, and the caller has told the probe of its ancestors.
   */
  sees(target: number): boolean {
    const { firstWalk, probe: { ray } } = this;
    ray.dx = this.x - ray.ox;
    ray.dy = this.y - ray.oy;
    ray.dz = this.z - ray.oz;
    if (!this.isInField(ray)) return false;
    const verdict = firstWalk && target !== this.gridEntity ? firstWalk.judge(ray) : "unsure";
    if (verdict === "blocked") return false;
    return this.isClear(target, verdict === "clear" ? this.lastGrid : NO_CASTER);
  }

  private isInField({ dx, dy, dz }: Ray): boolean {
    const { eye } = this, horizontal = dx * dx + dz * dz;
    if (!(horizontal + dy * dy <= this.squaredRange)) return false;
    return eye.cosAngle === ALL_ROUND ||
      2 * eye.allowance - dx * eye.axis[0] - dz * eye.axis[2] >=
        eye.cosAngle * Math.sqrt(horizontal);
  }

  /** The line is known to miss the caster `missed`. */
  private isClear(target: number, missed: number): boolean {
    const { probe, eye, transmittance } = this, { casters, endlessReceivers } = this.scene;
    probe.ignored = target;
    const isLow = this.y < this.floor || probe.ray.oy < this.floor;
    for (let i = 0; isLow && i < endlessReceivers.length; i++) {
      const receiver = endlessReceivers[i];
      if (probe.isBehind(receiver, eye) && probe.heeds(receiver.panel, eye)) return false;
    }
    if (casters.count === endlessReceivers.length + +(missed !== NO_CASTER)) return true;
    this.meetsTranslucent = false;
    if (this.isStopped(missed)) return false;
    if (!this.meetsTranslucent) return true;
    this.hard.measureRay(eye, transmittance);
    return Math.max(transmittance[0], transmittance[1], transmittance[2]) >= LEAST_TRANSMITTANCE;
  }

  private isStopped(missed: number): boolean {
    const { ray } = this.probe, near = this.crowd.findAlong(ray, this.near);
    if (near) {
      for (let i = 0; i < near.count; i++) {
        if (near.ids[i] !== missed && this.isStoppedBy(near.ids[i])) return true;
      }
      return false;
    }
    const tree = this.scene.tree();
    tree.startWalk();
    for (let id = tree.nextItem(ray); id >= 0; id = tree.nextItem(ray)) {
      if (id !== missed && this.isStoppedBy(id)) return true;
    }
    return false;
  }

  /** Whether an opaque caster lies on the line. A translucent one is only noted. */
  private isStoppedBy(id: number): boolean {
    const { probe, eye } = this, { casters } = this.scene, owner = casters.entities[id];
    // Every line starts in the eye's own body, and ends in the target's.
    if (owner === eye.entity || owner === probe.ignored) return false;
    const verdict = casters.shapes[id] === blocks ? this.judgeGrid(id) : "unsure";
    if (verdict === "clear" || (verdict === "unsure" && !probe.isHiddenBy(id, eye))) return false;
    this.meetsTranslucent ||= casters.isTranslucent(id);
    return !casters.isTranslucent(id);
  }

  private judgeGrid(id: number): Verdict {
    if (!this.probe.heeds(id, this.eye)) return "clear";
    const walk = this.walkOf(id), verdict = walk.judge(this.probe.ray);
    if (verdict === "blocked" || !this.firstWalk || walk === this.firstWalk) {
      this.lastGrid = id;
      this.chooseFirstWalk();
    }
    return verdict;
  }

  private chooseFirstWalk(): void {
    const { scene, lastGrid: id } = this, { casters, hierarchy } = scene;
    // An id that was given back keeps its shape, but not its asset.
    const serves = id !== NO_CASTER && casters.shapes[id] === blocks && !!casters.assets[id] &&
      !casters.isTranslucent(id) && hierarchy.parentOf(casters.entities[id]) === 0 &&
      scene.mayHide(id, this.eye);
    this.firstWalk = serves ? this.walkOf(id) : undefined;
    this.gridEntity = serves ? casters.entities[id] : 0;
  }

  private walkOf(id: number): GridWalk {
    const changedAt = this.scene.casters.changedAt[id];
    const walk = this.walks[id % KEPT_WALKS] ??= new GridWalk();
    if (walk.id !== id || walk.changedAt !== changedAt) {
      walk.load(this.probe.raysOf(id), id, changedAt);
    }
    return walk.lookFrom(this.eye);
  }
}
