// Rows on sight: a server's actors beside a hash and a flat walk, and a token's polygon.
import { createWorld } from "bitecs";
import { createShadowPlugin, ShadowSystem } from "bitecs-shadows";
import { breakIntersections, compute, type Segments } from "visibility-polygon";
import { type CostRow, type Outcome, timeRatio } from "./cost-rows.ts";
import { checkSame, garbageOf, type Job } from "./measure.ts";
import { type PeerRow, type Times, timesOf } from "./peer-rows.ts";
import { FlatSight } from "./peers/flat-sight.ts";
import { type Build, layOutSchool, Server, SIGHT } from "./sight-scenes.ts";

const SIDE = 256;
/** With ten times the tiles and the actors. */
const LARGE_SIDE = 810;
/**
 * Of the sightings: those that graze a corner or the range, which the peer may round either way.
 */
const GRAZING = 0.001;

function peerOf(server: Server): FlatSight {
  const peer = new FlatSight(server.cells, server.side, server.eyes.length, SIGHT);
  server.place(0, peer.x, peer.z);
  return peer;
}

/** The actors' numbers, two for each pair that is in range. */
function pairsInRange({ x, z }: FlatSight): Uint32Array {
  const pairs: number[] = [];
  for (let a = 0; a < x.length; a++) {
    for (let b = 0; b < x.length; b++) {
      if (a !== b && (x[a] - x[b]) ** 2 + (z[a] - z[b]) ** 2 < SIGHT ** 2) pairs.push(a, b);
    }
  }
  return Uint32Array.from(pairs);
}

function askingPairs(server: Server): () => number {
  const { shadows, eyes } = server;
  const pairs = pairsInRange(peerOf(server)).map((actor) => eyes[actor]);
  return () => {
    let seen = 0;
    for (let i = 0; i < pairs.length; i += 2) seen += +shadows.canSee(pairs[i], pairs[i + 1]);
    return seen;
  };
}

function pairsBesideWalk(build: Build): Times {
  const server = new Server(SIDE, build), flat = peerOf(server), pairs = pairsInRange(flat);
  const ours = askingPairs(server);
  const peer = (): number => {
    let seen = 0;
    for (let i = 0; i < pairs.length; i += 2) seen += +flat.isClear(pairs[i], pairs[i + 1]);
    return seen;
  };
  // Bodies hide a few more, which the peer knows nothing of.
  checkSame("the pairs in sight", ours(), peer(), (build === "point" ? GRAZING : 0.2) * peer());
  return timesOf(ours, peer, pairs.byteLength);
}

function playing(side: number, build: Build): Job {
  const server = new Server(side, build);
  return (tick) => server.play(tick);
}

function tickBesideHash(): Times {
  const server = new Server(SIDE, "point"), flat = peerOf(server), count = server.eyes.length;
  const peer = (tick: number): number => {
    server.place(tick, flat.x, flat.z);
    flat.rehash();
    let sightings = 0;
    for (let actor = 0; actor < count; actor++) sightings += flat.visibleFrom(actor);
    return sightings;
  };
  const sightings = peer(7);
  checkSame("the sightings", server.play(7), sightings, GRAZING * sightings);
  return timesOf((tick) => server.play(tick), peer, 12 * count + 4 * sightings);
}

/** A token in each room of the school, and the job of finding the polygon of one of them. */
function openSchool(): { places: [number, number][]; look(frame: number): Float32Array } {
  const world = createWorld(), shadows = createShadowPlugin(world);
  for (const path of layOutSchool()) {
    shadows.spawn({ Wall: { id: shadows.addPath(path), height: 2 } });
  }
  const places = Array.from({ length: 24 }, (_, room): [number, number] => [
    6 * (room % 6) + 3.5,
    6 * Math.floor(room / 6) + 2.75,
  ]);
  const tokens = places.map(([x, z]) => shadows.spawn({ Transform: { x, y: 1, z }, Eye: {} }));
  ShadowSystem(world);
  return { places, look: (frame) => shadows.visibilityPolygon(tokens[frame % tokens.length]) };
}

function areaOf(ring: ArrayLike<number>): number {
  let twice = 0;
  for (let at = 0, last = ring.length - 2; at < ring.length; last = at, at += 2) {
    twice += ring[last] * ring[at + 1] - ring[at] * ring[last + 1];
  }
  return Math.abs(twice) / 2;
}

function besideVisibilityPolygon(): Times {
  const { places, look } = openSchool();
  const edges: Segments = layOutSchool().flatMap((path) =>
    path.slice(1).map((to, i) => [path[i], to])
  );
  const segments = breakIntersections(edges);
  const peer = (frame: number): number[][] => compute(places[frame % places.length], segments);
  places.forEach((_, i) => checkSame("an area", areaOf(look(i)), areaOf(peer(i).flat()), 0.01));
  return timesOf(look, peer, 16 * edges.length);
}

const garbage = (job: Job): Outcome => ({ value: garbageOf(job) / 1000, detail: "" });

export const SIGHT_PEER_ROWS: PeerRow[] = [
  {
    job: "Sight: canSee for all pairs of 2,200 in range",
    peer: "a flat walk",
    differs: "The peer knows no height, range or field of view, and may see through a corner.",
    least: 0.5,
    aim: 1,
    run: () => pairsBesideWalk("point"),
  },
  {
    job: "Sight: the same with bodies and child heads",
    peer: "a flat walk, with no bodies",
    differs: "The same peer. Ours also follows each head to its body, and lets the bodies hide.",
    run: () => pairsBesideWalk("head"),
  },
  {
    job: "Sight: 2,200 move, and visibleFrom for all",
    peer: "a hash and a flat walk",
    differs: "Ours includes ShadowSystem, which has to find out for itself what has moved.",
    least: 0.5,
    aim: 2,
    run: tickBesideHash,
  },
  {
    job: "Sight: the same with a Capsule on each",
    peer: "ours without",
    differs: "The bodies hide a sixth of what is seen without them.",
    least: 0.5,
    aim: 0.8,
    run: () => timesOf(playing(SIDE, "capsule"), playing(SIDE, "point"), 2200 * 64),
  },
  {
    job: "Sight: visibilityPolygon among 471 edges",
    peer: "visibility-polygon",
    differs:
      "The peer gets its walls already cut where they cross. Ours finds the crossings each time.",
    least: 3,
    aim: 10,
    run: besideVisibilityPolygon,
  },
];

export const SIGHT_COST_ROWS: CostRow[] = [
  {
    job: "Sight: a tick of 22,000 with capsules, to 2,200",
    most: 15,
    unit: "×",
    run: () => timeRatio(playing(LARGE_SIDE, "capsule"), playing(SIDE, "capsule")),
  },
  {
    job: "Sight: canSee for the pairs of 22,000, to 2,200",
    most: 15,
    unit: "×",
    run: () =>
      timeRatio(askingPairs(new Server(LARGE_SIDE, "head")), askingPairs(new Server(SIDE, "head"))),
  },
  {
    job: "Sight: garbage of a tick of 2,200 with heads",
    most: 20,
    unit: " kB",
    run: () => garbage(playing(SIDE, "head")),
  },
  {
    job: "Sight: garbage of canSee for their pairs",
    most: 1,
    unit: " kB",
    run: () => garbage(askingPairs(new Server(SIDE, "head"))),
  },
  {
    job: "Sight: garbage of 24 polygons",
    most: 1,
    unit: " kB",
    run() {
      const { places, look } = openSchool();
      return garbage(() => places.forEach((_, i) => look(i)));
    },
  },
];
