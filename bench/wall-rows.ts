// Rows on the polygons of a `Wall`: the shadows of its sides, and the filling of its top.
import earcut from "earcut";
import { compute, convertToSegments, inPolygon } from "visibility-polygon";
import { Game } from "./game.ts";
import { checkSame } from "./measure.ts";
import { areaOf, type PeerRow, type Times, timesOf } from "./peer-rows.ts";
import { circling, seeded } from "./scenes.ts";

type Plan = [x: number, z: number][];

/** A ring about 100 from the origin, with bays and a rough edge. */
function caveOf(count: number): Plan {
  const random = seeded(7);
  return Array.from({ length: count }, (_, i) => {
    const angle = 2 * Math.PI * i / count, far = 100 + 30 * Math.sin(17 * angle) + random(-2, 2);
    return [far * Math.cos(angle), far * Math.sin(angle)];
  });
}

function sidesBesideVisibilityPolygon(): Times {
  const cave = caveOf(1000), path = circling(40, 1), game = new Game([], path), { shadows } = game;
  shadows.components.Light.range[game.lamp] = 200;
  shadows.spawn({ Wall: { id: shadows.addPath([...cave, cave[0]]), height: 3 } });
  const segments = convertToSegments([cave]), random = seeded(1);
  const ours = (frame: number) => (game.step(frame), shadows.triangles(game.lamp, game.floor));
  const peer = (frame: number): Plan => compute([path(frame)[0], path(frame)[2]], segments);

  ours(0);
  const seen = peer(0), points: Plan = cave.map(() => [random(-99, 99), random(-99, 99)]);
  const differ = points.filter((at) => inPolygon(at, seen) === shadows.isInShadow(at[0], 0, at[1]));
  checkSame("the points that the lantern lights", differ.length, 0, 1);
  return timesOf(ours, peer, 16 * cave.length);
}

/** Each frame loads the path anew, since a top is filled once. The lamp is straight above. */
function topBesideEarcut(): Times {
  const count = 20_000, game = new Game([], () => [0, 1e4, 0]), { shadows } = game;
  const teeth = Array.from({ length: count }, (_, i) => [i / 10, i % 2 === 0 ? 1 : 10]);
  const points = [...teeth, [(count - 1) / 10, 0], [0, 0]].flat();
  const id = shadows.addPath(points);
  shadows.spawn({ Wall: { id, height: 1e-2, closed: true } });
  const ours = (frame: number) => {
    shadows.removePath(id);
    shadows.addPath(points, id);
    game.step(frame);
    return shadows.triangles(game.lamp, game.floor);
  };
  const { positions, indices } = ours(0), area = areaOf(Float32Array.from(points), earcut(points));
  checkSame("the top's area", areaOf(positions, indices), area, 0.05 * area);
  return timesOf(ours, () => earcut(points), 8 * points.length);
}

export const WALL_PEER_ROWS: PeerRow[] = [
  {
    job: "Wall: a lantern's triangles among 1,000 sides",
    peer: "visibility-polygon",
    differs: "It sorts the sides to give the lit outline, and knows no height. We run the " +
      "system, and give each side's shadow, overlaps and all.",
    run: sidesBesideVisibilityPolygon,
  },
  {
    job: "Wall: loading a toothed top of 20,000 points",
    peer: "earcut alone",
    differs: "It only fills the polygon. We check and index the path, fill it with earcut too, " +
      "and project the top and the sides.",
    run: topBesideEarcut,
  },
];
