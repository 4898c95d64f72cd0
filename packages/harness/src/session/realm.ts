import type { Subject } from '../driver/subject.ts';

/** The global object that a property's code sees. Jest, and Vitest's `vm` pools, make one for each test file. */
export function realmOf({ fastCheck }: Subject): typeof globalThis {
  const RealmFunction = fastCheck.stringify.constructor as FunctionConstructor;
  try {
    return RealmFunction === Function
      ? globalThis
      : (new RealmFunction('return globalThis')() as typeof globalThis);
  } catch {
    // The suite forbids making code from text.
    return globalThis;
  }
}
