import type { Light } from "../../scene/light.ts";
import { ALL_ROUND } from "../../scene/source.ts";
import type { Context } from "../context.ts";
import { Block } from "../gpu/block.ts";
import type { Table } from "../gpu/table.ts";
import { LIGHT } from "../shaders/light.ts";
import type { ShownLight } from "./shown-light.ts";

/** The least range in a shader, whose reciprocal's square float32 still holds. */
const LEAST_RANGE = 1e-15;
/** Its multiples spread evenly between 0 and 1, however many are taken. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** The table `lights`, which is written in every frame: colours and cookies change without any shadow. */
export class LightRecords {
  private readonly context: Context;
  private readonly table: Table;
  private readonly block = new Block();
  private readonly record = LIGHT.writer(this.block);

  constructor(context: Context) {
    this.context = context;
    this.table = context.device.createTable("lights in view", "lights");
  }

  write(lights: readonly ShownLight[]): void {
    const { block, record } = this;
    block.clear();
    for (const light of lights) {
      while (block.length <= light.address) record.add();
      record.moveTo(light.address);
      this.writeSource(light);
      this.writeShadows(light);
      if (light.source.isEye) record.colour(1, 1, 1).isEye(true);
      else this.writeEmission(light.source);
    }
    this.table.assign(block);
  }

  private writeSource({ source, position: p, allowance, address }: ShownLight): void {
    const { centre } = this.context.screen, { axis, cosAngle } = source, w = p[3];
    const dither = (0.5 + address / LIGHT.texels * GOLDEN_RATIO) % 1 - 0.5;
    this.record.position(p[0] - w * centre[0], p[1] - w * centre[1], p[2] - w * centre[2], w)
      .perRange(1 / Math.max(source.range, LEAST_RANGE)).radius(source.radius).allowance(allowance)
      .isCarried(source.carried).axis(axis[0], axis[1], axis[2])
      .cosAngle(cosAngle > -1 ? cosAngle : ALL_ROUND).dither(dither);
  }

  private writeShadows(light: ShownLight): void {
    const { mask } = light;
    this.record.maskSides(mask.left, mask.top, mask.right, mask.bottom)
      .maskShift(light.maskShiftX, light.maskShiftY).isBuried(light.isBuried)
      .faceGrid(light.faces.address).shapeGrid(light.shapes.address).glassGrid(light.glass.address);
  }

  private writeEmission(light: Light): void {
    const { record, context } = this, { colour, intensity, cookie } = light;
    const inner = light.inner / light.range, isEven = Math.fround(inner) >= 1;
    record.colour(colour[0] * intensity, colour[1] * intensity, colour[2] * intensity);
    record.softCone(light.angle, light.feather);
    if (!isEven) record.inner(inner).power(light.power);
    if (!cookie) return;
    const { address, columns, rows } = context.assets.find(cookie.image);
    const { toImage: m, repeats } = cookie, [x, y, z] = context.screen.centre;
    const u = m[0] * x + m[1] * y + m[2] * z + m[3], v = m[4] * x + m[5] * y + m[6] * z + m[7];
    record.cookie(address, columns, rows).toCookieU(m[0], m[1], m[2], repeats ? u % 1 : u)
      .toCookieV(m[4], m[5], m[6], repeats ? v % 1 : v);
  }
}
