import type { Camera, ShadowPlugin } from "bitecs-shadows";

/** Shows `lightAt` for the surface under a pixel position. */
export function showProbe(
  label: HTMLElement,
  shadows: ShadowPlugin,
  camera: Camera,
  position: [number, number] | undefined,
): void {
  const ray = position && camera.ray(...position),
    hit = ray && shadows.raycast(ray.origin, ray.direction);
  label.hidden = !hit;
  if (!hit) return;
  const [x, y, z] = ray.origin.map((start, i) => start + hit.distance * ray.direction[i]);
  const state = shadows.isInShadow(x, y, z) ? "in shadow" : "lit";
  label.textContent = `lightAt ${shadows.lightAt(x, y, z).toFixed(2)}, ${state}`;
  label.style.left = `${position[0]}px`;
  label.style.top = `${position[1]}px`;
}
