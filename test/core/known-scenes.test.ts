import { LightType } from "bitecs-shadows";
import { Quaternion, Vector3 } from "three";
import { describe, expect, test } from "vitest";
import scenes from "../fixtures/scenes.json" with { type: "json" };
import { matrixOf } from "../support/oracles.ts";
import { covers, unionArea } from "../support/polygons.ts";
import { setUp } from "../support/world.ts";

const VARIANTS = [
  { name: "as it is", scale: 1, angle: 0, shift: [0, 0, 0] },
  { name: "moved", scale: 1, angle: 0, shift: [137.3, 21.7, -58.1] },
  { name: "turned", scale: 1, angle: 0.7, shift: [0, 0, 0] },
  { name: "scaled by 0.001", scale: 0.001, angle: 0, shift: [0, 0, 0] },
  { name: "scaled by 1,000", scale: 1000, angle: 0, shift: [0, 0, 0] },
  { name: "all three, small", scale: 0.001, angle: 2.1, shift: [0.013, -0.007, 0.021] },
  { name: "all three, large", scale: 1000, angle: -1.3, shift: [-9100, 3300, 7700] },
];

/** Bakes the variant into each root's own float32 numbers, so that each is rounded by itself. */
function build(scene, { scale, angle, shift }, method) {
  const game = setUp({ method, reach: 100_000 * scale }), ids = {}, receivers = [];
  const turn = new Quaternion().setFromAxisAngle(new Vector3(0, 1, 0), angle);
  const place = (point) =>
    new Vector3(...point).multiplyScalar(scale).applyQuaternion(turn).add(new Vector3(...shift));
  for (const [name, { parent, ...spec }] of Object.entries(structuredClone(scene.entities))) {
    if (spec.Light?.type) spec.Light.type = LightType[spec.Light.type];
    if (spec.Light?.range) spec.Light.range *= scale;
    if (!parent) {
      const { x = 0, y = 0, z = 0, qx = 0, qy = 0, qz = 0, qw = 1, sx = 1, sy = 1, sz = 1 } =
        spec.Transform ?? {};
      const q = turn.clone().multiply(new Quaternion(qx, qy, qz, qw));
      const sizes = { sx: sx * scale, sy: sy * scale, sz: sz * scale };
      spec.Transform = { ...place([x, y, z]), qx: q.x, qy: q.y, qz: q.z, qw: q.w, ...sizes };
    }
    ids[name] = game.shadows.spawn(spec, ids[parent]);
    if (spec.ShadowReceiver) {
      receivers.push({ name, ...spec.ShadowReceiver, inverse: matrixOf(spec.Transform).invert() });
    }
  }
  game.run();
  return { ...game, ids, receivers, place };
}

describe.each(scenes)("$name", (scene) => {
  test.each(VARIANTS)("$name", (variant) => {
    for (const method of ["composite", "matrix"]) {
      const { shadows, ids, receivers, place, warnings } = build(scene, variant, method);
      for (const [dark, points] of [[true, scene.dark], [false, scene.lit]]) {
        for (const point of points ?? []) {
          const at = place(point);
          expect(shadows.isInShadow(at.x, at.y, at.z), `isInShadow at ${point}`).toBe(dark);
          for (const { name, inverse, width = Infinity, depth = Infinity } of receivers) {
            const { x, y, z } = at.clone().applyMatrix4(inverse);
            if (Math.abs(y) > 0.01 || Math.abs(x) > width / 2 || Math.abs(z) > depth / 2) continue;
            expect(covers(shadows.triangles(ids.light, ids[name]), x, z), `${method} at ${point}`)
              .toBe(dark);
          }
        }
      }
      for (const [x, y, z, level] of scene.level ?? []) {
        expect(Math.abs(shadows.lightAt(...place([x, y, z])) - level)).toBeLessThan(0.001);
      }
      for (const [name, area] of Object.entries(scene.area ?? {})) {
        const found = unionArea(shadows.triangles(ids.light, ids[name]), 300);
        expect(Math.abs(found - area), `${method} area on ${name}`).toBeLessThanOrEqual(
          0.02 * area,
        );
      }
      expect(warnings).toEqual([]);
    }
  });
});
