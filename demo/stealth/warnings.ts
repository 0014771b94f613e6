// Draws what the guards see and hear, from the same calls that catch the thief. It lies over the
// light and the art, so that neither the day nor a tree can hide it.
import type { Graphics, Rectangle } from "pixi.js";
import { state, thief } from "./game.ts";
import { type Guard, guards, HEARING, hidingPlaces, SIGHT } from "./guards.ts";
import { mix } from "./level.ts";

const CALM = "#ffd84a", ALERT = "#ff4838", SAFE = "#7dffd4", INK = "#1c1a30";
/** Pixels between an arrow and the edge of the view. */
const INSET = 8;

/** `view` is the part of the map that shows. */
export function drawWarnings(graphics: Graphics, view: Rectangle): void {
  graphics.clear();
  for (const guard of guards) {
    const color = guard.notices ? ALERT : CALM, { x, y } = guard.position;
    const field = guard.field();
    graphics.poly(field).fill({ color, alpha: mix(0.08, 0.22, state.daylight) });
    // On bright ground a pale line needs a dark one behind it.
    const behind = { color: INK, width: 3, alpha: mix(0.2, 0.3, state.daylight) };
    for (const line of [behind, { color, alpha: mix(0.65, 1, state.daylight) }]) {
      graphics.poly(field).circle(x, y, HEARING).stroke({ ...line, join: "bevel" });
    }
    if (!view.contains(x, y) && guard.distanceTo(thief) < 1.5 * SIGHT) {
      pointAt(graphics, guard, view).fill(color).stroke(INK);
    }
  }
  for (const { x, y } of hidingPlaces()) {
    const isBehindThief = Math.abs(x - thief.x) < 7 && y < thief.y && y > thief.y - 20;
    if (!isBehindThief) graphics.rect(x, y, 1, 1);
  }
  graphics.fill(SAFE);
}

/** An arrow at the edge of the view, towards a guard beyond it. */
function pointAt(graphics: Graphics, { position }: Guard, view: Rectangle): Graphics {
  const x = Math.max(view.left + INSET, Math.min(view.right - INSET, position.x));
  const y = Math.max(view.top + INSET, Math.min(view.bottom - INSET, position.y));
  const bearing = Math.atan2(position.y - y, position.x - x);
  return graphics.poly([0, 2.4, -2.4].map((corner) => ({
    x: x + 6 * Math.cos(bearing + corner),
    y: y + 6 * Math.sin(bearing + corner),
  })));
}
