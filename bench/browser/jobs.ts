// Runs in the browser. Each job is two ways to draw a frame: ours, and what a game would do instead.
import { crowd } from "./crowd.ts";
import { flatDungeon, lightMapByHand, standingDungeon } from "./dungeon.ts";
import type { Side } from "./side.ts";
import { solidsInSceneView, solidsInThree } from "./solids.ts";
import {
  spheresInGraphics,
  spheresInSceneView,
  spheresInShadowLayer,
  spheresInThree,
} from "./spheres.ts";
import { redrawnEllipses, sunlitBalls } from "./sun.ts";

export interface Job {
  title: string;
  beside: string;
  ours: () => Side | Promise<Side>;
  peer: () => Side | Promise<Side>;
  /** What is timed: until the frame's JavaScript returns, or until its pixels are there. */
  until: "script" | "pixels";
  /** The least ratio of the peer's time to ours, and the one aimed for. */
  least?: number;
  aim?: number;
  /** The first half of them is the warm-up. */
  frames: number;
  /** Both draw shadows on a clear canvas, which must cover the same area. */
  sameArea?: boolean;
  /** Also counts the bytes that each side allocates in a frame. */
  garbage?: boolean;
}

const WHOLE = { until: "pixels", frames: 30 } as const;
const BY_HAND = { ...WHOLE, beside: "a hand-made light map", peer: lightMapByHand };
const WITH_PEOPLE = { ...BY_HAND, peer: () => lightMapByHand({ withPeople: true }) };

export const JOBS: Record<string, Job> = {
  demo: {
    ...WHOLE,
    title: "SceneView, five solids",
    beside: "three.js, a shadow map",
    ours: solidsInSceneView,
    peer: solidsInThree,
    least: 1,
    aim: 2,
  },
  dungeon: { ...BY_HAND, title: "ShadowLayer, 12 torches", ours: flatDungeon, least: 1.5, aim: 3 },
  half: {
    ...BY_HAND,
    title: "The same at pixelSize 2, smooth",
    ours: () => flatDungeon(0, { pixelSize: 2, smooth: true }),
    least: 3,
    aim: 5,
  },
  soft: {
    ...BY_HAND,
    title: "The same with soft torches",
    ours: () => flatDungeon(5),
    least: 0.25,
    aim: 1,
  },
  sun: {
    ...WHOLE,
    title: "ShadowLayer, 2,000 balls, a sun",
    beside: "Pixi Graphics",
    ours: sunlitBalls,
    peer: redrawnEllipses,
    least: 1.5,
    aim: 3,
  },
  wide: {
    ...WHOLE,
    title: "The same, and 100,000 off screen",
    beside: "none off screen",
    ours: () => sunlitBalls(100_000),
    peer: sunlitBalls,
  },
  standing: {
    ...WITH_PEOPLE,
    title: "LightLayer, walls and 60 sprites",
    ours: standingDungeon,
    least: 0.5,
    aim: 1.5,
  },
  "standing-half": {
    ...WITH_PEOPLE,
    title: "The same at pixelSize 2",
    ours: () => standingDungeon({ pixelSize: 2 }),
    least: 1,
  },
  spheres: {
    title: "SceneView, 2,000 moving spheres",
    beside: "three.js, a shadow map",
    ours: spheresInSceneView,
    peer: spheresInThree,
    until: "pixels",
    frames: 14,
  },
  script: {
    title: "ShadowLayer, 2,000 moving spheres",
    beside: "Pixi Graphics",
    ours: spheresInShadowLayer,
    peer: spheresInGraphics,
    until: "script",
    frames: 160,
    least: 5,
    aim: 20,
    sameArea: true,
  },
  crowd: {
    title: "LightLayer, 2,000 walking sprites",
    beside: "Pixi drawing them",
    ours: () => crowd({ walkers: 2000, attached: "all", light: "sun" }),
    peer: () => crowd({ walkers: 2000, attached: "none", light: "sun" }),
    until: "script",
    frames: 160,
    // Ours has Pixi's own work in it, and may add three times as much.
    least: 1 / 4,
    garbage: true,
  },
  far: {
    title: "200 of them, and 5,000 far away",
    beside: "those not attached",
    ours: () => crowd({ walkers: 200, farOff: 5000, attached: "all", light: "lamp" }),
    peer: () => crowd({ walkers: 200, farOff: 5000, attached: "walkers", light: "lamp" }),
    until: "script",
    frames: 160,
  },
};
