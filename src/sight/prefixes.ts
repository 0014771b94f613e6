import { grow, type NumberArray } from "../grow.ts";

/** A longer view is made anew each time, which is little beside the work of filling it. */
const LONGEST_KEPT = 1024;

/** A buffer for results. It keeps the views that it hands out, since each new one is garbage. */
export class Prefixes<T extends NumberArray> {
  private buffer: T;
  private views: (T | undefined)[] = [];

  constructor(buffer: T) {
    this.buffer = buffer;
  }

  /** The buffer, with room for so many items. */
  reserve(length: number): T {
    if (length > this.buffer.length) {
      this.buffer = grow(this.buffer, length);
      this.views = [];
    }
    return this.buffer;
  }

  /** Its first items. */
  take(length: number): T {
    const { buffer, views } = this;
    if (length > LONGEST_KEPT) return buffer.subarray(0, length) as T;
    while (views.length <= length) views.push(undefined);
    return views[length] ??= buffer.subarray(0, length) as T;
  }
}
