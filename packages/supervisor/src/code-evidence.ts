import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findUnsetVariable, type UnsetVariable } from '@longcheck/judge/surroundings/variables';
import type { Symptom } from '@longcheck/protocol/finding';
import { importedModules } from '@longcheck/runners/imports';
import type { Slice } from './options.ts';

/** The nearest files are read first, and settings are seldom many imports away. */
const MAX_FILES = 200;
const MAX_FILE_BYTES = 512 * 1024;

const ENDINGS = ['', '.js', '.ts', '.mjs', '.mts', '.cjs', '.cts', '.jsx', '.tsx', '/index.js', '/index.ts'];

function isSourceFile(path: string): boolean {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= MAX_FILE_BYTES;
  } catch {
    return false;
  }
}

function readSource(path: string): string {
  try {
    return isSourceFile(path) ? readFileSync(path, 'utf8') : '';
  } catch {
    return '';
  }
}

/** By path: these files, and what they import by relative paths. */
function readWithImports(paths: readonly string[]): Map<string, string> {
  const sources = new Map<string, string>();
  const queue = new Set(paths);
  for (const path of queue) {
    const source = readSource(path);
    sources.set(path, source);
    for (const specifier of importedModules(source).filter((each) => each.startsWith('.'))) {
      // TypeScript imports `./a.ts` as `./a.js`.
      const stem = join(dirname(path), specifier.replace(/\.[cm]?js$/, ''));
      const imported =
        queue.size < MAX_FILES ? ENDINGS.map((ending) => stem + ending).find(isSourceFile) : undefined;
      if (imported !== undefined) {
        queue.add(imported);
      }
    }
  }
  return sources;
}

/** The environment variable that a failing run may have missed, going by the project's code. */
export function unsetVariableOf(
  { root, file }: Slice,
  { message, frames }: Symptom,
  run: { readonly printed: string; readonly setNames: readonly string[] },
): UnsetVariable | undefined {
  const own = frames.filter(({ path }) => !path.includes('node_modules/'));
  const sources = readWithImports([...own.map(({ path }) => join(root, path)), join(root, file)]);
  const places = own.map(({ path, line }) => ({ source: sources.get(join(root, path)) ?? '', line }));
  return findUnsetVariable({ ...run, message, frames: places, sources: [...sources.values()] });
}
