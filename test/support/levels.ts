// Random levels, each with three.js's answer for it.
import * as THREE from "three";

/** Rows of digits and dots as `addBlocks`'s arguments. */
export const cellsOf = (...rows) => [
  rows.map((row) => [...row].map((cell) => Number(cell) || 0)),
  rows[0].length,
  rows.length,
];

export function randomCells(random, columns, rows, heights, share = 0.3) {
  const pick = () => random() < share ? heights[Math.floor(random(0, heights.length))] : 0;
  return Array.from({ length: rows }, () => Array.from({ length: columns }, pick));
}

/** A concave polygon round the origin, of either winding. */
export function randomStar(random, count, radius) {
  const turn = random() < 0.5 ? 1 : -1;
  return Array.from({ length: count }, (_, i) => {
    const angle = turn * 2 * Math.PI * (i + random(0, 0.8)) / count, far = radius * random(0.3, 1);
    return [far * Math.cos(angle), far * Math.sin(angle)];
  });
}

function nearestOf(ray, parts, intersect) {
  const hits = parts.map((part) => intersect(part, new THREE.Vector3())).filter(Boolean);
  return hits.length > 0 ? Math.min(...hits.map((hit) => hit.distanceTo(ray.origin))) : null;
}

function blocksOracle(cells, { width, height, depth }) {
  const boxes = cells.flatMap((row, z) =>
    row.flatMap((cell, x) =>
      cell === 0 ? [] : new THREE.Box3(
        new THREE.Vector3(x * width, 0, z * depth),
        new THREE.Vector3((x + 1) * width, cell * height, (z + 1) * depth),
      )
    )
  );
  const contains = (point) => boxes.some((box) => box.containsPoint(point));
  const distance = (ray) =>
    contains(ray.origin) ? 0 : nearestOf(ray, boxes, (box, out) => ray.intersectBox(box, out));
  return { size: 1, contains, distance };
}

function wallOracle(points, { height, closed }) {
  const corner = (i, y) => new THREE.Vector3(points[i][0], y, points[i][1]);
  const sides = points.slice(closed ? 0 : 1).flatMap((_, i) => {
    const next = (i + 1) % points.length;
    return [
      [corner(i, 0), corner(next, 0), corner(next, height)],
      [corner(i, 0), corner(next, height), corner(i, height)],
    ];
  });
  const plan = points.map(([x, z]) => new THREE.Vector2(x, z));
  const fill = closed ? THREE.ShapeUtils.triangulateShape(plan, []) : [];
  const lid = (y) => fill.map((corners) => corners.map((i) => corner(i, y)));
  const faces = [...sides, ...lid(0), ...lid(height)];
  const contains = (point) =>
    point.y > 0 && point.y < height &&
    lid(0).some((corners) => THREE.Triangle.containsPoint(point, ...corners));
  const distance = (ray) =>
    contains(ray.origin)
      ? 0
      : nearestOf(ray, faces, (corners, out) => ray.intersectTriangle(...corners, false, out));
  return { size: 1, contains, distance };
}

const path = (closed) => (random, shadows) => {
  const points = randomStar(random, 11, 5).map(([x, z]) => [x + 4, z + 4]);
  const Wall = { id: shadows.addPath(points), height: Math.fround(random(0.5, 3)), closed };
  return [{ Wall }, wallOracle(points, Wall)];
};

/** By name: a level that lies within about 0 to 8 along x and z, as its spec and its oracle. */
export const LEVELS = {
  Blocks(random, shadows) {
    const cells = randomCells(random, 8, 7, [0.5, 1, 1, 2.5]);
    const [width, height, depth] = [0, 0, 0].map(() => Math.fround(random(0.7, 1.3)));
    const Blocks = { id: shadows.addBlocks(cells, 8, 7), width, height, depth };
    return [{ Blocks }, blocksOracle(cells, Blocks)];
  },
  "an open Wall": path(false),
  "a closed Wall": path(true),
};
