import GUI from "lil-gui";
import type { Show } from "../scenes/show.ts";
import type { Settings } from "./settings.ts";

export function createPanel(container: HTMLElement, show: Show, settings: Settings): GUI {
  const panel = new GUI({ container, title: "Controls", width: 230 });
  panel.add(settings, "method", ["composite", "classic", "matrix", "ray cast"]);
  panel.add(settings, "points").name("points, rays");
  panel.add(show, "lightKind", ["Point", "Spot", "Directional"]).name("light");
  panel.add(show, "lightRadius", 0, 1.5, 0.05).name("light's radius");
  panel.add(show, "circling").name("light circles").listen();
  for (const [name, slider] of Object.entries(show.cast.sliders ?? {})) {
    panel.add(slider, "value", slider.min, slider.max, slider.step).name(name);
  }
  panel.add(settings, "paused").listen();
  panel.add(settings, "step");
  if (container.clientWidth < 640) panel.close();
  return panel;
}
