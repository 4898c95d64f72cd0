import { execFile } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { glob } from 'tinyglobby';
import { suiteCommand } from './command.ts';
import type { Suite } from './detect.ts';
import { findPackage } from './manifest.ts';

export const SOURCE_FILES = '**/*.{js,cjs,mjs,jsx,ts,cts,mts,tsx}';
export const NEVER_SOURCE = ['**/node_modules/**', '**/*.d.{ts,cts,mts}'];

const EXTENSION = '{js,cjs,mjs,jsx,ts,cts,mts,tsx}';
/** The names that runners take for tests unless they are told otherwise. */
export const CONVENTIONAL_TESTS = [
  `**/*{.,-,_}{test,spec}.${EXTENSION}`,
  `**/{test,test-*}.${EXTENSION}`,
  `**/{test,tests,__tests__}/**/*.${EXTENSION}`,
];
const NODE_TESTS = [
  `**/*{.,-,_}test.${EXTENSION}`,
  `**/{test,test-*}.${EXTENSION}`,
  `**/test/**/*.${EXTENSION}`,
];
const AVA_HELPERS = ['**/_*.*', '**/{test,tests,__tests__}/**/{helper,helpers,fixture,fixtures}/**'];

const LISTING_TIMEOUT_MILLISECONDS = 120_000;
const MAX_LISTING_BYTES = 64 * 1024 * 1024;

/** Absolute paths. A pattern is a file, a folder or a glob. */
async function expand(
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

/** Finds the JSON list in output that a configuration file may have printed to as well. */
function listIn(output: string): unknown[] {
  return JSON.parse(output.slice(output.search(/^\[(?:["\]]|$)/m), output.lastIndexOf(']') + 1)) as unknown[];
}

async function ask({
  command: [program = '', ...args],
  cwd,
  env,
}: ReturnType<typeof suiteCommand>): Promise<unknown[]> {
  const limits = { timeout: LISTING_TIMEOUT_MILLISECONDS, maxBuffer: MAX_LISTING_BYTES };
  return listIn((await promisify(execFile)(program, args, { cwd, env, ...limits })).stdout);
}

/** Runs a few lines in a process of the project's, since its configuration files are code. */
function askScript(suite: Suite, script: string): Promise<unknown[]> {
  const { cwd, env } = suiteCommand(suite, []);
  return ask({ command: [process.execPath, '--input-type=module', '--eval', script], cwd, env });
}

async function mochaFiles(suite: Suite): Promise<string[]> {
  const installed = findPackage(suite.folder, 'mocha') ?? '';
  const options = ['options.js', 'options.cjs']
    .map((name) => join(installed, 'lib/cli', name))
    .find(existsSync);
  const args = JSON.stringify([...suite.flags.flat(), ...suite.patterns]);
  const script = `const { loadOptions } = await import(${JSON.stringify(`file://${options}`)});
    console.log(JSON.stringify([loadOptions(${args})], undefined, 1));`;
  const [loaded] = (await askScript(suite, script)) as {
    _: string[];
    recursive?: boolean;
    ignore?: string[];
  }[];
  const specs = loaded?._.length ? loaded._ : ['test'];
  const inFolder = `${loaded?.recursive === true ? '**/' : ''}*.${EXTENSION}`;
  const isFolder = (spec: string): boolean =>
    statSync(resolve(suite.folder, spec), { throwIfNoEntry: false })?.isDirectory() === true;
  const patterns = specs.map((spec) => (isFolder(spec) ? join(spec, inFolder) : spec));
  return expand(suite.folder, patterns, [loaded?.ignore ?? []].flat());
}

async function avaFiles(suite: Suite): Promise<string[]> {
  const installed = findPackage(suite.folder, 'ava') ?? '';
  const configFile = suite.flags.flatMap((flag) => /^--config[= ](.*)/s.exec(flag.join(' '))?.[1] ?? [])[0];
  const script = `const { loadConfig } = await import(${JSON.stringify(`file://${installed}/lib/load-config.js`)});
    const loaded = await loadConfig(${JSON.stringify({ configFile })});
    console.log(JSON.stringify((loaded.config ?? loaded).files ?? []));`;
  const configured =
    suite.patterns.length > 0 ? suite.patterns : ((await askScript(suite, script)) as string[]);
  const included = configured.filter((pattern) => !pattern.startsWith('!'));
  const excluded = configured.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1));
  return included.length > 0
    ? expand(suite.folder, included, [...excluded, '**/_*.*'])
    : expand(suite.folder, CONVENTIONAL_TESTS, [...excluded, ...AVA_HELPERS]);
}

async function askRunner(suite: Suite): Promise<string[]> {
  switch (suite.runner) {
    case 'vitest': {
      const listed = await ask(suiteCommand(suite, ['list', ...suite.patterns, '--filesOnly', '--json']));
      return (listed as { file: string }[]).map(({ file }) => file);
    }
    case 'jest':
      return (await ask(
        suiteCommand(suite, ['--watchman=false', '--listTests', '--json', ...suite.patterns]),
      )) as string[];
    case 'node':
      return expand(suite.folder, suite.patterns.length > 0 ? suite.patterns : NODE_TESTS);
    case 'mocha':
      return mochaFiles(suite);
    case 'ava':
      return avaFiles(suite);
  }
}

/** The absolute paths of a suite's test files, as its own configuration has them. */
export async function suiteFiles(suite: Suite): Promise<string[]> {
  try {
    return await askRunner(suite);
  } catch {
    // Running one of these shows the runner's own account of what is wrong.
    return expand(suite.folder, CONVENTIONAL_TESTS, AVA_HELPERS);
  }
}
