import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { glob } from 'tinyglobby';

export const EXTENSION = '{js,cjs,mjs,jsx,ts,cts,mts,tsx}';
export const SOURCE_FILES = `**/*.${EXTENSION}`;
export const NEVER_SOURCE = ['**/node_modules/**', '**/*.d.{ts,cts,mts}'];

/** The names that runners take for tests unless they are told otherwise. */
export const CONVENTIONAL_TESTS = [
  `**/*{.,-,_}{test,spec}.${EXTENSION}`,
  `**/{test,test-*}.${EXTENSION}`,
  `**/{test,tests,__tests__}/**/*.${EXTENSION}`,
];
/** What stands among those files and is no test. */
export const CONVENTIONAL_HELPERS = [
  '**/_*.*',
  '**/{test,tests,__tests__}/**/{helper,helpers,fixture,fixtures}/**',
];

/** Absolute paths. A pattern is a file, a folder or a glob. */
export async function expand(
  folder: string,
  patterns: readonly string[],
  ignore: readonly string[] = [],
): Promise<string[]> {
  const isFile = (pattern: string): boolean =>
    statSync(resolve(folder, pattern), { throwIfNoEntry: false })?.isFile() === true;
  const globs = patterns.filter((pattern) => !isFile(pattern));
  const matches = await glob(globs, { cwd: folder, absolute: true, ignore: [...NEVER_SOURCE, ...ignore] });
  return [...patterns.filter(isFile).map((file) => resolve(folder, file)), ...matches];
}
