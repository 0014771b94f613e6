import { grow } from "../../grow.ts";
import type { LitPiece } from "../sprites/lit-art.ts";

/** Moves for each piece that are cheaper than sorting afresh. */
const MOVES_WORTH_TRYING = 8;

/** Sorts pieces by their owners' feet, from back to front. Between equals Pixi's order stays. */
export class ArtOrder {
  /** Indices of pieces. */
  readonly order: number[] = [];
  private keys: Float64Array = new Float64Array(0);

  /** `right` is the camera's. Last frame's order is nearly right, and mending it makes no garbage. */
  sort(pieces: readonly LitPiece[], count: number, right: Float64Array): void {
    const { order, compare } = this, keys = this.keys = grow(this.keys, count);
    for (let i = 0; i < count; i++) {
      const { position } = pieces[i].owner;
      keys[i] = right[0] * position[2] - right[2] * position[0];
    }
    if (order.length !== count) {
      order.length = count;
      for (let i = 0; i < count; i++) order[i] = i;
    }
    for (let i = 1, movesLeft = MOVES_WORTH_TRYING * count; i < count; i++) {
      const piece = order[i];
      let place = i;
      for (; place > 0 && compare(order[place - 1], piece) > 0; place--) {
        order[place] = order[place - 1];
      }
      order[place] = piece;
      movesLeft -= i - place;
      if (movesLeft < 0) return void order.sort(compare);
    }
  }

  private readonly compare = (a: number, b: number): number =>
    this.keys[a] > this.keys[b] ? 1 : this.keys[a] < this.keys[b] ? -1 : a - b;
}
