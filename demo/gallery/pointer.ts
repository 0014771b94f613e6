import type { Camera } from "bitecs-shadows";
import { vec2, vec3 } from "gl-matrix";
import type { Point } from "../scenes/scene.ts";
import type { Show } from "../scenes/show.ts";

type Pixel = [x: number, y: number];

/** Pixels round the light's mark that grab it. */
const GRIP = 28;
const RADIANS_PER_PIXEL = 0.006;

/** One pointer drags the light if it starts on it, and else orbits the camera. Two zoom. */
export class Pointer {
  /** In the canvas's pixels, while it is over the canvas. */
  position: Pixel | undefined;
  /** Where each pointer that is down was last, by its id. */
  private readonly held = new Map<number, Pixel>();
  private holdsLight = false;

  handle(event: PointerEvent, show: Show, camera: Camera): void {
    const { type, pointerId } = event, { held } = this, canvas = event.target as HTMLElement;
    const now: Pixel = [event.offsetX, event.offsetY], last = held.get(pointerId);
    const [lightX, lightY, depth] = camera.project(...show.lightPosition);
    const isOnLight = depth > 0 && vec2.distance(now, [lightX, lightY]) < GRIP;
    // A finger leaves when it lifts, and its probe should stay.
    this.position = type === "pointerleave" && event.pointerType === "mouse" ? undefined : now;

    if (type === "pointerdown") {
      held.set(pointerId, now);
      this.holdsLight = isOnLight && held.size === 1;
      if (this.holdsLight) show.circling = false;
      canvas.setPointerCapture(pointerId);
    } else if (type !== "pointermove") {
      held.delete(pointerId);
      this.holdsLight = false;
    } else if (last) {
      held.set(pointerId, now);
      const other = [...held.values()].find((pixel) => pixel !== now);
      if (other) show.orbit(0, 0, span(last, other) / span(now, other));
      else if (this.holdsLight) show.placeLight(pointUnder(camera, now, depth));
      else {
        show.orbit((last[0] - now[0]) * RADIANS_PER_PIXEL, (now[1] - last[1]) * RADIANS_PER_PIXEL);
      }
    }
    canvas.style.cursor = isOnLight || this.holdsLight ? "move" : "crosshair";
  }
}

/** Fingers that meet would zoom without end. */
const span = (a: Pixel, b: Pixel): number => Math.max(GRIP, vec2.distance(a, b));

function pointUnder(camera: Camera, pixel: Pixel, depth: number): Point {
  const { origin, direction } = camera.ray(...pixel), point: Point = [0, 0, 0];
  vec3.add(point, origin, direction);
  vec3.scaleAndAdd(point, origin, direction, depth / camera.project(...point)[2]);
  return point;
}
