// A slow ray-tracer for the rules of light, written from the manual on top of other libraries' rays.
import { Quaternion, Vector3 } from "three";

const RINGS = 9, SPOKES = 24;
/** Points spread evenly over the unit disc, in rings of equal area. */
const DISC = Array.from({ length: RINGS * SPOKES }, (_, i) => {
  const ring = Math.floor(i / SPOKES), far = Math.sqrt((ring + 0.5) / RINGS);
  const angle = 2 * Math.PI * (i + 0.38 * ring) / SPOKES;
  return [far * Math.cos(angle), far * Math.sin(angle)];
});
/** Where a sun stands in, beyond every caster. */
const FAR = 200;

const times = (a, b) => a.map((x, i) => x * b[i]);
const turnOf = ({ qx = 0, qy = 0, qz = 0, qw = 1 }) => new Quaternion(qx, qy, qz, qw).normalize();
const placeOf = ({ x = 0, y = 0, z = 0 }) => new Vector3(x, y, z);

/** The image's colour times its alpha at (u, v) from 0 to 1, between the centres of its texels. */
function texelAt({ rgba, columns, rows }, u, v, repeats) {
  const colour = [0, 0, 0], x = u * columns - 0.5, y = v * rows - 0.5;
  const within = (i, count) =>
    repeats ? (i % count + count) % count : Math.max(0, Math.min(count - 1, i));
  for (const column of [Math.floor(x), Math.floor(x) + 1]) {
    for (const row of [Math.floor(y), Math.floor(y) + 1]) {
      const at = 4 * (within(row, rows) * columns + within(column, columns));
      const weight = (1 - Math.abs(x - column)) * (1 - Math.abs(y - row)) * rgba[at + 3] / 255;
      for (let c = 0; c < 3; c++) colour[c] += weight * rgba[at + c] / 255;
    }
  }
  return colour;
}

/** Intensity × falloff × cookie. A light is its spec, with its cookie's `image`. */
function emissionOf({ Transform, Light, Falloff, Cookie, image }, point) {
  const { type, dx, dy, dz, intensity, range = Infinity } = Light, isSun = type === 2;
  const { inner = 0, power = 2 } = Falloff ?? {}, distance = point.distanceTo(placeOf(Transform));
  const t = inner >= range ? 0 : Math.max(0, distance - inner) / (range - inner);
  const strength = intensity * (isSun ? 1 : distance > range ? 0 : (1 - t * t) ** power);
  if (!Cookie) return [strength, strength, strength];
  const local = point.clone().sub(placeOf(Transform)).applyQuaternion(turnOf(Transform).invert());
  if (isSun) local.addScaledVector(new Vector3(dx, dy, dz), -local.y / dy);
  const u = local.x / Cookie.width + 0.5, v = local.z / Cookie.depth + 0.5;
  if (!isSun && (u < 0 || u > 1 || v < 0 || v > 1)) return [0, 0, 0];
  return texelAt(image, u, v, isSun).map((part) => part * strength);
}

/**
 * A thing is an entity: the `colour` that passes it, and its `parts`. Each is an oracle, which may be
 * `structure`, and a `level`.
 */
function transmittanceOf(things, { Transform, Light }, point, radius) {
  const isSun = Light.type === 2;
  const travel = new Vector3(Light.dx, Light.dy, Light.dz).applyQuaternion(turnOf(Transform));
  const centre = isSun ? point.clone().sub(travel.setLength(FAR)) : placeOf(Transform);
  const axis = centre.clone().sub(point), size = isSun ? FAR * Math.tan(radius) : radius;
  const right = new Vector3(0.3, 1, 0.1).cross(axis).setLength(size);
  const up = right.clone().cross(axis).setLength(size);
  const present = things.map(({ colour, parts }) => ({
    colour,
    parts: parts.filter((part) => part.level || !part.contains(centre)),
  }));
  const walls = present.filter(({ colour }) => !isSun && colour.every((part) => part === 0))
    .flatMap(({ parts }) => parts.filter((part) => part.structure));
  const samples = radius === 0 ? [[0, 0]] : DISC, sum = [0, 0, 0];
  for (const [a, b] of samples) {
    const sample = centre.clone().addScaledVector(right, a).addScaledVector(up, b);
    if (radius > 0 && walls.some((wall) => wall.blocks(sample, centre))) continue;
    present.filter(({ parts }) => parts.some((part) => part.blocks(point, sample)))
      .reduce((passed, { colour }) => times(passed, colour), [1, 1, 1])
      .forEach((part, c) => sum[c] += part / samples.length);
  }
  return sum;
}

/** A light's contribution without its own colour, over its disc or from its centre. */
export function traceLight(things, light, point, radius = light.Light.radius) {
  const emission = emissionOf(light, point);
  return emission.some(Boolean)
    ? times(emission, transmittanceOf(things, light, point, radius))
    : emission;
}
