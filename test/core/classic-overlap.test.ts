import { Vector3 } from "three";
import { expect, test } from "vitest";
import { matrixOf, placed, SHAPES } from "../support/oracles.ts";
import { boundsOf, covers } from "../support/polygons.ts";
import { ball, lamp, lit } from "../support/world.ts";

test.each([[0, 10, 0.98], [4, 10, 0.88], [0, 4, 0.75], [10, 10, 0.61], [10, 6, 0.34]])(
  "under a light at (%d, %d, 0), a classic sphere overlaps the true shadow by %d",
  (x, y, overlap) => {
    const { shadows, run, light, floor } = lit(lamp(x, y, 0), { segments: 96 });
    const truth = placed(SHAPES.sphere(1)[1], matrixOf({ y: 2 })), steps = 110;
    shadows.spawn(ball(0, 2, 0));
    run();
    const { minX, maxX, maxZ } = boundsOf(shadows.triangles(light, floor));
    shadows.method = "classic";
    run();
    const classic = shadows.triangles(light, floor);
    let both = 0, either = 0;
    // Both shadows are symmetric about z = 0.
    for (let i = 0; i < steps * steps; i++) {
      const px = minX - 0.2 + (maxX - minX + 0.4) * (i % steps + 0.5) / steps;
      const pz = (maxZ + 0.2) * (Math.floor(i / steps) + 0.5) / steps;
      const dark = truth.blocks(new Vector3(px, 0, pz), new Vector3(x, y, 0));
      const drawn = covers(classic, px, pz);
      both += +(dark && drawn);
      either += +(dark || drawn);
    }
    expect(Math.abs(both / either - overlap)).toBeLessThan(0.01);
  },
);
