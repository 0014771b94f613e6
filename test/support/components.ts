/** The released components: each field, in order, with its default. */
export const DEFAULTS = {
  Transform: { x: 0, y: 0, z: 0, qx: 0, qy: 0, qz: 0, qw: 1, sx: 1, sy: 1, sz: 1 },
  Sphere: { radius: 0.5 },
  Cylinder: { radius: 0.5, height: 1, hollow: 0 },
  Cone: { radius: 0.5, height: 1 },
  Disc: { radius: 0.5 },
  Triangle: { ax: -0.5, ay: 0, az: 0, bx: 0.5, by: 0, bz: 0, cx: 0, cy: 1, cz: 0 },
  Box: { width: 1, height: 1, depth: 1 },
  Capsule: { radius: 0.5, height: 1 },
  Torus: { radius: 0.5, tube: 0.2 },
  TriangleMesh: { id: 0 },
  Cutout: { id: 0, width: 1, height: 1, anchorX: 0.5, anchorY: 0.5, faceLight: 0 },
  Light: {
    type: 0,
    dx: 0,
    dy: -1,
    dz: 0,
    r: 1,
    g: 1,
    b: 1,
    intensity: 1,
    range: Infinity,
    angle: Math.PI / 4,
    radius: 0,
  },
  ShadowReceiver: { width: Infinity, depth: Infinity },
  Material: { r: 0.8, g: 0.8, b: 0.8, ambient: 0.2, diffuse: 0.8, specular: 0, shininess: 32 },
  LightSensor: { threshold: 0.5, level: 0 },
  InDark: {},
};

/** The same for those that came with 0.2. */
export const LEVEL_DEFAULTS = {
  Blocks: { id: 0, width: 1, depth: 1, height: 1 },
  Wall: { id: 0, height: 1, closed: 0 },
  ShadowGroups: { bits: 0xffffffff },
  Carried: {},
  SoftCone: { feather: 0.25 },
  Eye: { dx: 1, dz: 0, angle: Math.PI, range: Infinity },
  Scenery: {},
};

/** The same for those that came with 0.3. */
export const LIGHT_DEFAULTS = {
  Translucent: { r: 0.5, g: 0.5, b: 0.5 },
  Falloff: { inner: 0, power: 2 },
  Cookie: { id: 0, width: 1, depth: 1 },
  Bounce: { r: 0.3, g: 0.3, b: 0.3, spread: 2, height: 0.5 },
  SightTarget: { y: 0 },
  Fade: { alpha: 1 },
};

export const asFloat32 = (values) =>
  Object.fromEntries(
    Object.entries(values).map((
      [name, value],
    ) => [name, name === "bits" ? value : Math.fround(value)]),
  );

/** A level square from -1 to 1. */
export const SQUARE = [[[-1, 0, -1], [1, 0, -1], [1, 0, 1], [-1, 0, 1]], [0, 1, 2, 0, 2, 3]];
