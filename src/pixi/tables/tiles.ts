import { grow } from "../../grow.ts";
import type { Scene } from "../../scene/scene.ts";
import { Table } from "../gpu/table.ts";
import { Rectangle } from "../rectangle.ts";
import type { Screen } from "../screen.ts";

/** In pixels. */
const TILE = 16;

/** Rectangles that hold every caster on screen and never overlap. No ray is cast outside them. */
export class Tiles {
  readonly table: Table = new Table("tiles");
  private touched: Uint8Array = new Uint8Array(0);
  private readonly bounds = new Rectangle();

  fill(scene: Scene, screen: Screen): void {
    const { table, bounds } = this, { whole } = screen;
    const columns = Math.ceil(whole.right / TILE), rows = Math.ceil(whole.bottom / TILE);
    const touched = this.touched = grow(this.touched, columns * rows).fill(0);
    for (let slot = 0; slot < scene.casters.idLimit; slot++) {
      if (scene.casters.traits[slot] === 0 || scene.casters.receiverOf(slot)) continue;
      screen.boundCaster(bounds, scene.casters, slot);
      if (!bounds.snapInto(whole)) continue;
      const first = Math.floor(bounds.left / TILE), end = Math.ceil(bounds.right / TILE);
      for (let row = Math.floor(bounds.top / TILE); row * TILE < bounds.bottom; row++) {
        for (let column = first; column < end; column++) touched[row * columns + column] = 1;
      }
    }
    table.clear();
    for (let row = 0; row < rows; row++) {
      for (let end = 0; end < columns; end++) {
        const first = end;
        while (end < columns && touched[row * columns + end]) end++;
        if (end > first) table.push(first * TILE, row * TILE, end * TILE, (row + 1) * TILE);
      }
    }
  }
}
