// The page round the canvas.
import { countOf, restart, state } from "./game.ts";
import { all } from "./level.ts";

export const element = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;

const ENDINGS = {
  playing: "",
  won: "The crown is yours.",
  seen: "You were seen.",
  heard: "You were heard.",
};
const COINS = all("loot").filter(({ name }) => name === "coin").length;

function toggleDay(): void {
  state.isDay = !state.isDay;
  element("day").ariaPressed = String(state.isDay);
}

element("again").addEventListener("click", restart);
element("day").addEventListener("click", toggleDay);
addEventListener("keydown", ({ code, repeat }) => code === "KeyN" && !repeat && toggleDay());

function say(id: string, text: string): void {
  if (element(id).textContent !== text) element(id).textContent = text;
}

function goal(): string {
  if (state.door > 0) return "Take the crown";
  return countOf("key") > 0 ? "Open the keep's door" : "Find the key, in the north-east";
}

export function showState(): void {
  element<HTMLMeterElement>("light").value = state.light;
  element<HTMLMeterElement>("alarm").value = state.alarm;
  say("goal", `${goal()} · ${countOf("coin")} of ${COINS} coins`);
  say("outcome", ENDINGS[state.outcome]);
  const ending = element<HTMLDialogElement>("ending");
  if (state.outcome === "playing") ending.close();
  else ending.show();
}
