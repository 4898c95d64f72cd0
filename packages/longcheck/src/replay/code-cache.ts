import type { Script } from 'node:vm';

// This is bundled into the set-up file, where each import would cost a trip through the runner's loader.
// The functions are taken before a test can spy on them.
const { readFileSync } = process.getBuiltinModule('fs');
const paths = process.getBuiltinModule('path');
const vm = process.getBuiltinModule('vm');

export interface Compiled {
  readonly script: Script;
  readonly cachePath: string;
  /** How far the process had got that wrote the cache, or 0. */
  cachedStage: number;
}

/** The cache is code, so it stays in the `node_modules` that has the code. V8 itself checks only a source's length. */
export function cachePathOf(path: string, hash: string): string {
  const install = path.lastIndexOf(`${paths.sep}node_modules${paths.sep}`);
  // A linked package is in none, and uses its own.
  const owner = install < 0 ? paths.join(path, '..', '..') : path.slice(0, install + 1);
  return paths.join(
    owner,
    'node_modules',
    '.cache',
    'longcheck',
    `${hash}-${process.version}-${process.arch}`,
  );
}

export function readCached(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** Compiles from V8's code cache where there is one: compiling costs each test process more than running. */
export function compileCached(source: string, filename: string, cachePath: string): Compiled {
  // V8's data, then one byte for the stage.
  const cache = readCached(cachePath);
  const script = new vm.Script(source, { filename, cachedData: cache?.subarray(0, -1) });
  return { script, cachePath, cachedStage: script.cachedDataRejected === false ? (cache?.at(-1) ?? 0) : 0 };
}
