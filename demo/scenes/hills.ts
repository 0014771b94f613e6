import { rgb } from "bitecs-shadows";
import { CORAL, paint, type Point, SAND, type Scene } from "./scene.ts";

/** Of the square that holds the island, and the cells along its side. */
const HALF_WIDTH = 8;
const CELLS = 28;
const HILLS = [
  { x: -2.4, z: -1.8, height: 2.9, width: 2.1 },
  { x: 2.9, z: -2, height: 1.7, width: 1.8 },
  { x: 1.4, z: 2.8, height: 0.9, width: 2.2 },
];
/** Beach, grass and rock: the heights that each runs from and to, and its colour. */
const BANDS = [[0, 0.2, 0xffe6ae], [0.2, 2.7, 0x9ccf68], [2.7, Infinity, 0xc9c2b8]];
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** The sea is at 0. */
function heightAt(x: number, z: number): number {
  const shore = 6.4 + 0.6 * Math.sin(3 * Math.atan2(z, x));
  let y = 0.4 - 0.4 * (Math.hypot(x, z) / shore) ** 4 + 0.1 * Math.sin(1.9 * x) * Math.cos(1.7 * z);
  for (const hill of HILLS) {
    y += hill.height * Math.exp(-((Math.hypot(x - hill.x, z - hill.z) / hill.width) ** 2));
  }
  return y;
}

/** The corners of the triangles whose highest point is in a band of heights. */
function terrain(from: number, to: number): Point[] {
  const corner = (column: number, row: number): Point => {
    const [x, z] = [column, row].map((cell) => HALF_WIDTH * (2 * cell / CELLS - 1));
    return [x, heightAt(x, z), z];
  };
  const triangles: Point[][] = [];
  for (let row = 0; row < CELLS; row++) {
    for (let column = 0; column < CELLS; column++) {
      const diagonal = [corner(column, row + 1), corner(column + 1, row)];
      triangles.push([corner(column, row), ...diagonal], [
        corner(column + 1, row + 1),
        ...diagonal,
      ]);
    }
  }
  return triangles.filter((corners) => {
    const top = Math.max(...corners.map(([, y]) => y));
    return top > from && top <= to;
  }).flat();
}

export const hills: Scene = {
  title: "Hills",
  about:
    "The island is made of triangle meshes. Under a low sun its hills shade each other, and the shadows of " +
    "the trees and the balloon bend over them.",
  eye: [0, 9.5, 16],
  target: [0, 0.9, 0],
  ambient: [0.42, 0.48, 0.66],
  light: {
    start: [-6, 3.6, 2.5],
    kind: "Directional",
    Light: { ...rgb("#fff0d2"), intensity: 1.25 },
  },

  build({ spawn, addMesh, components: { Transform } }) {
    const matt = (colour: number) => ({ ...paint(colour), specular: 0 });
    spawn({ ShadowReceiver: {}, Material: paint(0x6db8dc) });
    for (const [from, to, colour] of BANDS) {
      spawn({ TriangleMesh: { id: addMesh(terrain(from, to)) }, Material: matt(colour) });
    }
    for (let i = 2; i < 18; i++) {
      const x = 1.32 * Math.sqrt(i) * Math.cos(i * GOLDEN_ANGLE);
      const z = 1.32 * Math.sqrt(i) * Math.sin(i * GOLDEN_ANGLE);
      const trunk = spawn({
        Transform: { x, y: heightAt(x, z), z },
        Cylinder: { radius: 0.08, height: 0.7 },
        Material: matt(0x8a5a3b),
      });
      const Cone = { radius: 0.36, height: 1 + i % 3 / 6 };
      spawn({ Transform: { y: 0.8 }, Cone, Material: matt(0x2f9e6b) }, trunk);
    }
    const balloon = spawn({
      Transform: { y: 4.2 },
      Sphere: { radius: 0.7 },
      Material: paint(CORAL),
    });
    const Box = { width: 0.3, height: 0.22, depth: 0.3 };
    spawn({ Transform: { y: -1 }, Box, Material: matt(SAND) }, balloon);
    return {
      move(time) {
        Transform.x[balloon] = -4 * Math.cos(0.2 * time);
        Transform.z[balloon] = 3.5 * Math.sin(0.2 * time + 1.2);
      },
    };
  },
};
