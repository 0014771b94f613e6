/** The corners of a regular polygon in the unit circle. */
export class Circle {
  readonly segments: number;
  readonly cos: Float64Array;
  readonly sin: Float64Array;

  constructor(segments: number) {
    this.segments = segments;
    const angles = Float64Array.from({ length: segments }, (_, i) => 2 * Math.PI * i / segments);
    this.cos = angles.map(Math.cos);
    this.sin = angles.map(Math.sin);
  }
}
