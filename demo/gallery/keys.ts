import type { Point } from "../scenes/scene.ts";
import type { Show } from "../scenes/show.ts";
import type { Settings } from "./settings.ts";

/** Keys that do one kind of thing, and how the page lists them. */
export interface KeyGroup {
  label: string;
  actions: Record<string, () => void>;
}

/** World units for one press. */
const STEP = 0.4;

export function keysOf(show: Show, settings: Settings): KeyGroup[] {
  const moveCamera = (axis: number, by: number) => (): void => show.moveCamera(axis, by);
  const moveLight = (axis: number, by: number) => (): void => {
    const position: Point = [...show.lightPosition];
    position[axis] += by;
    show.placeLight(position);
  };
  const solos = show.cast.solos ?? [];
  const groups: KeyGroup[] = [
    ...solos.map(({ key, name }) => ({ label: name, actions: { [key]: () => show.solo(key) } })),
    ...solos.length > 0 ? [{ label: "all shapes", actions: { O: () => show.solo() } }] : [],
    {
      label: "camera along x, y, z",
      actions: { Y: moveCamera(0, STEP), X: moveCamera(1, STEP), C: moveCamera(2, STEP) },
    },
    {
      label: "and back",
      actions: { A: moveCamera(0, -STEP), S: moveCamera(1, -STEP), D: moveCamera(2, -STEP) },
    },
    {
      label: "light left, right, up, down",
      actions: {
        V: moveLight(0, -STEP),
        B: moveLight(0, STEP),
        N: moveLight(1, STEP),
        M: moveLight(1, -STEP),
      },
    },
    { label: "light circles again", actions: { R: () => show.circling = true } },
    { label: "reset camera and light", actions: { H: () => show.reset() } },
    { label: "pause", actions: { P: () => settings.paused = !settings.paused } },
    { label: "step", actions: { ".": () => settings.step() } },
    { label: "Drag to orbit, or drag the light", actions: {} },
  ];
  return groups;
}

export function listKeys(list: HTMLElement, groups: KeyGroup[]): void {
  list.replaceChildren(...groups.map(({ label, actions }) => {
    const item = document.createElement("li");
    for (const key in actions) item.appendChild(document.createElement("kbd")).textContent = key;
    item.append(label);
    return item;
  }));
}

/** Runs a key's action, unless it is a shortcut or part of a number. Says whether one ran. */
export function pressKey(event: KeyboardEvent, groups: KeyGroup[]): boolean {
  const { target, ctrlKey, metaKey, altKey } = event, key = event.key.toUpperCase();
  const isInNumber = key === "." && target instanceof HTMLInputElement &&
    target.type !== "checkbox";
  const action = groups.find(({ actions }) => key in actions)?.actions[key];
  if (!action || isInNumber || ctrlKey || metaKey || altKey) return false;
  // Else a list that has the focus would jump to the entry with that letter.
  event.preventDefault();
  action();
  return true;
}
