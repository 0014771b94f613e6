// Runs in the browser: a Spine figure of 60 by 100 that walks, for tests and the benchmark.
import {
  AtlasAttachmentLoader,
  SkeletonJson,
  Spine,
  SpineTexture,
  TextureAtlas,
} from "@esotericsoftware/spine-pixi-v8";
import { Texture } from "pixi.js";

/** Name, parent, x, y and rotation of each bone; then its picture's length and width, and its swing. */
const BONES: [string, string, number, number, number, number, number, number][] = [
  ["torso", "root", 0, 44, 90, 36, 22, 6],
  ["head", "torso", 34, 0, 0, 22, 20, 12],
  ["arm1", "torso", 30, 8, 160, 20, 8, 45],
  ["hand1", "arm1", 18, 0, 10, 20, 7, 30],
  ["arm2", "torso", 30, -8, 200, 20, 8, -45],
  ["hand2", "arm2", 18, 0, 10, 20, 7, -30],
  ["thigh1", "root", -4, 46, -90, 26, 11, -35],
  ["shin1", "thigh1", 23, 0, -15, 24, 9, -20],
  ["foot1", "shin1", 21, 0, 90, 13, 6, 10],
  ["thigh2", "root", 4, 46, -90, 26, 11, 35],
  ["shin2", "thigh2", 23, 0, -15, 24, 9, 20],
  ["foot2", "shin2", 21, 0, 90, 13, 6, -10],
];
const CAPE_ROWS = 6;

/** An oval, and beside it a banner with a notch in its lower edge. */
function atlasOf(colour: string): TextureAtlas {
  const canvas = Object.assign(document.createElement("canvas"), { width: 128, height: 64 });
  const pen = Object.assign(canvas.getContext("2d")!, { fillStyle: colour });
  pen.ellipse(32, 18, 30, 16, 0, 0, 2 * Math.PI);
  pen.fill();
  pen.fill(new Path2D("M 72 2 h 40 v 60 l -20 -16 l -20 16 z"));
  const atlas = new TextureAtlas(
    "rig.png\nsize: 128, 64\noval\nbounds: 2, 2, 60, 32\ncape\nbounds: 72, 2, 40, 60\n",
  );
  atlas.pages[0].setTexture(SpineTexture.from(Texture.from(canvas).source));
  return atlas;
}

/** A strip that hangs from the torso, and whose lower end follows the bone "hem". */
function cape(): object {
  const uvs: number[] = [], vertices: number[] = [], triangles: number[] = [];
  for (let row = 0; row <= CAPE_ROWS; row++) {
    const down = row / CAPE_ROWS;
    for (const side of [0, 1]) {
      const x = 30 - 48 * down, y = 26 - 18 * side;
      uvs.push(side, down);
      vertices.push(2, 1, x, y, 1 - down, BONES.length + 1, x - 30, y, down);
    }
    if (row < CAPE_ROWS) triangles.push(...[0, 1, 2, 2, 1, 3].map((i) => 2 * row + i));
  }
  return { type: "mesh", uvs, vertices, triangles, hull: 4, width: 40, height: 60 };
}

function skeleton(): object {
  const swing = (by: number) => ({
    rotate: [by, -by, by].map((value, i) => ({ time: i / 2, value })),
  });
  const clip = { type: "clipping", end: "foot2", vertexCount: 4 };
  return {
    skeleton: { spine: "4.3.0" },
    bones: [
      { name: "root" },
      ...BONES.map(([name, parent, x, y, rotation]) => ({ name, parent, x, y, rotation })),
      { name: "hem", parent: "torso", x: 30 },
    ],
    slots: [
      { name: "water", bone: "root" },
      { name: "cape", bone: "torso", attachment: "cape" },
      ...BONES.map(([name]) => ({ name, bone: name, attachment: "oval" })),
    ],
    skins: [{
      name: "default",
      attachments: {
        water: { surface: { ...clip, vertices: [-99, 30, 99, 30, 99, 199, -99, 199] } },
        cape: { cape: cape() },
        ...Object.fromEntries(BONES.map(([name, , , , , width, height]) => [
          name,
          { oval: { x: width / 2 - 1, width, height } },
        ])),
      },
    }],
    animations: {
      walk: {
        bones: {
          ...Object.fromEntries(BONES.map((bone) => [bone[0], swing(bone[7])])),
          hem: swing(-25),
        },
      },
    },
  };
}

/** Returns a maker of figures that share one atlas. The attachment "surface" in "water" clips them. */
export function rigs(colour = "white"): () => Spine {
  const reader = new SkeletonJson(new AtlasAttachmentLoader(atlasOf(colour)));
  const skeletonData = reader.readSkeletonData(skeleton());
  return () => {
    const spine = new Spine({ skeletonData, autoUpdate: false });
    spine.state.setAnimation(0, "walk", true);
    return spine;
  };
}
