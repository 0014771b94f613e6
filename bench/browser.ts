// Prints the browser's rows: the views beside what games do today, with 2,000 moving spheres.
import { fileURLToPath } from "node:url";
import { launchChromium } from "../scripts/chromium.ts";
import { buildModule, callEntry, openSite } from "../scripts/pages.ts";
import type { Timing } from "./browser/page.ts";
import { checkSame, median } from "./measure.ts";

const browser = await launchChromium();
try {
  const site = await buildModule(fileURLToPath(new URL("browser/page.ts", import.meta.url)));
  const { page } = await openSite(browser, site);

  /** The two sides take turns. The first half of the frames is the warm-up. */
  const race = async (ours: string, peer: string, frames: number): Promise<Timing[][]> => {
    const rounds: Timing[][] = [];
    for (let frame = 0; frame < frames; frame++) {
      rounds.push([
        await callEntry(page, "time", ours, frame),
        await callEntry(page, "time", peer, frame),
      ]);
    }
    return rounds.slice(frames / 2);
  };
  const print = (
    title: string,
    rounds: Timing[][],
    kind: "script" | "whole",
    target = "",
  ): void => {
    const [ours, peer] = [0, 1].map((side) => median(rounds.map((round) => round[side][kind])));
    console.log(
      `${title.padEnd(62)} ${ours.toPrecision(3)} ms against ${peer.toPrecision(3)} ms: ${
        (peer / ours).toFixed(2)
      }× ${target}`,
    );
  };

  const flat = await race("ShadowLayer", "Graphics", 160);
  // Graphics draws polygons inside the ellipses, with no anti-aliasing.
  for (const [ours, peer] of flat) {
    checkSame("the shadows' area", ours.area, peer.area, 0.05 * ours.area);
  }
  console.log(
    `\nChromium ${browser.version()}, on a software GPU: ${await callEntry(page, "gpuName")}\n`,
  );
  print("ShadowLayer beside Pixi Graphics, JavaScript", flat, "script", "(least 5×, aim 20×)");
  print("ShadowLayer beside Pixi Graphics, whole frame", flat, "whole");
  const solid = await race("SceneView", "three", 14);
  print("SceneView beside three.js with a shadow map, JavaScript", solid, "script");
  print("SceneView beside three.js with a shadow map, whole frame", solid, "whole");
} finally {
  await browser.close();
}
