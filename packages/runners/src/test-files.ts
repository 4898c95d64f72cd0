import { existsSync, realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import picomatch from 'picomatch';
import { relativePath } from '@longcheck/protocol/property-names';
import type { RunnerSettings } from './detect.ts';
import { SuiteError } from './suite-error.ts';
import { suiteFiles } from './suite-files.ts';
import { candidateFiles, findSuites, isConventionalTest } from './suites.ts';

async function discover(root: string, settings: RunnerSettings): Promise<string[]> {
  const candidates = candidateFiles(root);
  const suites = candidates.length === 0 ? [] : findSuites(root, settings, candidates);
  if (suites.length === 0) {
    // Each of these gets the message that says how to name its runner.
    return candidates.filter((file) => isConventionalTest(file));
  }
  const listed = new Set<string>();
  for (const suite of suites) {
    for (const path of await suiteFiles(suite)) {
      listed.add(relativePath(root, path));
    }
  }
  return candidates.filter((file) => listed.has(file));
}

/**
 * The test files to work on, relative to the root. Without patterns, these are the runners' own files that
 * may use fast-check. A folder or a glob chooses among those, and a file is taken at its word.
 */
export async function findTestFiles(
  projectRoot: string,
  settings: RunnerSettings,
  patterns: readonly string[],
): Promise<string[]> {
  const root = realpathSync(projectRoot);
  if (patterns.length === 0) {
    return discover(root, settings);
  }
  const files = new Set<string>();
  let discovered: string[] | undefined;
  for (const pattern of patterns) {
    const path = resolve(root, pattern);
    const name = relativePath(root, existsSync(path) ? realpathSync(path) : path);
    if (name === '..' || name.startsWith('../')) {
      throw new SuiteError(
        `${pattern} is outside the project in ${root}.`,
        'Run Longcheck in its own project.',
      );
    }
    const kind = statSync(path, { throwIfNoEntry: false });
    if (kind === undefined && !picomatch.scan(name).isGlob) {
      throw new SuiteError(
        `There is no file or folder ${pattern}.`,
        'Check its path, build first if a build makes it, or name none to use every test file.',
      );
    }
    const isChosen = (file: string): boolean =>
      kind === undefined ? picomatch.isMatch(file, name) : name === '' || file.startsWith(`${name}/`);
    const chosen =
      kind?.isFile() === true ? [name] : (discovered ??= await discover(root, settings)).filter(isChosen);
    if (chosen.length === 0) {
      throw new SuiteError(
        `No test file that uses fast-check matches ${pattern}.`,
        'Name the test files themselves, or build first if a build makes them.',
      );
    }
    for (const file of chosen) {
      files.add(file);
    }
  }
  return [...files];
}
