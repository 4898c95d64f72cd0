// Node's functions as they were when this process began. The build takes every import from `node:` through here.

import { changedOf, exchange, functionsOf, type Slot } from './slots.ts';

type Callable = (...args: unknown[]) => unknown;
type Exports = Readonly<Record<string, unknown>>;

const { apply, construct } = Reflect;
const getBuiltinModule = process.getBuiltinModule.bind(process) as (name: string) => Exports;
const NativeBuffer = getBuiltinModule('buffer').Buffer as typeof Buffer;

/** What `mock-fs` replaces. Node's own `fs` calls it. */
function fileSystemBinding(): object {
  const { noDeprecation } = process;
  try {
    Reflect.set(process, 'noDeprecation', true);
    return (process as unknown as { binding(name: string): object }).binding('fs');
  } catch {
    // Node's permission model forbids it, to the tests too.
    return {};
  } finally {
    if (noDeprecation === undefined) {
      Reflect.deleteProperty(process, 'noDeprecation');
    } else {
      Reflect.set(process, 'noDeprecation', noDeprecation);
    }
  }
}

const binding = fileSystemBinding();
const BUFFER_SLOTS = functionsOf(NativeBuffer);
const PATH_SLOTS = [...functionsOf(getBuiltinModule('path')), ...functionsOf(process, ['cwd'])];
const WRITE_SLOTS = functionsOf(binding, ['writeBuffer', 'writeString']);
const fs = getBuiltinModule('fs');
const ALL_SLOTS = [
  ...BUFFER_SLOTS,
  ...PATH_SLOTS,
  ...functionsOf(process, ['nextTick']),
  ...functionsOf(binding),
  ...functionsOf(
    fs,
    Object.keys(fs).filter((key) => key.endsWith('Sync')),
  ),
];

/** Node's functions call each other through their public objects, as `readFileSync` calls `fs.openSync`. */
const CALLED_BY: Readonly<Record<string, readonly Slot[]>> = {
  path: PATH_SLOTS,
  url: PATH_SLOTS,
  fs: ALL_SLOTS,
  child_process: ALL_SLOTS,
  worker_threads: ALL_SLOTS,
  crypto: BUFFER_SLOTS,
};

/** While the function runs, the slots hold their originals. */
function shield(original: Callable, slots: readonly Slot[]): Callable {
  return function (...args) {
    const stubs = exchange(changedOf(slots));
    try {
      return (
        new.target === undefined ? apply(original, undefined, args) : construct(original, args)
      ) as unknown;
    } finally {
      exchange(stubs);
    }
  };
}

function copyOfBuffer(): unknown {
  const copy = Object.defineProperties(function Buffer() {}, {
    prototype: { value: NativeBuffer.prototype },
  });
  for (const { key, descriptor } of BUFFER_SLOTS) {
    Object.defineProperty(copy, key, { value: shield(descriptor?.value as Callable, BUFFER_SLOTS) });
  }
  return copy;
}

export const originalBuffer: unknown = copyOfBuffer();

export function originalExport(module: string, name: string): unknown {
  const value = name === 'Buffer' ? originalBuffer : getBuiltinModule(module)[name];
  // A search writes before each run, so this one checks no more than it must.
  const slots = name === 'writeSync' ? WRITE_SLOTS : CALLED_BY[module];
  if (name === 'types') {
    return { ...(value as object) };
  }
  return typeof value === 'function' && slots !== undefined && /^(?:[a-z]|Worker$)/.test(name)
    ? shield(value as Callable, slots)
    : value;
}
