import type { Script } from 'node:vm';

// This is bundled into the set-up file, where each import would cost a trip through the runner's loader.
// The functions are taken before a test can spy on them.
const { closeSync, fsyncSync, mkdirSync, openSync, readFileSync, renameSync, rmSync, writeSync } =
  process.getBuiltinModule('fs');
const paths = process.getBuiltinModule('path');
const vm = process.getBuiltinModule('vm');

export interface Compiled<Exports> {
  readonly exports: Exports;
  /** Caches all that V8 has compiled so far, unless the cache is from a process that had got to this stage. */
  readonly keep: (stage: number) => void;
}

/** The cache is code, so it stays in the `node_modules` that has the code. V8 itself checks only a source's length. */
function cachePathOf(path: string, hash: string): string {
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

function readIfThere(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** V8's data, then one byte for the stage. Readers see it whole or not at all. */
function writeCache(path: string, script: Script, stage: number): void {
  const draft = `${path}.${process.pid}.tmp`;
  mkdirSync(paths.dirname(path), { recursive: true });
  // Of the threads of one process, only the first gets the draft.
  const file = openSync(draft, 'wx');
  try {
    const bytes = Buffer.concat([script.createCachedData(), Buffer.of(stage)]);
    const isWhole = writeSync(file, bytes) === bytes.length;
    fsyncSync(file);
    if (isWhole) {
      renameSync(draft, path);
    }
  } finally {
    closeSync(file);
    rmSync(draft, { force: true });
  }
}

/**
 * Loads a CommonJS bundle that requires only Node's own modules, from V8's code cache where there is one:
 * compiling costs each test process more than running.
 */
export function loadCompiled<Exports>(path: string, hash: string): Compiled<Exports> {
  const cachePath = cachePathOf(path, hash);
  const cache = readIfThere(cachePath);
  const source = `(function (module, require, __filename, __dirname) {${readFileSync(path, 'utf8')}\n})`;
  const script = new vm.Script(source, { filename: path, cachedData: cache?.subarray(0, -1) });
  let cachedStage = script.cachedDataRejected === false ? (cache?.at(-1) ?? 0) : 0;

  const module = { exports: {} };
  const run = script.runInThisContext() as (...args: unknown[]) => void;
  run(module, (name: string) => process.getBuiltinModule(name), path, paths.dirname(path));
  return {
    exports: module.exports as Exports,
    keep(stage) {
      if (stage > cachedStage) {
        cachedStage = stage;
        try {
          writeCache(cachePath, script, stage);
        } catch {
          // The cache only saves time.
        }
      }
    },
  };
}
