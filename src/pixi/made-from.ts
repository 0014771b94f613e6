/** The versions, sizes or options that something was last made from. */
export class MadeFrom {
  private readonly last = new Float64Array(4).fill(NaN);

  /** Whether any of them differs from the last call's. */
  takeChange(a: number, b = 0, c = 0, d = 0): boolean {
    const { last } = this;
    if (a === last[0] && b === last[1] && c === last[2] && d === last[3]) return false;
    last[0] = a;
    last[1] = b;
    last[2] = c;
    last[3] = d;
    return true;
  }
}
