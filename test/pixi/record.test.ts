import { describe, expect, it } from "vitest";
import { Block } from "../../src/pixi/gpu/block.ts";
import { defineRecord, type Texels } from "../../src/pixi/gpu/record.ts";
import { toWgsl } from "../../src/pixi/gpu/wgsl.ts";

const LAMP = defineRecord("Lamp", {
  position: "vec3",
  uv: "vec2",
  colour: "vec4",
  radius: "float",
  kind: "int",
  isCarried: "bool",
});

/** Moves to a new array whenever it grows. */
class GrowingTable implements Texels {
  data = new Float32Array(0);

  extend(texels: number): number {
    const at = this.data.length;
    this.data = Float32Array.of(...this.data, ...new Array(4 * texels).fill(0));
    return at;
  }
}

describe("a record", () => {
  it("packs each field into the first texel that has room", () => {
    expect(LAMP.texels).toBe(3);
    expect(LAMP.offsets).toEqual({
      position: 0,
      radius: 3,
      uv: 4,
      kind: 6,
      isCarried: 7,
      colour: 8,
    });
  });

  it("is written there, with zeros where nothing is set, while its table grows", () => {
    const table = new GrowingTable(), lamp = LAMP.writer(table);
    table.extend(1);
    table.data.fill(9);
    expect(lamp.add()).toBe(1);
    lamp.position(1, 2, 3).uv(4, 5).colour(6, 7, 8, 10).radius(0.5).kind(-11).isCarried(true);
    expect(lamp.add()).toBe(4);
    lamp.kind(12);
    expect([...table.data.subarray(4, 16)]).toEqual([1, 2, 3, 0.5, 4, 5, -11, 1, 6, 7, 8, 10]);
    expect([...table.data.subarray(16)]).toEqual([0, 0, 0, 0, 0, 0, 12, 0, 0, 0, 0, 0]);

    lamp.moveTo(1);
    lamp.isCarried(false).radius(2);
    expect([...table.data.subarray(0, 12)]).toEqual([9, 9, 9, 9, 1, 2, 3, 2, 4, 5, -11, 0]);
  });

  it("finds no old numbers in a block that is used again", () => {
    const block = new Block(), lamp = LAMP.writer(block);
    lamp.add();
    lamp.position(1, 2, 3).colour(6, 7, 8, 10);
    block.clear();
    lamp.add();
    expect([...block.data.subarray(0, 12)]).toEqual(new Array(12).fill(0));
  });

  it("is read from the same places by its shader text", () => {
    const reader = "vec4 lamps(int address) { return vec4(0.0); }";
    const wgsl = toWgsl(reader + LAMP.struct + LAMP.loader("lamps"));
    expect(wgsl).toContain(
      "struct Lamp { position: vec3f, uv: vec2f, colour: vec4f, radius: f32, kind: i32, isCarried: bool }",
    );
    expect(wgsl).toContain(
      "Lamp(texel0.xyz, texel1.xy, texel2.xyzw, texel0.w, i32(texel1.z), texel1.w != 0.0)",
    );
    expect(wgsl).toContain(
      "unpackLamp(lamps(address + 0), lamps(address + 1), lamps(address + 2))",
    );
  });
});
