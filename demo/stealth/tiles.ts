// Draws the map's tile layers with @pixi/tilemap.
import { settings, Tilemap } from "@pixi/tilemap";
import { Assets, type Container, type Texture } from "pixi.js";
import { COLUMNS, ROWS, TILE, tilesetOf, tilesOf } from "./map.ts";

// Its shader samples every texture that a tilemap may have, which a software GPU feels.
settings.TEXTURES_PER_TILEMAP = 1;

export function loadImage(name: string): Promise<Texture> {
  const src = new URL(`./assets/${name}.png`, import.meta.url).href;
  return Assets.load({ src, data: { scaleMode: "nearest" } });
}

/** As in Tiled, a tile that is taller than the grid reaches up from the bottom of its cell. */
function drawRow(tilemap: Tilemap, layer: string, row: number): void {
  tilesOf(layer).slice(row * COLUMNS, (row + 1) * COLUMNS).forEach((gid, column) => {
    if (gid === 0) return;
    const { firstgid, columns, tileheight } = tilesetOf(gid);
    tilemap.tile(0, column * TILE, (row + 1) * TILE - tileheight, {
      u: (gid - firstgid) % columns * TILE,
      v: Math.floor((gid - firstgid) / columns) * tileheight,
      tileWidth: TILE,
      tileHeight: tileheight,
    });
  });
}

/** Each row of walls is sorted among the actors, who walk both before and behind it. */
export async function drawMap(floor: Container, standing: Container): Promise<void> {
  const [ground, walls] = await Promise.all([loadImage("ground"), loadImage("walls")]);
  const flat = floor.addChild(new Tilemap(ground.source));
  for (let row = 0; row < ROWS; row++) {
    drawRow(flat, "ground", row);
    drawRow(flat, "details", row);
    const upright = standing.addChild(new Tilemap(walls.source));
    upright.zIndex = row * TILE;
    drawRow(upright, "walls", row);
  }
}
