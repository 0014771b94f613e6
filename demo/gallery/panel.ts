import GUI, { type Controller } from "lil-gui";
import type { Show } from "../scenes/show.ts";
import { reasonsFor } from "./reasons.ts";
import type { Settings } from "./settings.ts";

/** The controls of one show. What does not apply is greyed out, with the reason under it. */
export class Panel {
  readonly gui: GUI;
  private readonly show: Show;
  private readonly settings: Settings;
  private readonly controls: Record<"method" | "points" | "circling" | "paused", Controller>;

  constructor(container: HTMLElement, show: Show, settings: Settings) {
    this.show = show;
    this.settings = settings;
    const gui = this.gui = new GUI({ container, title: "Controls" });
    const method = gui.add(settings, "method", ["composite", "classic", "matrix", "ray cast"]);
    const points = gui.add(settings, "points").name("points, rays");
    gui.add(show, "lightKind", ["Point", "Spot", "Directional"]).name("light");
    gui.add(show, "lightRadius", 0, 1.5, 0.05).name("light's radius");
    for (const [name, slider] of Object.entries(show.cast.sliders ?? {})) {
      gui.add(slider, "value", slider.min, slider.max, slider.step).name(name);
    }
    const circling = gui.add(show, "circling").name("light circles").listen();
    const paused = gui.add(settings, "paused").listen();
    gui.add(settings, "step");
    gui.add(show, "reset").name("reset camera and light");
    this.controls = { method, points, circling, paused };
    for (const { domElement } of [method, points, paused]) {
      domElement.after(document.createElement("small"));
    }
    if (innerWidth <= 640) gui.close();
  }

  /** Call it after the show has advanced. */
  update(): void {
    const reasons = reasonsFor(this.show, this.settings), { controls } = this;
    for (const name of ["points", "circling", "paused"] as const) {
      controls[name].disable(name in reasons);
    }
    for (const option of controls.method.domElement.querySelectorAll("option")) {
      option.disabled = option.text in reasons;
    }
    explain(controls.method, reasons.classic);
    explain(controls.points, reasons.points);
    explain(controls.paused, reasons.paused);
  }
}

function explain({ domElement }: Controller, reason = ""): void {
  const note = domElement.nextElementSibling!;
  if (note.textContent !== reason) note.textContent = reason;
}
