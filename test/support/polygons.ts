/** Whether any of the triangles holds the point. */
export function covers({ positions: p, indices }, x, z) {
  const side = (a, b) => (p[b] - p[a]) * (z - p[a + 1]) - (p[b + 1] - p[a + 1]) * (x - p[a]);
  for (let i = 0; i < indices.length; i += 3) {
    const a = 2 * indices[i], b = 2 * indices[i + 1], c = 2 * indices[i + 2];
    const ab = side(a, b), bc = side(b, c), ca = side(c, a);
    if ((ab >= 0 && bc >= 0 && ca >= 0) || (ab <= 0 && bc <= 0 && ca <= 0)) return true;
  }
  return false;
}

export function boundsOf({ positions, indices }) {
  const box = { minX: Infinity, maxX: -Infinity, minZ: Infinity, maxZ: -Infinity };
  for (const i of indices) {
    box.minX = Math.min(box.minX, positions[2 * i]);
    box.maxX = Math.max(box.maxX, positions[2 * i]);
    box.minZ = Math.min(box.minZ, positions[2 * i + 1]);
    box.maxZ = Math.max(box.maxZ, positions[2 * i + 1]);
  }
  return box;
}

/** The area of the triangles' union, from the exact length that they cover of many lines. */
export function unionArea(triangles, lines = 600) {
  const { positions: p, indices } = triangles, { minZ, maxZ } = boundsOf(triangles);
  let area = 0;
  for (let line = 0; line < lines && indices.length > 0; line++) {
    const z = minZ + (maxZ - minZ) * (line + 0.5) / lines, spans = [];
    for (let i = 0; i < indices.length; i += 3) {
      const xs = [];
      for (let k = 0; k < 3; k++) {
        const a = 2 * indices[i + k], b = 2 * indices[i + (k + 1) % 3];
        if (p[a + 1] < z === p[b + 1] < z) continue;
        xs.push(p[a] + (p[b] - p[a]) * (z - p[a + 1]) / (p[b + 1] - p[a + 1]));
      }
      if (xs.length > 0) spans.push([Math.min(...xs), Math.max(...xs)]);
    }
    let end = -Infinity;
    for (const [from, to] of spans.sort((a, b) => a[0] - b[0])) {
      area += Math.max(0, to - Math.max(from, end)) * (maxZ - minZ) / lines;
      end = Math.max(end, to);
    }
  }
  return area;
}
