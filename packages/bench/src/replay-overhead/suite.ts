import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installOnce } from '../project.ts';
import { clientFolder, repositoryRoot } from '../repository.ts';

export const PROPERTIES = 200;
export const BUGS_IN_A_PROPERTY = 5;

export interface RunnerCase {
  readonly isModule: boolean;
  readonly imports: string;
  readonly plain: readonly string[];
  /** The same, with the runner's set-up line. */
  readonly withReplay: readonly string[];
  /** The set-up line changes the key of its cache, so each side has to be warmed. */
  readonly cachesByConfiguration?: boolean;
}

export const runners: Readonly<Record<string, RunnerCase>> = {
  node: {
    isModule: true,
    imports: "import { it } from 'node:test';",
    plain: ['--test'],
    withReplay: ['--import', 'longcheck/register', '--test'],
  },
  vitest: {
    isModule: true,
    imports: "import { it } from 'vitest';",
    plain: ['node_modules/vitest/vitest.mjs', 'run'],
    withReplay: ['node_modules/vitest/vitest.mjs', 'run', '--config', 'replay.config.mjs'],
  },
  jest: {
    isModule: false,
    imports: '',
    plain: ['node_modules/jest/bin/jest.js'],
    withReplay: ['node_modules/jest/bin/jest.js', '--setupFiles', 'longcheck/register'],
    cachesByConfiguration: true,
  },
  mocha: {
    isModule: true,
    imports: '',
    plain: ['node_modules/.bin/mocha'],
    withReplay: ['node_modules/.bin/mocha', '--require', 'longcheck/register'],
  },
  ava: {
    isModule: true,
    imports: "import test from 'ava';\nconst it = (name, body) => test(name, (t) => t.notThrows(body));",
    plain: ['node_modules/.bin/ava'],
    withReplay: ['node_modules/.bin/ava', '--config', 'replay-ava.config.mjs'],
  },
};

/** A round trip of a small record, at fast-check's default of 100 runs. `BUG` switches one bug on. */
function testFile({ isModule, imports }: RunnerCase, properties: number): string {
  const bugs = Array.from(
    { length: BUGS_IN_A_PROPERTY },
    (_, bug) => `  if (BUG === '${bug}' && order.id > ${bug}) throw new Error('bug ${bug}');`,
  );
  const tests = Array.from(
    { length: properties },
    (_, index) =>
      `it('round trip ${index}', () => fc.assert(fc.property(orders, check), { endOnFailure: true }));`,
  );
  return [
    imports,
    isModule ? "import assert from 'node:assert';" : "const assert = require('node:assert');",
    isModule ? "import fc from 'fast-check';" : "const fc = require('fast-check');",
    'const { BUG } = process.env;',
    'const orders = fc.record({ id: fc.nat(), note: fc.string(), lines: fc.array(fc.integer()) });',
    'function check(order) {',
    ...bugs,
    '  assert.deepEqual(JSON.parse(JSON.stringify(order)), order);',
    '}',
    ...tests,
  ].join('\n');
}

/** Links the runners and copies the client in, as an install would. */
export function installTools(root: string): void {
  const toolchain = join(repositoryRoot, 'packages/harness/test/toolchains/current');
  installOnce(toolchain);
  mkdirSync(join(root, 'node_modules'));
  // Each project starts with caches of its own.
  for (const name of readdirSync(join(toolchain, 'node_modules')).filter((entry) => entry !== '.cache')) {
    symlinkSync(join(toolchain, 'node_modules', name), join(root, 'node_modules', name));
  }
  for (const name of ['package.json', 'dist']) {
    cpSync(join(clientFolder, name), join(root, 'node_modules/longcheck', name), { recursive: true });
  }
  writeFileSync(
    join(root, 'replay.config.mjs'),
    "export default { test: { setupFiles: ['longcheck/register'] } };",
  );
  writeFileSync(join(root, 'replay-ava.config.mjs'), "export default { require: ['longcheck/register'] };");
}

/** Files and tests have the same names under every runner, so one set of stored examples serves them all. */
export function writeSuite(root: string, runner: RunnerCase, files: number): void {
  mkdirSync(join(root, 'test'), { recursive: true });
  writeFileSync(
    join(root, 'package.json'),
    JSON.stringify({ type: runner.isModule ? 'module' : 'commonjs' }),
  );
  for (let index = 0; index < files; index++) {
    writeFileSync(
      join(root, 'test', `part${index}.test.js`),
      testFile(runner, Math.ceil(PROPERTIES / files)),
    );
  }
}
