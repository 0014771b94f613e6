import { observe, onAdd, onRemove, type World } from "bitecs";

/** Tells of each entity that gains or loses a component. Returns the functions that end that. */
export function observeMembers(
  world: World,
  component: unknown,
  gain: (entity: number) => void,
  lose: (entity: number) => void,
): (() => void)[] {
  // Naming it twice makes a query of our own, which a game's `removeQuery` leaves alone.
  return [
    observe(world, onAdd(component, component), gain),
    observe(world, onRemove(component, component), lose),
  ];
}
