import { stripProbes } from './markers.ts';

const patched = new WeakSet<object>();

/**
 * Makes functions print as they were written. Code that sends a function's text to a worker or a
 * browser, or reads parameter names from it, would otherwise meet probes that exist only here.
 */
export function hideProbesFromToString(functionPrototype: object): void {
  if (patched.has(functionPrototype)) return;
  patched.add(functionPrototype);
  const native: unknown = Reflect.get(functionPrototype, 'toString');
  if (typeof native !== 'function') return;
  const replacement = {
    toString(this: unknown): string {
      const shown = this === Reflect.get(replacement, 'toString') ? native : this;
      return stripProbes(String(Reflect.apply(native, shown, [])));
    },
  };
  Reflect.setPrototypeOf(Reflect.get(replacement, 'toString'), functionPrototype);
  Reflect.defineProperty(functionPrototype, 'toString', { value: Reflect.get(replacement, 'toString') });
}
