import { BufferAttribute, InterleavedBuffer, InterleavedBufferAttribute } from "three";
import { expect, test } from "vitest";
import { expectFloor, expectRefusal } from "../support/expectations.ts";
import { lit, sun } from "../support/world.ts";

/** A level triangle with the corners (0, 0), (1, 0) and (0, 1), among other data, as 16 bits. */
const ONE = 32767;
const PACKED = Int16Array.of(9, 0, ONE, 0, 9, 9, ONE, ONE, 0, 9, 9, 0, ONE, ONE, 9);
const positions = new InterleavedBufferAttribute(new InterleavedBuffer(PACKED, 5), 3, 1, true);

test.each([
  ["null", null],
  ["an attribute", new BufferAttribute(Uint16Array.of(2, 0, 1), 1)],
  ["an attribute of triples", new BufferAttribute(Uint16Array.of(2, 0, 1), 3)],
  ["a list", [2, 0, 1]],
])("an interleaved, quantised mesh reads right with %s for indices", (_, indices) => {
  const game = lit(sun(0, -1, 0));
  game.shadows.spawn({ TriangleMesh: { id: game.shadows.addMesh(positions, indices) } });
  expectFloor(game, { dark: [[0.9, 0.05], [0.05, 0.9]], bright: [[0.6, 0.6], [-0.1, 0.5]] });
});

test("a bad attribute is refused by name", () => {
  const { addMesh } = lit().shadows,
    attribute = (values, size) => new BufferAttribute(Float32Array.from(values), size);
  expectRefusal(() => addMesh(attribute([0, 0, 1, 0, 0, 1], 2)), RangeError, "positions.itemSize");
  expectRefusal(() => addMesh(positions, attribute([0, 1, 3], 1)), RangeError, "indices.getX(2)");
  expectRefusal(() => addMesh({ count: 3, getX: () => 0 }), TypeError, "positions.getY");
  const huge = { count: 3e9, getX: expect.unreachable, getY() {}, getZ() {} };
  expectRefusal(() => addMesh(huge), RangeError, "4,000,000");
});
