// What the game needs of its Tiled map.
import map from "./assets/castle.json" with { type: "json" };

export interface Point {
  x: number;
  y: number;
}

/** An object of the map. A guard is a polygon: his round. */
export interface Thing extends Point {
  type: string;
  name: string;
  width: number;
  height: number;
  polygon?: Point[];
}

interface Tileset {
  firstgid: number;
  columns: number;
  tileheight: number;
  tiles: { id: number; properties: { name: string; value: number | boolean }[] }[];
}

export const { width: COLUMNS, height: ROWS, tilewidth: TILE } = map;

const layer = (name: string) => map.layers.find((layer) => layer.name === name)!;
export const tilesOf = (name: string): number[] => layer(name).data!;
export const things: Thing[] = layer("things").objects!;

export function tilesetOf(gid: number): Tileset {
  return map.tilesets.filter(({ firstgid }) => firstgid <= gid).at(-1)!;
}

/** A custom property of a tile as a number, and 0 if it has none. */
export function propertyOf(gid: number, property: string): number {
  if (gid === 0) return 0;
  const { firstgid, tiles } = tilesetOf(gid);
  const tile = tiles.find(({ id }) => id === gid - firstgid);
  return Number(tile?.properties.find(({ name }) => name === property)?.value ?? 0);
}
