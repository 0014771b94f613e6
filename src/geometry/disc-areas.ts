/** The share of the unit disc that lies before the line x = `edge`. */
export function shareBefore(edge: number): number {
  const x = Math.max(-1, Math.min(1, edge));
  return 0.5 + (Math.asin(x) + x * Math.sqrt(1 - x * x)) / Math.PI;
}

/** The share of the unit disc that a disc of `radius` covers from `distance` away. */
export function shareCovered(radius: number, distance: number): number {
  if (distance >= 1 + radius) return 0;
  if (distance <= Math.abs(1 - radius)) return Math.min(1, radius * radius);
  // The lens is a segment of each disc, on either side of their common chord.
  const chord = (1 + (distance - radius) * (distance + radius)) / (2 * distance);
  return shareBefore(-chord) + radius * radius * shareBefore((chord - distance) / radius);
}

/** x, y pairs spread evenly over the unit disc: Vogel's sunflower, turned by the golden angle. */
export function sunflower(count: number): Float64Array {
  const points = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    const radius = Math.sqrt((i + 0.5) / count), angle = i * Math.PI * (3 - Math.sqrt(5));
    points[2 * i] = radius * Math.cos(angle);
    points[2 * i + 1] = radius * Math.sin(angle);
  }
  return points;
}
