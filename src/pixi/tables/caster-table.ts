import { POSE } from "../../geometry/pose.ts";
import { BOX, BoxTree } from "../../geometry/box-tree.ts";
import { IdList } from "../../id-list.ts";
import { grow } from "../../grow.ts";
import type { Model } from "../../model.ts";
import { MATERIAL, readMaterial } from "../../render/materials.ts";
import { Caster, INSIDE } from "../../scene/caster.ts";
import { type Casters, HINGE } from "../../scene/casters.ts";
import type { Light } from "../../scene/light.ts";
import type { Scene } from "../../scene/scene.ts";
import { SHAPES } from "../../shapes/table.ts";
import { Table } from "../gpu/table.ts";
import { RAY_TESTS } from "../shaders/shapes.ts";
import type { AssetTable } from "./asset-table.ts";
import { writeRow, writeTree } from "./write-tree.ts";

/**
 * Texels of a caster: the three rows that take a point into its cube; the cube's half-sizes and its
 * kind; its detail and its asset's place; its traits, its hinge's address and its allowance; and two
 * of its material.
 */
export const CASTER = 8;

// Traits.
export const SOLID = 1;
export const CONVEX = 2;
export const PANEL = 4;

/** The shapes' ray tests. A caster's kind is its index here. */
export const KINDS: readonly string[] = /* @__PURE__ */ kindsOf(SHAPES);

/** Half an endless side. Times the largest reciprocal in a shader, it still fits a float32. */
const ENDLESS_SIDE = 1e15;

/** The scene's tree and everything in it, for rays on the GPU. Hinges and lights' solids follow. */
export class CasterTable {
  readonly table: Table = new Table("casters");
  /** The numbers of nodes, of bounded casters and of all. The fourth is `LightTable`'s. */
  readonly counts: Float32Array = new Float32Array(4);
  private readonly assets: AssetTable;
  private readonly caster = new Caster();
  private readonly kinds = new Map(
    SHAPES.map((shape) => [shape, KINDS.indexOf(RAY_TESTS[shape.name])]),
  );
  private readonly tree = new BoxTree();
  private readonly bounded = new IdList();
  private boxes: Float64Array = new Float64Array(0);
  private hinged: Uint32Array = new Uint32Array(0);

  constructor(assets: AssetTable) {
    this.assets = assets;
  }

  fill(model: Model, centre: Float64Array): void {
    const { table, counts } = this, { casters, endlessReceivers } = model.scene, { tree } = this;
    const { count, shapes } = casters, bounded = this.bounded.clear();
    const boxes = this.boxes = grow(this.boxes, BOX * casters.idLimit);
    for (let id = 0; id < casters.idLimit; id++) {
      if (casters.writeBox(id, boxes, BOX * id)) bounded.push(id);
    }
    const boundedCount = bounded.count;
    tree.build(boxes, boundedCount, bounded.ids);
    table.clear();
    writeTree(table, tree, centre);
    counts[0] = tree.nodeCount;
    counts[1] = boundedCount;
    counts[2] = count;

    const firstHinge = table.length + CASTER * count,
      hinged = this.hinged = grow(this.hinged, count);
    let hingeCount = 0;
    for (let place = 0; place < count; place++) {
      const slot = place < boundedCount
        ? tree.items[place]
        : endlessReceivers[place - boundedCount].panel;
      const turns = shapes[slot]!.hinged;
      this.add(model, slot, centre, turns ? firstHinge + 3 * hingeCount : 0);
      if (turns) hinged[hingeCount++] = slot;
    }
    for (let i = 0; i < hingeCount; i++) this.addHinge(casters, hinged[i], centre);
  }

  /** Adds a texel for each solid that holds the light. */
  addHoldersOf(light: Light, scene: Scene): void {
    const { caster } = this, { items, itemCount } = this.tree;
    for (let place = 0; place < itemCount; place++) {
      caster.load(scene.casters, items[place]);
      if (caster.locate(light) === INSIDE) this.table.push(place, 0, 0, 0);
    }
  }

  /** Its point, its axis, and the sheet's normal: the cube's x times its z, as in `turnToFace`. */
  private addHinge({ hinges, poses: p }: Casters, posed: number, centre: Float64Array): void {
    const { table } = this, at = HINGE * posed, x = POSE * posed, z = x + 6;
    table.push(hinges[at] - centre[0], hinges[at + 1] - centre[1], hinges[at + 2] - centre[2], 0);
    table.push(hinges[at + 3], hinges[at + 4], hinges[at + 5], 0);
    table.push(
      p[x + 1] * p[z + 2] - p[x + 2] * p[z + 1],
      p[x + 2] * p[z] - p[x] * p[z + 2],
      p[x] * p[z + 1] - p[x + 1] * p[z],
      0,
    );
  }

  private add({ scene, stores }: Model, slot: number, centre: Float64Array, hinge: number): void {
    const { table, caster } = this, { casters } = scene;
    caster.load(casters, slot);
    for (let row = 0; row < 9; row += 3) {
      writeRow(table, caster.inverse, row, caster.pose, 9, centre);
    }
    const { shape, asset } = caster, kind = this.kinds.get(shape) ?? -1;
    const receiver = casters.receiverOf(slot);
    if (receiver) {
      const { halfWidth, halfDepth, allowance } = receiver;
      const x = halfWidth < Infinity ? 1 : ENDLESS_SIDE,
        z = halfDepth < Infinity ? 1 : ENDLESS_SIDE;
      table.push(x, 0, z, kind);
      table.push(x, z, 0, 0);
      table.push(CONVEX | PANEL, 0, allowance, 0);
    } else {
      const stored = asset && this.assets.find(asset);
      table.push(1, 1, 1, kind);
      table.push(caster.detail, stored?.address ?? 0, stored?.columns ?? 0, stored?.rows ?? 0);
      table.push(
        (shape.solid ? SOLID : 0) | (shape.convex ? CONVEX : 0),
        hinge,
        caster.allowance,
        0,
      );
    }
    const at = table.extend(Math.ceil(MATERIAL / 4));
    readMaterial(table.data, at, stores.Material, casters.entities[slot]);
  }
}

function kindsOf(shapes: typeof SHAPES): string[] {
  return [...new Set(shapes.flatMap((shape) => RAY_TESTS[shape.name] ?? []))];
}
