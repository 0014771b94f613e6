import { BOX, BoxTree } from "../../geometry/box-tree.ts";
import { grow } from "../../grow.ts";
import type { Model } from "../../model.ts";
import { MATERIAL, readMaterial } from "../../render/materials.ts";
import { Table } from "../gpu/table.ts";
import { FAR } from "../shaders/rays.ts";
import { writeRow, writeTree } from "./write-tree.ts";

/**
 * Texels of a receiver: the rows that give a point's height, x and z; then half-width, half-depth,
 * allowance and area; then its colour and entity.
 */
export const RECEIVER = 5;

/** A tree over the receivers, and the receivers. */
export class ReceiverTable {
  readonly table: Table = new Table("receivers");
  /** The numbers of nodes, of bounded receivers and of all. */
  readonly counts: Float32Array = new Float32Array(4);
  /** By a receiver's index in the scene: its index here. */
  places: Uint32Array = new Uint32Array(0);
  private readonly tree = new BoxTree();
  private boxes: Float64Array = new Float64Array(0);
  private readonly material = new Float32Array(MATERIAL);

  fill({ scene, stores }: Model, centre: Float64Array): void {
    const { table, tree, material } = this, { endlessReceivers } = scene;
    const receivers = [
      ...scene.receivers.filter(({ area }) => area < Infinity),
      ...endlessReceivers,
    ];
    const receiverCount = receivers.length, bounded = receiverCount - endlessReceivers.length;
    const boxes = this.boxes = grow(this.boxes, BOX * bounded);
    for (let index = 0; index < bounded; index++) {
      const { origin, axisX, axisZ, halfWidth, halfDepth, allowance } = receivers[index];
      for (let i = 0; i < 3; i++) {
        const half = Math.abs(axisX[i]) * halfWidth + Math.abs(axisZ[i]) * halfDepth +
          4 * allowance;
        boxes[BOX * index + i] = origin[i] - half;
        boxes[BOX * index + 3 + i] = origin[i] + half;
      }
    }
    tree.build(boxes, bounded);
    table.clear();
    writeTree(table, tree, centre);
    this.counts[0] = tree.nodeCount;
    this.counts[1] = bounded;
    this.counts[2] = receiverCount;

    this.places = grow(this.places, receiverCount);
    for (let place = 0; place < receiverCount; place++) {
      const receiver = receivers[place < bounded ? tree.items[place] : place];
      const { origin, halfWidth, halfDepth, allowance, area, entity } = receiver;
      this.places[receiver.index] = place;
      writeRow(table, receiver.normal, 0, origin, 0, centre);
      writeRow(table, receiver.toX, 0, origin, 0, centre);
      writeRow(table, receiver.toZ, 0, origin, 0, centre);
      table.push(
        Math.min(halfWidth, FAR),
        Math.min(halfDepth, FAR),
        allowance,
        Math.min(area, FAR),
      );
      readMaterial(material, 0, stores.Material, entity);
      table.push(material[0], material[1], material[2], entity);
    }
  }
}
