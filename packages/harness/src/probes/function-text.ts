import { stripProbes } from './markers.ts';

/**
 * Makes functions print as they were written. Code that sends a function's text to a worker or a
 * browser, or reads parameter names from it, would otherwise meet probes that exist only here.
 */
export function hideProbesFromToString(): void {
  const native: unknown = Reflect.get(Function.prototype, 'toString');
  if (typeof native !== 'function') return;
  const replacement = {
    toString(this: unknown): string {
      const shown = this === Reflect.get(replacement, 'toString') ? native : this;
      return stripProbes(String(Reflect.apply(native, shown, [])));
    },
  };
  Reflect.defineProperty(Function.prototype, 'toString', { value: Reflect.get(replacement, 'toString') });
}
