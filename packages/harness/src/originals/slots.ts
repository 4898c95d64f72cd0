// A test may have replaced any method, so this file calls none: it counts through its arrays.

const { defineProperty, deleteProperty, getOwnPropertyDescriptor, ownKeys, setPrototypeOf } = Reflect;

/** A property of one of Node's or the language's objects. Without a descriptor, it is absent. */
export interface Slot {
  readonly owner: Record<PropertyKey, unknown>;
  readonly key: PropertyKey;
  readonly descriptor: PropertyDescriptor | undefined;
}

/** The functions that an object has now. Call it before any test has run. */
export function functionsOf(object: object, keys: readonly PropertyKey[] = ownKeys(object)): Slot[] {
  const owner = object as Slot['owner'];
  const slots: Slot[] = [];
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at] as PropertyKey;
    const descriptor = getOwnPropertyDescriptor(owner, key);
    if (typeof descriptor?.value === 'function') {
      slots[slots.length] = { owner, key, descriptor };
    }
  }
  return slots;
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
    const { owner, key, descriptor } = slots[at] as Slot;
    displaced[at] = { owner, key, descriptor: getOwnPropertyDescriptor(owner, key) };
    if (descriptor === undefined) {
      deleteProperty(owner, key);
    } else {
      // A polluted `Object.prototype` would add to it.
      setPrototypeOf(descriptor, null);
      defineProperty(owner, key, descriptor);
    }
  }
  return displaced;
}
