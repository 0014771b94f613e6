/**
 * Sight as a tile game's programmer would write it: a spatial hash, and a walk through the cells
 * that knows no heights, bodies or fields of view. A tile is 1 across.
 */
export class FlatSight {
  readonly x: Float32Array;
  readonly z: Float32Array;
  /** What `visibleFrom` found. */
  readonly seen: Uint32Array;
  private readonly cells: Uint8Array;
  private readonly side: number;
  private readonly range: number;
  /** The hash: a chain of actors for each square that is as wide as the range. */
  private readonly squares: number;
  private readonly firsts: Int32Array;
  private readonly nexts: Int32Array;

  constructor(cells: Uint8Array, side: number, actors: number, range: number) {
    this.x = new Float32Array(actors);
    this.z = new Float32Array(actors);
    this.seen = new Uint32Array(actors);
    this.cells = cells;
    this.side = side;
    this.range = range;
    this.squares = Math.ceil(side / range);
    this.firsts = new Int32Array(this.squares ** 2);
    this.nexts = new Int32Array(actors);
  }

  rehash(): void {
    const { x, z, range, squares, firsts, nexts } = this;
    firsts.fill(-1);
    for (let actor = 0; actor < x.length; actor++) {
      const square = (z[actor] / range | 0) * squares + (x[actor] / range | 0);
      nexts[actor] = firsts[square];
      firsts[square] = actor;
    }
  }

  /** Returns how many it has written to `seen`. */
  visibleFrom(eye: number): number {
    const { x, z, range, squares, firsts, nexts, seen } = this, eyeX = x[eye], eyeZ = z[eye];
    const left = Math.max(0, (eyeX / range | 0) - 1), back = Math.max(0, (eyeZ / range | 0) - 1);
    const right = Math.min(squares, (eyeX / range | 0) + 2);
    const front = Math.min(squares, (eyeZ / range | 0) + 2);
    let count = 0;
    for (let row = back; row < front; row++) {
      for (let column = left; column < right; column++) {
        for (let other = firsts[row * squares + column]; other >= 0; other = nexts[other]) {
          const dx = x[other] - eyeX, dz = z[other] - eyeZ;
          if (other === eye || dx * dx + dz * dz > range * range) continue;
          if (this.isClear(eye, other)) seen[count++] = other;
        }
      }
    }
    return count;
  }

  isClear(eye: number, target: number): boolean {
    const { x, z, cells, side } = this, dx = x[target] - x[eye], dz = z[target] - z[eye];
    const column = x[eye] | 0, row = z[eye] | 0, perX = 1 / Math.abs(dx), perZ = 1 / Math.abs(dz);
    const stepX = dx < 0 ? -1 : 1, stepZ = dz < 0 ? -side : side;
    let nextX = (dx < 0 ? x[eye] - column : column + 1 - x[eye]) * perX;
    let nextZ = (dz < 0 ? z[eye] - row : row + 1 - z[eye]) * perZ;
    let cell = row * side + column;
    let left = Math.abs((x[target] | 0) - column) + Math.abs((z[target] | 0) - row);
    for (; left > 0; left--) {
      if (nextX < nextZ) {
        nextX += perX;
        cell += stepX;
      } else {
        nextZ += perZ;
        cell += stepZ;
      }
      if (cells[cell] !== 0) return false;
    }
    return true;
  }
}
