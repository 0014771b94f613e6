import { vec3 } from "gl-matrix";
import {
  checkColour,
  checkGrid,
  checkKeys,
  checkNumber,
  complaint,
  FRACTION,
  wholeFrom,
} from "../checks.ts";
import { type Vector, vector } from "../geometry/vector.ts";
import { type Model, modelOf } from "../model.ts";
import type { ShadowPlugin } from "../plugin-types.ts";
import { Contribution } from "../queries/light-meter.ts";
import type { Receiver } from "../scene/receiver.ts";
import type { Camera } from "./camera.ts";
import { AMBIENT, DIFFUSE, MATERIAL, readMaterial, SHININESS, SPECULAR } from "./materials.ts";

/** What `renderImage` takes. Colours run from 0 to 1. */
export interface RenderOptions {
  /** Only its `ray` is used, so a camera with shifted rays renders one strip of a picture. */
  camera: Pick<Camera, "ray">;
  /** In pixels. */
  width: number;
  height: number;
  /** What a receiver keeps in shadow: a number, `[r, g, b]` or `"#202040"`. Default: 0.5. */
  ambient?: number | Vector | string;
  /** How much of a blocked light's diffuse term a caster keeps. Default: 0. */
  shadowDiffuse?: number;
  /** `[r, g, b]` where a ray meets nothing. Default: black. */
  background?: Vector;
  /** Each pixel is the mean of `samples` × `samples` rays. Default: 1. */
  samples?: number;
}

const KEYS = ["camera", "width", "height", "ambient", "shadowDiffuse", "background", "samples"];
const MOST_SAMPLES = 64;

/** Ray-casts the last frame with no GPU. Returns RGBA bytes, top row first, with no gamma. */
export function renderImage(
  shadows: ShadowPlugin,
  options: RenderOptions,
): Uint8ClampedArray<ArrayBuffer> {
  const model = modelOf("renderImage: shadows", shadows);
  checkKeys("renderImage: options", options, KEYS);
  const {
    camera,
    width,
    height,
    ambient = 0.5,
    shadowDiffuse = 0,
    background = [0, 0, 0],
    samples = 1,
  } = options;
  if (typeof camera?.ray !== "function") {
    throw new TypeError(complaint("renderImage: camera", "a camera", camera));
  }
  checkNumber("renderImage: samples", samples, wholeFrom(1, MOST_SAMPLES));
  const tracer = new Tracer(
    model,
    checkColour("renderImage: ambient", ambient),
    checkNumber("renderImage: shadowDiffuse", shadowDiffuse, FRACTION),
    checkColour("renderImage: background", background),
  );
  const pixels = new Uint8ClampedArray(4 * checkGrid("renderImage", { width, height }));
  const sum = vector();
  model.readers.queries.meter.bounce.startCall();
  // From the bottom up, since a call's work on bounce is bounded, and the horizon takes the most.
  for (let y = height - 1; y >= 0; y--) {
    for (let x = 0, at = 4 * width * y; x < width; x++, at += 4) {
      vec3.zero(sum);
      for (let i = 0; i < samples * samples; i++) {
        const ray = camera.ray(
          x + (i % samples + 0.5) / samples,
          y + (Math.floor(i / samples) + 0.5) / samples,
        );
        const colour = tracer.trace(ray.origin, ray.direction);
        for (let c = 0; c < 3; c++) sum[c] += Math.min(1, colour[c]);
      }
      for (let c = 0; c < 3; c++) pixels[at + c] = 255 * sum[c] / (samples * samples);
      pixels[at + 3] = 255;
    }
  }
  return pixels;
}

class Tracer {
  private readonly model: Model;
  private readonly ambient: number[];
  private readonly shadowDiffuse: number;
  private readonly background: number[];
  private readonly colour = vector();
  private readonly material = new Float32Array(MATERIAL);
  private readonly contribution = new Contribution();
  private materialOwner = 0;

  constructor(model: Model, ambient: number[], shadowDiffuse: number, background: number[]) {
    this.model = model;
    this.ambient = ambient;
    this.shadowDiffuse = shadowDiffuse;
    this.background = background;
  }

  trace(origin: Vector, direction: Vector): Vector {
    const { readers: { queries: { meter, nearest } }, scene: { casters }, stores } = this.model;
    const probe = meter.probe.reset(), { ray } = probe;
    probe.moveTo(origin[0], origin[1], origin[2]);
    ray.dx = direction[0];
    ray.dy = direction[1];
    ray.dz = direction[2];
    if (!nearest.find()) return this.background;

    const { distance, receiver, id } = nearest, entity = casters.entities[id];
    probe.moveTo(
      ray.ox + distance * ray.dx,
      ray.oy + distance * ray.dy,
      ray.oz + distance * ray.dz,
    );
    if (entity !== this.materialOwner) readMaterial(this.material, 0, stores.Material, entity);
    this.materialOwner = entity;
    if (receiver) this.shadeReceiver(receiver);
    else {
      // It is seen as it stands, and its own turned copy must not shade it.
      if (casters.shapes[id]!.hinged) probe.ownCaster = id;
      this.shadeCaster(nearest.normal, direction);
    }
    return this.colour;
  }

  private shadeReceiver(receiver: Receiver): void {
    const { meter, nearest } = this.model.readers.queries,
      { probe } = meter,
      { ray } = probe,
      { normal } = receiver;
    // A long ray's rounding can outweigh the allowance of a point near the origin.
    const off = receiver.heightAt(ray);
    probe.moveTo(ray.ox - off * normal[0], ray.oy - off * normal[1], ray.oz - off * normal[2]);
    probe.ground = receiver;
    const light = meter.measureColour(nearest.normal);
    for (let c = 0; c < 3; c++) {
      this.colour[c] = this.material[c] *
        (this.ambient[c] + (1 - this.ambient[c]) * Math.min(1, light[c]));
    }
  }

  private shadeCaster(normal: Float64Array, view: Vector): void {
    const { readers: { queries: { meter } }, scene: { lights, lightIndex } } = this.model;
    const { colour, material } = this, { ray } = meter.probe;
    const bounce = meter.bounce.measure(ray, normal);
    for (let c = 0; c < 3; c++) {
      colour[c] = material[c] * (material[AMBIENT] + material[DIFFUSE] * bounce[c]);
    }
    const { ids, count } = lightIndex.near(ray);
    for (let i = 0; i < count; i++) {
      const light = lights[ids[i]];
      meter.probe.aimAt(light);
      const length = Math.sqrt(ray.dx ** 2 + ray.dy ** 2 + ray.dz ** 2);
      const lx = ray.dx / length, ly = ray.dy / length, lz = ray.dz / length;
      const facing = normal[0] * lx + normal[1] * ly + normal[2] * lz;
      if (!(facing > 0 && meter.measure(light, this.contribution))) continue;
      const hx = lx - view[0], hy = ly - view[1], hz = lz - view[2];
      const halfway = (normal[0] * hx + normal[1] * hy + normal[2] * hz) /
        Math.sqrt(hx * hx + hy * hy + hz * hz);
      const { emission, transmittance } = this.contribution;
      const highlight = halfway > 0 ? material[SPECULAR] * halfway ** material[SHININESS] : 0;
      for (let c = 0; c < 3; c++) {
        const passed = transmittance[c], kept = passed + (1 - passed) * this.shadowDiffuse;
        const response = material[c] * material[DIFFUSE] * facing * kept + highlight * passed;
        colour[c] += light.colour[c] * emission[c] * response;
      }
    }
  }
}
