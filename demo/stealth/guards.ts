// The guards: their rounds, what they see and hear, and the shapes that show it.
import { setComponent } from "bitecs";
import { LightType, rgb, turn } from "bitecs-shadows";
import * as level from "./level.ts";
import { COLUMNS, type Point, ROWS, type Thing, TILE } from "./map.ts";

const { all, place, shadows, world, STANDING, DUCKING } = level;
const { Transform, Light } = shadows.components;
const SPEED = 26;
/** Radians a second. */
const TURNING = 2;
const FIELD = 0.5;
export const SIGHT = 115;
export const HEARING = 14;
const CALM = rgb("#fff6c0");
const ALERT = rgb("#ff5040");

export class Guard {
  readonly entity: number;
  facing = 0;
  isWalking = false;
  notices: "seen" | "heard" | undefined;
  /** As high as a standing thief's head, so a horizontal cut through his sight is exact. */
  private readonly eye: number;
  private readonly lantern: number;
  private readonly round: Point[];
  private next = 1;

  constructor(thing: Thing) {
    this.round = thing.polygon!.map(({ x, y }) => ({ x: thing.x + x, y: thing.y + y }));
    this.entity = place(thing);
    this.eye = shadows.spawn({
      Transform: { y: STANDING },
      Eye: { angle: FIELD, range: SIGHT },
      ShadowGroups: { bits: level.COVER },
    }, this.entity);
    this.lantern = shadows.spawn({
      Transform: { y: 21 },
      Light: { type: LightType.Spot, dx: 1, dy: -0.45, angle: FIELD + 0.1, range: SIGHT + 20 },
      SoftCone: { feather: 0.4 },
      ShadowGroups: { bits: level.BODIES },
      Carried: {},
    }, this.entity);
  }

  get position(): Point {
    return { x: Transform.x[this.entity], y: Transform.z[this.entity] };
  }

  restart(): void {
    const [start, second] = this.round;
    setComponent(world, this.entity, Transform, { x: start.x, z: start.y });
    this.next = 1;
    this.facing = this.bearingOf(second);
    this.notices = undefined;
  }

  /** He stops and stares at what he has noticed, and else walks his round. */
  move(seconds: number, thief: Point, daylight: number): void {
    const goal = this.notices ? thief : this.round[this.next];
    const off = this.bearingOf(goal) - this.facing;
    const toTurn = Math.atan2(Math.sin(off), Math.cos(off));
    this.facing += Math.sign(toTurn) * Math.min(Math.abs(toTurn), TURNING * seconds);
    setComponent(world, this.entity, Transform, turn(this.facing));
    const intensity = level.mix(1.3, 0.2, daylight);
    setComponent(world, this.lantern, Light, { ...this.notices ? ALERT : CALM, intensity });

    this.isWalking = !this.notices && Math.abs(toTurn) < 0.01;
    if (!this.isWalking) return;
    const step = Math.min(SPEED * seconds, this.distanceTo(goal));
    Transform.x[this.entity] += step * Math.cos(this.facing);
    Transform.z[this.entity] += step * Math.sin(this.facing);
    if (this.distanceTo(goal) < 0.1) this.next = (this.next + 1) % this.round.length;
  }

  watch(thief: Point, ducks: boolean): void {
    this.notices = this.wouldNotice(thief, ducks);
  }

  /** The one rule that catches a thief whose feet are at `place`. */
  wouldNotice(place: Point, ducks: boolean): Guard["notices"] {
    if (shadows.canSee(this.eye, [place.x, ducks ? DUCKING : STANDING, place.y])) return "seen";
    return this.distanceTo(place) < HEARING ? "heard" : undefined;
  }

  /** The outline of where he sees a standing thief, as x, y pairs. */
  field(): number[] {
    return [...shadows.visibilityPolygon(this.eye)];
  }

  private bearingOf({ x, y }: Point): number {
    return Math.atan2(y - Transform.z[this.entity], x - Transform.x[this.entity]);
  }

  distanceTo({ x, y }: Point): number {
    return Math.hypot(x - Transform.x[this.entity], y - Transform.z[this.entity]);
  }
}

export const guards = all("guard").map((thing) => new Guard(thing));

/** A staggered grid of dots over all the ground where the thief can duck. */
const duckingPlaces: Point[] = [];
for (let y = TILE; y < (ROWS - 1) * TILE; y += 2) {
  for (let x = TILE + y % 4; x < (COLUMNS - 1) * TILE; x += 4) {
    if (level.isBesideLowWall(x, y) && !level.isBlocked(x, y)) duckingPlaces.push({ x, y });
  }
}

/** The places in the guards' sight where ducking hides the thief from them all. */
export function hidingPlaces(): Point[] {
  const seenBy = (guard: Guard): Point[] => {
    // The square that holds his cone spares most places a ray.
    const { position, facing } = guard, half = 0.6 * SIGHT;
    const x = position.x + half * Math.cos(facing), y = position.y + half * Math.sin(facing);
    return duckingPlaces.filter((place) =>
      Math.abs(place.x - x) <= half && Math.abs(place.y - y) <= half &&
      guard.wouldNotice(place, false)
    );
  };
  const isSafe = (place: Point): boolean => !guards.some((guard) => guard.wouldNotice(place, true));
  return guards.flatMap(seenBy).filter(isSafe);
}
