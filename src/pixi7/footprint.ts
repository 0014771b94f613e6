import { type Matrix, Rectangle } from "@pixi/core";
import { mat3, vec3 } from "gl-matrix";
import { ROUNDING } from "../constants.ts";
import { vector } from "../geometry/vector.ts";
import { Clipper, CORNER } from "../polygons/clipper.ts";
import type { Lens } from "../render/camera.ts";
import type { Light } from "../scene/light.ts";
import type { Receiver } from "../scene/receiver.ts";

/** Stands for Infinity in a shader, with room to be multiplied. */
export const ENDLESS = 1e30;

/** A camera's picture as it lands on a viewport of `width` by `height` pixels. */
export interface View {
  readonly lens: Lens;
  /** From the camera's pixels to the viewport's. */
  readonly transform: Matrix;
  readonly width: number;
  readonly height: number;
}

/** Where one receiver lies in a view. Matrices are column-major and homogeneous. */
export class Footprint {
  receiver!: Receiver;
  /** The receiver's half-width and half-depth, at most `ENDLESS`. */
  readonly halfSize: Float32Array = new Float32Array(2);
  /** From receiver space to pixels. */
  readonly toPixels: Float64Array = new Float64Array(9);
  /** From a pixel to (x, z, 1) / w, whose last part is above 0 in front of the eye. */
  readonly toReceiver: Float64Array = new Float64Array(9);
  /** Its dot product with (px, py, 1) grows away from the viewer, alike for all receivers. */
  readonly depth: Float64Array = vector();
  /** The least and the greatest such product in the view. */
  near = 0;
  far = 0;
  showsFront = true;
  /** Pixels that hold all of it that is in view. */
  readonly box: Rectangle = new Rectangle();
  private view!: View;
  private readonly clipper = new Clipper();

  /** False if none of the receiver is in view. */
  set(receiver: Receiver, view: View): boolean {
    const { eye } = view.lens, { normal, origin, halfWidth, halfDepth } = receiver;
    const eyeHeight = vec3.dot(normal, eye) - eye[3] * vec3.dot(normal, origin);
    if (Math.abs(eyeHeight) <= (eye[3] === 0 ? ROUNDING : receiver.allowance)) return false;
    this.receiver = receiver;
    this.halfSize[0] = Math.min(halfWidth, ENDLESS);
    this.halfSize[1] = Math.min(halfDepth, ENDLESS);
    this.view = view;
    this.showsFront = eyeHeight > 0;
    if (!this.setMatrices()) return false;
    if (!this.enclose(-halfWidth, halfWidth, -halfDepth, halfDepth, this.box)) return false;

    const { depth, clipper: { positions, vertexCount } } = this;
    this.near = Infinity;
    this.far = -Infinity;
    for (let at = 0; at < 2 * vertexCount; at += 2) {
      const corner = depth[0] * positions[at] + depth[1] * positions[at + 1] + depth[2];
      this.near = Math.min(this.near, corner);
      this.far = Math.max(this.far, corner);
    }
    return true;
  }

  /** Writes the pixels that hold all that a light can reach of the receiver. False if none do. */
  reachOf(light: Light, out: Rectangle): boolean {
    const { receiver } = this, { origin, toX, toZ, halfWidth, halfDepth } = receiver;
    const { position, range } = light, height = receiver.heightOf(light);
    if (!receiver.faces(light) || height >= range) return false;
    const x = vec3.dot(toX, position) - vec3.dot(toX, origin);
    const z = vec3.dot(toZ, position) - vec3.dot(toZ, origin);
    const radius = Math.sqrt(range * range - height * height);
    const alongX = radius * Math.hypot(toX[0], toX[1], toX[2]);
    const alongZ = radius * Math.hypot(toZ[0], toZ[1], toZ[2]);
    return this.enclose(
      Math.max(-halfWidth, x - alongX),
      Math.min(halfWidth, x + alongX),
      Math.max(-halfDepth, z - alongZ),
      Math.min(halfDepth, z + alongZ),
      out,
    );
  }

  private setMatrices(): boolean {
    const { toPixels, toReceiver, depth, receiver } = this;
    const { lens: { matrix: m, eye }, transform: { a, b, c, d, tx, ty } } = this.view;
    for (let i = 0; i < 3; i++) {
      const v = i === 0 ? receiver.axisX : i === 1 ? receiver.axisZ : receiver.origin;
      const isPoint = +(i === 2);
      const x = m[0] * v[0] + m[4] * v[1] + m[8] * v[2] + m[12] * isPoint;
      const y = m[1] * v[0] + m[5] * v[1] + m[9] * v[2] + m[13] * isPoint;
      const w = m[3] * v[0] + m[7] * v[1] + m[11] * v[2] + m[15] * isPoint;
      toPixels[3 * i] = a * x + c * y + tx * w;
      toPixels[3 * i + 1] = b * x + d * y + ty * w;
      toPixels[3 * i + 2] = w;
      // In perspective it is -1 / w, not the distance, that changes evenly across the picture.
      depth[i] = eye[3] === 0 ? -vec3.dot(eye, v) : -isPoint;
    }
    if (!mat3.invert(toReceiver, toPixels)) return false;
    const perX = depth[0], perZ = depth[1], atOrigin = depth[2];
    for (let i = 0; i < 3; i++) {
      depth[i] = perX * toReceiver[3 * i] + perZ * toReceiver[3 * i + 1] +
        atOrigin * toReceiver[3 * i + 2];
    }
    return true;
  }

  /** Cuts the viewport, which is never endless, to a rectangle of receiver space, which may be. */
  private enclose(minX: number, maxX: number, minZ: number, maxZ: number, out: Rectangle): boolean {
    if (minX >= maxX || minZ >= maxZ) return false;
    const { clipper } = this, { width, height } = this.view;
    clipper.openWindow();
    this.keep(0, 0, 1);
    this.keep(1, 0, -minX);
    this.keep(-1, 0, maxX);
    this.keep(0, 1, -minZ);
    this.keep(0, -1, maxZ);
    const corners = clipper.startPolygon(4).fill(1);
    for (let i = 0; i < 4; i++) {
      corners[CORNER * i] = i === 1 || i === 2 ? width : 0;
      corners[CORNER * i + 1] = i < 2 ? 0 : height;
    }
    clipper.vertexCount = clipper.indexCount = 0;
    clipper.addPolygon(4);

    const { positions, vertexCount } = clipper;
    let left = width, right = 0, low = height, high = 0;
    for (let at = 0; at < 2 * vertexCount; at += 2) {
      left = Math.min(left, positions[at]);
      right = Math.max(right, positions[at]);
      low = Math.min(low, positions[at + 1]);
      high = Math.max(high, positions[at + 1]);
    }
    out.x = Math.floor(left);
    out.width = Math.ceil(right) - out.x;
    out.y = Math.floor(low);
    out.height = Math.ceil(high) - out.y;
    return vertexCount > 0;
  }

  /** Keeps the pixels where a·x + b·z + c ≥ 0 in receiver space. */
  private keep(a: number, b: number, c: number): void {
    if (c === Infinity) return;
    const m = this.toReceiver;
    this.clipper.addLine(
      a * m[0] + b * m[1] + c * m[2],
      a * m[3] + b * m[4] + c * m[5],
      a * m[6] + b * m[7] + c * m[8],
    );
  }
}
