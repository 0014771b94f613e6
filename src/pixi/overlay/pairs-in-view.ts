import { Pair } from "../../frame/pair.ts";
import { IdList } from "../../id-list.ts";
import type { SceneReader } from "../../scene-reader.ts";
import type { Light } from "../../scene/light.ts";
import { OccluderSearch } from "../lighting/occluder-search.ts";
import { reachOf } from "../lighting/shadows.ts";
import type { Screen } from "../screen.ts";
import { boxesMeet, clampBox, createBox } from "../surfaces/boxes.ts";
import { ShownReceiver } from "../surfaces/shown-receiver.ts";

/** The rows that may fall in view. The frame's own pairs hold the shadows of the whole world. */
export function* pairsInView(
  scene: SceneReader,
  screen: Screen,
  lights: readonly Light[],
): Generator<Readonly<Pair>> {
  const search = new OccluderSearch(scene), casters = new IdList(), region = createBox();
  const found = scene.findCasters(screen.planes, 4, new IdList());
  for (const { panel } of scene.endlessReceivers) found.push(panel);
  for (const id of found.ids.subarray(0, found.count)) {
    const receiver = scene.casters.receiverOf(id), shown = receiver && new ShownReceiver(screen);
    if (!receiver || !shown?.show(receiver, screen)) continue;
    const box = shown.writeBoxInView(createBox());
    for (const light of lights) {
      if (light.range < Infinity) reachOf(light, region);
      else region.set(box);
      if (!receiver.faces(light) || !boxesMeet(region, box)) continue;
      clampBox(region, box);
      const { ids, count } = search.find(light, region), pair = new Pair(light, receiver);
      casters.clear();
      for (let i = 0; i < count; i++) if (scene.mayHide(ids[i], light)) casters.push(ids[i]);
      scene.project(pair, casters);
      yield pair;
    }
  }
}
