import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Compiled } from './code-cache.ts';

/** Readers see the file whole or not at all. `content` is asked for only where the cache can be written. */
export function writeCached(path: string, content: () => Buffer): void {
  const draft = `${path}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    // Of the threads of one process, only the first gets the draft.
    const file = openSync(draft, 'wx');
    try {
      const bytes = content();
      const isWhole = writeSync(file, bytes) === bytes.length;
      fsyncSync(file);
      if (isWhole) {
        renameSync(draft, path);
      }
    } finally {
      closeSync(file);
      rmSync(draft, { force: true });
    }
  } catch {
    // The cache only saves time.
  }
}

/** Caches all that V8 has compiled so far, unless the cache is from a process that had got to this stage. */
export function keepCompiled(compiled: Compiled, stage: number): void {
  if (stage > compiled.cachedStage) {
    compiled.cachedStage = stage;
    writeCached(compiled.cachePath, () =>
      Buffer.concat([compiled.script.createCachedData(), Buffer.of(stage)]),
    );
  }
}
