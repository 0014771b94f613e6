const KEYS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
  KeyA: [-1, 0],
  KeyD: [1, 0],
  KeyW: [0, -1],
  KeyS: [0, 1],
};
/** Pixels that a finger moves from where it came down for full speed. */
const FULL_TILT = 30;

/** Listens to keys, and to drags on `pad`. The result says where the player steers. */
export function listen(pad: HTMLElement): () => { x: number; y: number } {
  const held = new Set<string>();
  let down: PointerEvent | undefined;
  let now: PointerEvent | undefined;
  addEventListener("keydown", (event) => event.code in KEYS && held.add(event.code));
  addEventListener("keyup", (event) => held.delete(event.code));
  addEventListener("blur", () => held.clear());
  // The first finger steers until it lifts, whatever the others do.
  pad.addEventListener("pointerdown", (event) => {
    if (!down || event.isPrimary) down = now = event;
  });
  addEventListener("pointermove", (event) => {
    if (event.pointerId === down?.pointerId) now = event;
  });
  for (const type of ["pointerup", "pointercancel"] as const) {
    addEventListener(type, (event) => {
      if (event.pointerId === down?.pointerId) down = undefined;
    });
  }

  return () => {
    let x = down && now ? (now.clientX - down.clientX) / FULL_TILT : 0;
    let y = down && now ? (now.clientY - down.clientY) / FULL_TILT : 0;
    for (const code of held) {
      x += KEYS[code][0];
      y += KEYS[code][1];
    }
    const length = Math.max(1, Math.hypot(x, y));
    return { x: x / length, y: y / length };
  };
}
