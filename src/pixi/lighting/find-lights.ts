import type { SceneReader } from "../../scene-reader.ts";
import type { Light } from "../../scene/light.ts";

/** Lists the lights that shine, and may reach inside some planes. */
export function findLights(out: Light[], scene: SceneReader, planes: Float64Array): Light[] {
  const { ids, count } = scene.findLights(planes, planes.length / 4);
  out.length = 0;
  for (let i = 0; i < count; i++) {
    const light = scene.lights[ids[i]];
    if (light.intensity > 0) out.push(light);
  }
  return out;
}
