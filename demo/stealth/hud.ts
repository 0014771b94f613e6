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

element("again").addEventListener("click", restart);

/** A button and its key turn something on and off. It starts off. */
export function onSwitch(id: string, key: string, set: (isOn: boolean) => void): void {
  const button = element(id);
  const toggle = (): void => {
    button.ariaPressed = String(button.ariaPressed !== "true");
    set(button.ariaPressed === "true");
  };
  set(false);
  button.addEventListener("click", toggle);
  addEventListener("keydown", ({ code, repeat }) => code === key && !repeat && toggle());
}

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
