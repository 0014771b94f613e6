// Runs in the browser.
import { crowd } from "./crowd.ts";
import { flatDungeon, standingDungeon } from "./dungeon.ts";
import { lightMapByHand, lightsInLittleJs } from "./dungeon-peers.ts";
import type { Job } from "./job.ts";
import { parade } from "./parade.ts";
import { glazedDungeon, lanternDungeon, town } from "./lit-scenes.ts";
import { solidsInSceneView, solidsInThree } from "./solids.ts";
import {
  spheresInGraphics,
  spheresInSceneView,
  spheresInShadowLayer,
  spheresInThree,
} from "./spheres.ts";
import { redrawnEllipses, stretchedSprites, sunlitBalls } from "./sun.ts";
import { sunlitRuins } from "./sunset.ts";

const BY_HAND = "a hand-made light map";
const NO_HEIGHT = "Its walls have no height, and its edges are not anti-aliased.";
const NO_SPRITES = "It lights no wall's face, and its sprites cast nothing.";
const SHADOW_MAP = {
  beside: "three.js",
  differs: "It draws triangles and a shadow map. Our shapes and shadows are exact.",
};

const FLAT_DUNGEON: Record<string, Job> = {
  dungeon: {
    title: "ShadowLayer, 12 swaying torches",
    beside: BY_HAND,
    differs: NO_HEIGHT,
    ours: flatDungeon,
    peer: lightMapByHand,
    race: { least: 1.8, aim: 3 },
    tally: {},
  },
  half: {
    title: "The same at pixelSize 2, smooth",
    beside: `${BY_HAND} of that size`,
    differs: NO_HEIGHT,
    ours: () => flatDungeon(0, { pixelSize: 2, smooth: true }),
    peer: () => lightMapByHand({ resolution: 0.5 }),
    race: {},
  },
  soft: {
    title: "The same at full size, with soft torches",
    beside: BY_HAND,
    differs: "Its shadows are hard, and its walls have no height.",
    ours: () => flatDungeon(5),
    peer: lightMapByHand,
    race: { least: 0.42, aim: 1 },
  },
};

const STANDING_DUNGEON: Record<string, Job> = {
  standing: {
    title: "LightLayer, 12 swaying torches, walls and 60 sprites",
    beside: BY_HAND,
    differs: NO_SPRITES,
    ours: standingDungeon,
    peer: () => lightMapByHand({ withPeople: true }),
    race: { least: 0.47, aim: 1.5 },
    tally: { least: 0.7, aim: 1.5, mostPasses: 10, mostPrograms: 12 },
  },
  "standing-half": {
    title: "The same at pixelSize 2",
    beside: `${BY_HAND} of that size`,
    differs: NO_SPRITES,
    ours: () => standingDungeon({ look: { pixelSize: 2 } }),
    peer: () => lightMapByHand({ withPeople: true, resolution: 0.5 }),
    race: {},
  },
  playing: {
    title: "The same at full size: still torches flicker, 6 sprites walk, the view scrolls",
    beside: `${BY_HAND} that keeps its polygons`,
    differs: NO_SPRITES,
    ours: () => standingDungeon({ motion: "playing" }),
    peer: () => lightMapByHand({ withPeople: true, motion: "playing" }),
    race: { least: 0.4 },
    tally: {},
  },
  "playing-own": {
    title: "playing",
    beside: "standing",
    differs: "There every torch moves.",
    ours: () => standingDungeon({ motion: "playing" }),
    peer: standingDungeon,
    tally: { least: 1.5, aim: 5 },
  },
  resting: {
    title: "The same when nothing changes",
    beside: `${BY_HAND} that is drawn once`,
    differs: "It is told that nothing changes, and we find that out.",
    ours: () => standingDungeon({ motion: "resting" }),
    peer: () => lightMapByHand({ withPeople: true, motion: "resting" }),
    race: { least: 0.7, aim: 1 },
    tally: {},
  },
  "resting-own": {
    title: "resting",
    beside: "standing",
    differs: "There every torch moves.",
    ours: () => standingDungeon({ motion: "resting" }),
    peer: standingDungeon,
    tally: { least: 8, aim: 30 },
  },
  rival: {
    title: "standing, with soft torches",
    beside: "LittleJS's light system",
    differs: "It knows no height. It draws the walls, and its sprites are small rectangles.",
    ours: () => standingDungeon({ radius: 5 }),
    peer: lightsInLittleJs,
    race: { least: 1, aim: 2 },
    tally: {},
  },
};

const LOW_SUN = {
  beside: "the same at noon",
  differs: "Only the sun's elevation.",
  tally: { least: 1 / 5, mostUploadRatio: 5 },
};

const SUNS: Record<string, Job> = {
  sun: {
    title: "ShadowLayer, 2,000 balls under a moving sun",
    beside: "Pixi Graphics",
    differs: "Its ellipses are polygons, with no anti-aliasing, and darker where they overlap.",
    ours: sunlitBalls,
    peer: redrawnEllipses,
    race: { least: 1.87, aim: 3 },
  },
  "sun-sprites": {
    title: "The same",
    beside: "a stretched sprite for each shadow",
    differs: "Its shadows are darker where they overlap, and only balls under a sun are so simple.",
    ours: sunlitBalls,
    peer: stretchedSprites,
    race: {},
    tally: {},
  },
  wide: {
    title: "The same, and 100,000 more off screen",
    beside: "none off screen",
    differs: "Only those balls.",
    ours: () => sunlitBalls(100_000),
    peer: sunlitBalls,
    race: {},
  },
  sunset: {
    ...LOW_SUN,
    title: "LightLayer, one screen of 256² Blocks, a soft sun at 3°",
    ours: () => sunlitRuins({ side: 256, degrees: 3, radius: 0.05 }),
    peer: () => sunlitRuins({ side: 256, radius: 0.05 }),
  },
  "sunset-hard": {
    ...LOW_SUN,
    title: "LightLayer, one screen of 512² Blocks, a hard sun at 0.1°",
    ours: () => sunlitRuins({ side: 512, degrees: 0.1 }),
    peer: () => sunlitRuins({ side: 512 }),
  },
  "whole-map": {
    title: "LightLayer, all of 253² Blocks in view, a hard sun at 30°",
    beside: "all of 80²",
    differs: "Ours has ten times the cells.",
    ours: () => sunlitRuins({ side: 253, degrees: 30, showsAll: true }),
    peer: () => sunlitRuins({ side: 80, degrees: 30, showsAll: true }),
    tally: { least: 1 / 10 },
  },
};

/** A feature may make a frame this many times as long. */
function costsAtMost(times: number): Pick<Job, "race" | "tally"> {
  return { race: { least: 1 / times }, tally: { least: 1 / times } };
}

const LIGHT_FEATURES: Record<string, Job> = {
  bounce: {
    ...costsAtMost(1.5),
    title: "playing, with Bounce and a moving lantern",
    beside: "the same without Bounce",
    differs: "Only that.",
    ours: () => lanternDungeon(true),
    peer: () => lanternDungeon(false),
  },
  glass: {
    ...costsAtMost(1.5),
    title: "standing, with a cookie on each torch and 12 panes of glass",
    beside: "standing",
    differs: "It has neither, and nothing stands where the panes do.",
    ours: glazedDungeon,
    peer: standingDungeon,
  },
  clouds: {
    ...costsAtMost(1.3),
    title: "LightLayer, a town at play under a sun, with clouds that drift",
    beside: "the same without clouds",
    differs: "Only the sun's cookie.",
    ours: () => town({ clouds: true }),
    peer: () => town({}),
  },
  sky: {
    title: "The same with sky light",
    beside: "the same without",
    differs: "Only the second, very soft sun.",
    ours: () => town({ clouds: true, sky: true }),
    peer: () => town({ clouds: true }),
    race: {},
    tally: {},
  },
  "sky-bounce": {
    ...costsAtMost(2),
    title: "The same with Bounce added",
    beside: "the same without Bounce",
    differs: "Only that.",
    ours: () => town({ clouds: true, sky: true, bounce: true }),
    peer: () => town({ clouds: true, sky: true }),
  },
};

const CROWDS: Record<string, Job> = {
  script: {
    title: "ShadowLayer, 2,000 moving spheres under a lamp",
    beside: "Pixi Graphics",
    differs: "Its ellipses are polygons, with no anti-aliasing.",
    ours: spheresInShadowLayer,
    peer: spheresInGraphics,
    tally: { least: 5, aim: 20 },
    sameArea: true,
  },
  crowd: {
    title: "LightLayer, 2,000 walking, animated sprites",
    beside: "Pixi drawing them unlit",
    differs: "Ours has Pixi's own work in it.",
    ours: () => crowd({ walkers: 2000, attached: "all", light: "sun" }),
    peer: () => crowd({ walkers: 2000, attached: "none", light: "sun" }),
    tally: { least: 0.25, aim: 0.5 },
    garbage: true,
  },
  rigs: {
    title: "LightLayer, 20 walking Spine figures",
    beside: "Pixi drawing them unlit",
    differs: "Ours has Pixi's and Spine's own work in it.",
    ours: () => parade(true),
    peer: () => parade(false),
    tally: { least: 1 / 3 },
    garbage: true,
  },
  far: {
    title: "200 of them, and 5,000 still ones far away",
    beside: "those not attached",
    differs: "Only whether the far ones are attached.",
    ours: () => crowd({ walkers: 200, farOff: 5000, attached: "all", light: "lamp" }),
    peer: () => crowd({ walkers: 200, farOff: 5000, attached: "walkers", light: "lamp" }),
    tally: {},
  },
};

export const JOBS: Record<string, Job> = {
  demo: {
    ...SHADOW_MAP,
    title: "SceneView, five solids",
    ours: solidsInSceneView,
    peer: solidsInThree,
    race: { least: 0.67, aim: 2 },
    tally: {},
  },
  spheres: {
    ...SHADOW_MAP,
    title: "SceneView, 2,000 moving spheres",
    ours: spheresInSceneView,
    peer: spheresInThree,
    race: {},
  },
  ...FLAT_DUNGEON,
  ...STANDING_DUNGEON,
  ...SUNS,
  ...LIGHT_FEATURES,
  ...CROWDS,
};
