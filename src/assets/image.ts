import { checkList, checkNumber, obeys, type Rule, wholeFrom } from "../checks.ts";
import { MAX_IMAGE_SIDE } from "../constants.ts";

const BYTE: Rule = { min: 0, max: 255, wanted: "a number from 0 to 255" };

/** The picture of a `Cookie`. */
export class CookieImage {
  readonly columns: number;
  readonly rows: number;
  /** Red, green, blue and alpha, not premultiplied, top row first. */
  readonly bytes: Uint8ClampedArray;

  constructor(rgba: ArrayLike<number>, columns: number, rows: number) {
    this.columns = checkNumber("addImage: columns", columns, wholeFrom(1, MAX_IMAGE_SIDE));
    this.rows = checkNumber("addImage: rows", rows, wholeFrom(1, MAX_IMAGE_SIDE));
    const length = 4 * columns * rows;
    if (checkList("addImage: rgba", rgba).length !== length) {
      throw new RangeError(
        `addImage: rgba has ${rgba.length} values, but 4 × columns ${columns} × rows ${rows} is ${length}`,
      );
    }
    for (let i = 0; i < length; i++) {
      if (!obeys(rgba[i], BYTE)) checkNumber(`addImage: rgba[${i}]`, rgba[i], BYTE);
    }
    this.bytes = new Uint8ClampedArray(rgba);
  }
}
