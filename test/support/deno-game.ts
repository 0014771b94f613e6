// Run by deno.test.ts. It prints what a small game finds.
import { createWorld } from "bitecs";
import { createShadowPlugin, renderImage, ShadowSystem, topDownCamera } from "bitecs-shadows";

const world = createWorld(), shadows = createShadowPlugin(world);
const floor = shadows.spawn({ ShadowReceiver: {} });
const lamp = shadows.spawn({ Transform: { y: 10 }, Light: {} });
const ball = shadows.spawn({ Transform: { y: 5 }, Sphere: { radius: 3 } });
const thief = shadows.spawn({ Transform: { x: 8 }, LightSensor: {} });
shadows.spawn({ Transform: { z: 20 }, Blocks: { id: shadows.addBlocks([1], 1, 1) } });
const path = shadows.addPath([30, 0, 32, 0, 30, 2]);
shadows.spawn({ Wall: { id: path, closed: true } });
const guard = shadows.spawn({ Transform: { x: 0.5, y: 0.5, z: 15 }, Eye: {} });
ShadowSystem(world);

const camera = topDownCamera({ lift: 0, origin: [-6.5, 0.5] });

// A sun through a yellow cookie and a wide grey pane, over a floor that throws half of it back.
const outdoors = createWorld(), sky = createShadowPlugin(outdoors);
sky.spawn({ Light: { type: 2 }, Cookie: { id: sky.addImage([255, 255, 0, 255], 1, 1) } });
sky.spawn({ Transform: { y: 9 }, Box: { width: 200, depth: 200 }, Translucent: {} });
sky.spawn({ Bounce: { r: 0.5, g: 0, b: 0.5 } });
ShadowSystem(outdoors);

console.log(JSON.stringify({
  radius: shadows.shadowOf(ball, lamp, floor)?.ellipses[0].major,
  hasTriangles: shadows.triangles(lamp, floor).indices.length > 0,
  dark: [7, 8].map((x) => shadows.isInShadow(x, 0, 0)),
  level: shadows.components.LightSensor.level[thief],
  distance: shadows.raycast([0, 10, 0], [0, -1, 0])?.distance,
  sees: [thief, [0.5, 0, 25], [31, 0, 0.5]].map((target) => shadows.canSee(guard, target)),
  colour: sky.colorAt(0, 0, 0),
  pixels: [...renderImage(shadows, { camera, width: 2, height: 1 })],
}));
