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
console.log(JSON.stringify({
  radius: shadows.shadowOf(ball, lamp, floor)?.ellipses[0].major,
  hasTriangles: shadows.triangles(lamp, floor).indices.length > 0,
  dark: [7, 8].map((x) => shadows.isInShadow(x, 0, 0)),
  level: shadows.components.LightSensor.level[thief],
  distance: shadows.raycast([0, 10, 0], [0, -1, 0])?.distance,
  sees: [thief, [0.5, 0, 25], [31, 0, 0.5]].map((target) => shadows.canSee(guard, target)),
  pixels: [...renderImage(shadows, { camera, width: 2, height: 1 })],
}));
