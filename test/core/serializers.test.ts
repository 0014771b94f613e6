// What docs/servers.md says of bitecs's serializers. If a new bitecs mends one, shorten that page.
import { addComponent, getRelationTargets, removeComponent, removeEntity } from "bitecs";
import {
  createObserverDeserializer,
  createObserverSerializer,
  createSoADeserializer,
  createSoASerializer,
} from "bitecs/serialization";
import { expect, test } from "vitest";
import { setUp } from "../support/world.ts";

const Networked = {};

/** A server and a client, with the observer serializer and diff mode between them. */
function connect({ capacity = 64, epsilon = 0, sendsWhole = false } = {}) {
  const server = setUp({ capacity }), client = setUp(), ids = new Map();
  const buffer = new ArrayBuffer(4096), [from, to] = [server, client].map((side) => [side.Light]);
  const writeEvents = createObserverSerializer(server.world, Networked, [
    ...from,
    server.shadows.ChildOf,
  ], { buffer });
  const readEvents = createObserverDeserializer(client.world, Networked, [
    ...to,
    client.shadows.ChildOf,
  ]);
  const writeChanges = createSoASerializer(from, { buffer, diff: true, epsilon });
  const fresh = [];
  return {
    server,
    add(Light = {}, parent = undefined) {
      fresh.push(server.shadows.spawn({ Light }, parent));
      addComponent(server.world, fresh.at(-1), Networked);
      return fresh.at(-1);
    },
    /** Sends a tick, and gives what the client then has of the entity. */
    send(entity) {
      readEvents(writeEvents(), ids);
      if (sendsWhole) {
        createSoADeserializer(to)(createSoASerializer(from, { buffer })(fresh.splice(0)), ids);
      }
      createSoADeserializer(to, { diff: true })(writeChanges([entity]), ids);
      const [parent] = getRelationTargets(client.world, ids.get(entity), client.shadows.ChildOf);
      const isUnder = (other) => parent === ids.get(other);
      return { intensity: client.Light.intensity[ids.get(entity)], isUnder };
    },
  };
}

test.each([[false, 1], [true, 0]])("a 0 over a default; whole values: %s", (sendsWhole, wanted) => {
  const { add, send } = connect({ sendsWhole });
  expect(send(add({ intensity: 0 })).intensity).toBe(wanted);
});

test.each([[false, 1], [true, 3]])("a recycled id; whole values: %s", (sendsWhole, wanted) => {
  const { server, add, send } = connect({ sendsWhole }), first = add({ intensity: 3 });
  send(first);
  removeEntity(server.world, first);
  expect(add({ intensity: 3 })).toBe(first);
  expect(send(first).intensity).toBe(wanted);
});

test.each([[2, 3], [64, 0]])(
  "a 0 as more entities come, at a capacity of %i",
  (capacity, wanted) => {
    const { server, add, send } = connect({ capacity }), lamp = add({ intensity: 3 });
    send(lamp);
    for (let i = 0; i < 20; i++) add();
    server.Light.intensity[lamp] = 0;
    expect(send(lamp).intensity).toBe(wanted);
  },
);

test.each([[0.0001, 1], [0, 1.005]])("a slow change, at an epsilon of %f", (epsilon, wanted) => {
  const { server, add, send } = connect({ epsilon }), lamp = add();
  for (let i = 0; i < 100; i++) {
    send(lamp);
    server.Light.intensity[lamp] += 0.00005;
  }
  expect(send(lamp).intensity).toBeCloseTo(wanted, 4);
});

test.each([false, true])("a change of parent; the old one is removed first: %s", (removesFirst) => {
  const { server: { world, shadows }, add, send } = connect();
  const [guard, thief] = [add(), add()], torch = add({}, guard);
  expect(send(torch).isUnder(guard)).toBe(true);
  if (removesFirst) removeComponent(world, torch, shadows.ChildOf(guard));
  addComponent(world, torch, shadows.ChildOf(thief));
  expect(send(torch).isUnder(removesFirst ? thief : guard)).toBe(true);
});
