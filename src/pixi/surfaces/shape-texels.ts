import type { Mask } from "../../assets/mask.ts";
import type { Mesh } from "../../assets/mesh.ts";
import type { Caster } from "../../scene/caster.ts";
import type { Context } from "../context.ts";
import type { Table } from "../gpu/table.ts";

/** Adds what a shape's ray test needs: three rows that take a point into its cube, and its detail. */
export function addShapeTexels(table: Table, caster: Caster, { screen, assets }: Context): void {
  const at = table.extend(3);
  for (let row = 0; row < 3; row++) {
    screen.writeRow(table.data, at + 4 * row, caster.inverse, row, caster.pose);
  }
  const stored = caster.asset && assets.find(caster.asset as Mask | Mesh);
  table.push(caster.detail, stored?.address ?? 0, stored?.columns ?? 0, stored?.rows ?? 0);
}
