// A guard's eye and his lantern's beam are one entity, so the cone that shows is what he sees.
import { setComponent } from "bitecs";
import { LightType, rgb, turn } from "bitecs-shadows";
import { all, place, shadows, world } from "./level.ts";
import type { Point, Thing } from "./map.ts";

const { Transform, Light } = shadows.components;
const SPEED = 26;
/** Radians a second. */
const TURNING = 2;
const FIELD = 0.5;
const SIGHT = 115;
const HEARING = 14;
const CALM = rgb("#fff6c0");
const ALERT = rgb("#ff5040");

export class Guard {
  readonly entity: number;
  facing = 0;
  isWalking = false;
  isAlert = false;
  /** Higher than the low walls, and lower than the high ones. */
  private readonly eye: number;
  private readonly round: Point[];
  private next = 1;

  constructor(thing: Thing) {
    this.round = thing.polygon!.map(({ x, y }) => ({ x: thing.x + x, y: thing.y + y }));
    this.entity = place(thing);
    const beam = { type: LightType.Spot, dx: 1, dy: -0.5, angle: FIELD + 0.08 };
    this.eye = shadows.spawn({
      Transform: { y: 21 },
      Eye: { angle: FIELD, range: SIGHT },
      Light: { ...beam, range: SIGHT + 20, intensity: 1.45 },
      SoftCone: { feather: 0.12 },
      Carried: {},
    }, this.entity);
  }

  restart(): void {
    const [start, second] = this.round;
    setComponent(world, this.entity, Transform, { x: start.x, z: start.y });
    this.next = 1;
    this.facing = this.bearingOf(second);
    this.isAlert = false;
  }

  /** He stops and stares at what he has noticed, and else walks his round. */
  move(seconds: number, thief: Point): void {
    const goal = this.isAlert ? thief : this.round[this.next];
    const off = this.bearingOf(goal) - this.facing;
    const toTurn = Math.atan2(Math.sin(off), Math.cos(off));
    this.facing += Math.sign(toTurn) * Math.min(Math.abs(toTurn), TURNING * seconds);
    setComponent(world, this.eye, Transform, turn(this.facing));
    setComponent(world, this.eye, Light, this.isAlert ? ALERT : CALM);

    this.isWalking = !this.isAlert && Math.abs(toTurn) < 0.01;
    if (!this.isWalking) return;
    const step = Math.min(SPEED * seconds, this.distanceTo(goal));
    Transform.x[this.entity] += step * Math.cos(this.facing);
    Transform.z[this.entity] += step * Math.sin(this.facing);
    if (this.distanceTo(goal) < 0.1) this.next = (this.next + 1) % this.round.length;
  }

  watch(thief: Point, head: number): void {
    this.isAlert = shadows.canSee(this.eye, head) || this.distanceTo(thief) < HEARING;
  }

  private bearingOf({ x, y }: Point): number {
    return Math.atan2(y - Transform.z[this.entity], x - Transform.x[this.entity]);
  }

  private distanceTo({ x, y }: Point): number {
    return Math.hypot(x - Transform.x[this.entity], y - Transform.z[this.entity]);
  }
}

export const guards = all("guard").map((thing) => new Guard(thing));
