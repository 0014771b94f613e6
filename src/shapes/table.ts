import { blocks } from "./blocks.ts";
import { box } from "./box.ts";
import { capsule } from "./capsule.ts";
import { cone } from "./cone.ts";
import { cutout, facingCutout } from "./cutout.ts";
import { cylinder } from "./cylinder.ts";
import { disc } from "./disc.ts";
import { panel } from "./panel.ts";
import type { Shape } from "./shape.ts";
import { sphere } from "./sphere.ts";
import { torus } from "./torus.ts";
import { triangleMesh } from "./triangle-mesh.ts";
import { triangle } from "./triangle.ts";
import { tube } from "./tube.ts";
import { closedWall, wall } from "./wall.ts";

export const SHAPES: readonly Shape[] = [
  sphere,
  cylinder,
  tube,
  cone,
  disc,
  triangle,
  box,
  capsule,
  torus,
  triangleMesh,
  cutout,
  facingCutout,
  panel,
  blocks,
  wall,
  closedWall,
];
