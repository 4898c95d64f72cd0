import { toStringMethod, type asyncProperty } from 'fast-check';

/** What `fc.asyncProperty` returns, which each line of fast-check names differently. */
export type AsyncProperty<Input = unknown> = ReturnType<typeof asyncProperty<[Input]>>;

/** Sets how a value appears in counterexamples, without adding an enumerable property to it. */
export function printedAs<Value extends object>(value: Value, print: () => string): Value {
  return Object.defineProperty(value, toStringMethod, { value: print, configurable: true });
}
