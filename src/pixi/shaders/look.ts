// What the hard and the soft `look` share. Both go through the lists that the CPU made for the quad:
// `listed` says where its half-spaces start and end in `records`, and then its shapes.

/** Defines `vec4 look(vec3 towards)`: how much of the source each sample of the pixel sees. */
export type Look = (hasFaces: boolean, shapes: string[], hasKin: boolean) => string;

// Texels of a shape's record: its bounding sphere; the rows that take a point into its cube; its
// detail and its asset's place; its kind, whether it is convex, whether it is flat, and its allowance.
// A list has one texel for each shape: its kin, and its record's address.

/** If the shapes' list starts at minus a `ShadowGrid`'s address, it is that of the point's cell. */
export const inGrid = `if (listed.z < 0.0) {
    vec4 corner = records(int(-listed.z));
    vec2 sides = records(int(-listed.z) + 1).xy;
    vec2 cell = floor(clamp((point.xz - corner.xy) * corner.z, vec2(0.0), sides - 0.5));
    listed = vec4(listed.xy, records(int(2.0 - listed.z + cell.y * sides.x + cell.x)).xy);
  }`;

/** Finds the next listed shape whose bounding sphere reaches into the beam, or gives 0. */
export const nextShape = `
int nextListed = 0;

int nextShape(vec3 axis, float reach) {
  int address = 0;
  if (nextListed < int(listed.w)) {
    for (;;) {
      vec4 entry = records(nextListed);
      vec4 ball = records(int(entry.z));
      vec3 offset = ball.xyz - point;
      float along = dot(offset, axis);
      vec3 aside = offset - max(along, 0.0) * axis;
      float width = 1.001 * ball.w + uSize.w + source.x * max(along + ball.w, 0.0) / reach + length(perX) + length(perY);
      if (dot(aside, aside) <= width * width && !isKin(entry.xy)) { address = int(entry.z); }
      nextListed++;
      if (address > 0 || nextListed >= int(listed.w)) { break; }
    }
  }
  return address;
}`;

/** Runs `tests` for each shape in the beam, with the way to the source in its cube, until `isDark`. */
export function eachShape(tests: string[], isDark: string): string {
  if (tests.length === 0) return "";
  return `
  float reach = max(length(towards), 1e-20);
  anyWillDo = true;
  nextListed = int(listed.z);
  for (;;) {
    int address = nextShape(towards / reach, reach);
    if (address > 0) {
      vec4 x = records(address + 1);
      vec4 y = records(address + 2);
      vec4 z = records(address + 3);
      vec4 detail = records(address + 4);
      vec4 traits = records(address + 5);
      vec3 o = apply(x, y, z, vec4(point, 1.0));
      vec3 middle = apply(x, y, z, vec4(towards, 0.0));
      // What touches the light lets it pass, and a flat shape hides nothing in its own plane.
      float slack = traits.w + 2.0 * lift;
      vec2 range = vec2(0.0, select(ENDLESS, 1.0 - 4.0 * slack / reach, position.w > 0.0));
      int kind = select(int(traits.x), -1, traits.z * abs(o.y) < traits.z * slack * length(y.xyz));${
    tests.join("")
  }
    }
    if (nextListed >= int(listed.w) || ${isDark}) { break; }
  }`;
}
