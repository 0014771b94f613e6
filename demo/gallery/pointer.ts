import type { Camera } from "bitecs-shadows";
import { vec3 } from "gl-matrix";
import type { Point } from "../scenes/scene.ts";
import type { Show } from "../scenes/show.ts";

/** Pixels round the light's mark that grab it. */
const GRIP = 28;
const RADIANS_PER_PIXEL = 0.006;

/** Drags the light if it starts on it, and else orbits the camera. */
export class Pointer {
  /** In the canvas's pixels, while it is over the canvas. */
  position: [number, number] | undefined;
  private dragging: "light" | "camera" | undefined;

  handle(event: PointerEvent, show: Show, camera: Camera): void {
    const { offsetX: x, offsetY: y, type } = event, [lastX, lastY] = this.position ?? [x, y];
    const canvas = event.target as HTMLElement,
      [lightX, lightY, depth] = camera.project(...show.lightPosition);
    const onLight = depth > 0 && Math.hypot(x - lightX, y - lightY) < GRIP;
    canvas.style.cursor = onLight || this.dragging === "light" ? "move" : "crosshair";
    // A finger leaves when it lifts, and its probe should stay.
    this.position = type === "pointerleave" && event.pointerType === "mouse" ? undefined : [x, y];
    if (type === "pointerdown") {
      this.dragging = onLight ? "light" : "camera";
      if (onLight) show.circling = false;
      canvas.setPointerCapture(event.pointerId);
    } else if (type !== "pointermove") this.dragging = undefined;
    else if (this.dragging === "light") moveLight(show, camera, x, y, depth);
    else if (this.dragging === "camera") orbit(show, x - lastX, y - lastY);
  }
}

/** Puts the light under the pointer, as deep in the view as it was. */
function moveLight(show: Show, camera: Camera, x: number, y: number, depth: number): void {
  const { origin, direction } = camera.ray(x, y),
    ahead = vec3.add([0, 0, 0], origin, direction) as Point;
  vec3.scaleAndAdd(show.lightPosition, origin, direction, depth / camera.project(...ahead)[2]);
}

function orbit({ eye, target }: Show, across: number, down: number): void {
  const [x, y, z] = vec3.subtract([0, 0, 0], eye, target), distance = Math.hypot(x, y, z);
  const bearing = Math.atan2(x, z) - across * RADIANS_PER_PIXEL;
  const pitch = Math.min(1.5, Math.max(0.05, Math.asin(y / distance) + down * RADIANS_PER_PIXEL));
  const level = Math.cos(pitch);
  vec3.scaleAndAdd(eye, target, [
    level * Math.sin(bearing),
    Math.sin(pitch),
    level * Math.cos(bearing),
  ], distance);
}
