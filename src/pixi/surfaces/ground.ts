import type { RecordWriter } from "../gpu/record.ts";
import { Rectangle } from "../rectangle.ts";
import type { GROUND_PLANE } from "../shaders/grounds.ts";
import { createBox, includeBox } from "./boxes.ts";
import type { ShownReceiver } from "./shown-receiver.ts";

/** Receivers that lie in one plane and look alike. Light treats them as one, so they have no seams. */
export class Ground {
  /** The receiver that stands for its plane. */
  readonly plane: ShownReceiver;
  readonly colour: readonly [number, number, number];
  /** Its number in the target `groundIds`, which no other ground in the same tiles has. */
  id = 0;
  /** Of its record in the table `grounds`. */
  address = 0;
  /** Round what the window shows of it. */
  readonly pixels: Rectangle = new Rectangle();
  readonly box: Float64Array = createBox();

  constructor(plane: ShownReceiver, material: Float32Array) {
    this.plane = plane;
    this.colour = [material[0], material[1], material[2]];
    this.pixels.setEmpty();
  }

  add(shown: ShownReceiver): void {
    includeBox(this.box, shown.writeBoxInView(createBox()));
    this.pixels.enclose(shown.pixels);
  }

  write(record: RecordWriter<typeof GROUND_PLANE>): void {
    const { map: m, normal } = this.plane;
    this.address = record.add();
    record.atCorner(m[0], m[1], m[2], m[3]).alongX(m[4], m[5], m[6], m[7])
      .alongY(m[8], m[9], m[10], m[11]).facing(normal[0], normal[1], normal[2]).id(this.id);
  }
}
