/** Parts of the unit disc. Numbers travel in fields, as in `Ray`, so that none is boxed. */
export class DiscFraction {
  radius = 0;
  distance = 0;
  fraction = 0;

  /** Finds the fraction that lies before the line x = `distance`. */
  beforeLine(): void {
    const x = Math.max(-1, Math.min(1, this.distance));
    this.fraction = 0.5 + (Math.asin(x) + x * Math.sqrt(1 - x * x)) / Math.PI;
  }

  /** Finds the fraction that a disc of `radius` covers from `distance` away. */
  underDisc(): void {
    const { radius, distance } = this;
    if (distance >= 1 + radius) this.fraction = 0;
    else if (distance <= Math.abs(1 - radius)) this.fraction = Math.min(1, radius * radius);
    else {
      // The lens is a segment of each disc, on either side of their common chord.
      const chord = (1 + (distance - radius) * (distance + radius)) / (2 * distance);
      this.distance = -chord;
      this.beforeLine();
      const own = this.fraction;
      this.distance = (chord - distance) / radius;
      this.beforeLine();
      this.fraction = own + radius * radius * this.fraction;
    }
  }
}
