// A test may have replaced any method, so this file calls none: it counts through its arrays.

const { defineProperty, deleteProperty, getOwnPropertyDescriptor, ownKeys, setPrototypeOf } = Reflect;

/** A property of one of Node's or the language's objects. Without a descriptor, it is absent. */
export interface Slot {
  readonly owner: Record<PropertyKey, unknown>;
  readonly key: PropertyKey;
  readonly descriptor: PropertyDescriptor | undefined;
}

function current({ owner, key }: Omit<Slot, 'descriptor'>): Slot {
  const descriptor = getOwnPropertyDescriptor(owner, key);
  if (descriptor !== undefined) {
    // A polluted `Object.prototype` would add to it.
    setPrototypeOf(descriptor, null);
  }
  return { owner, key, descriptor };
}

/** The functions that an object has now. Call it before any test has run. */
export function functionsOf(owner: object, keys: readonly PropertyKey[] = ownKeys(owner)): Slot[] {
  return keys
    .map((key) => current({ owner: owner as Slot['owner'], key }))
    .filter(({ descriptor }) => typeof descriptor?.value === 'function');
}

/** Those of the slots that hold something else by now. */
export function changedOf(slots: readonly Slot[]): Slot[] {
  const changed: Slot[] = [];
  for (let at = 0; at < slots.length; at++) {
    const slot = slots[at] as Slot;
    if (slot.owner[slot.key] !== slot.descriptor?.value) {
      changed[changed.length] = slot;
    }
  }
  return changed;
}

/** Puts each slot's content in place, and returns what was there. A frozen object stays as it is. */
export function exchange(slots: readonly Slot[]): Slot[] {
  const displaced: Slot[] = [];
  for (let at = 0; at < slots.length; at++) {
    const slot = slots[at] as Slot;
    displaced[at] = current(slot);
    if (slot.descriptor === undefined) {
      deleteProperty(slot.owner, slot.key);
    } else {
      defineProperty(slot.owner, slot.key, slot.descriptor);
    }
  }
  return displaced;
}
