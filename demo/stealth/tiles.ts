// Draws the map's tile layers. A mesh of quads does that on WebGL and WebGPU alike.
import { Assets, type Container, Mesh, MeshGeometry, type Texture } from "pixi.js";
import { COLUMNS, ROWS, TILE, tilesetOf, tilesOf } from "./map.ts";

export function loadImage(name: string): Promise<Texture> {
  const src = new URL(`./assets/${name}.png`, import.meta.url).href;
  return Assets.load({ src, data: { scaleMode: "nearest" } });
}

/** As in Tiled, a tile that is taller than the grid reaches up from the bottom of its cell. */
function meshOf(texture: Texture, layer: string, firstRow: number, rows: number): Mesh {
  const positions: number[] = [], uvs: number[] = [], indices: number[] = [];
  tilesOf(layer).slice(firstRow * COLUMNS, (firstRow + rows) * COLUMNS).forEach((gid, cell) => {
    if (gid === 0) return;
    const { firstgid, columns, tileheight } = tilesetOf(gid), tile = gid - firstgid;
    const left = cell % COLUMNS * TILE;
    const top = (firstRow + Math.floor(cell / COLUMNS) + 1) * TILE - tileheight;
    const u = tile % columns * TILE, v = Math.floor(tile / columns) * tileheight;
    indices.push(...[0, 1, 2, 2, 1, 3].map((corner) => positions.length / 2 + corner));
    for (const [x, y] of [[0, 0], [TILE, 0], [0, tileheight], [TILE, tileheight]]) {
      positions.push(left + x, top + y);
      uvs.push((u + x) / texture.width, (v + y) / texture.height);
    }
  });
  const geometry = new MeshGeometry({
    positions: new Float32Array(positions),
    uvs: new Float32Array(uvs),
    indices: new Uint32Array(indices),
  });
  return new Mesh({ geometry, texture, zIndex: firstRow * TILE });
}

/** Each row of walls is sorted among the actors, who walk both before and behind it. */
export async function drawMap(floor: Container, standing: Container): Promise<void> {
  const [ground, walls] = await Promise.all([loadImage("ground"), loadImage("walls")]);
  floor.addChild(meshOf(ground, "ground", 0, ROWS), meshOf(ground, "details", 0, ROWS));
  for (let row = 0; row < ROWS; row++) standing.addChild(meshOf(walls, "walls", row, 1));
}
