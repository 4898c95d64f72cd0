import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { repository } from '../../../longcheck/test/support/project.ts';
import { copyInto, projectWith, toolchain, tsc, VITEST } from '../projects.ts';

const compilerOptions = {
  target: 'es2023',
  lib: ['es2023'],
  module: 'nodenext',
  strict: true,
  exactOptionalPropertyTypes: true,
  skipLibCheck: true,
  noEmit: true,
  types: ['node'],
};
/** The compiler takes longer to read the types of Node and the DOM than to do all else. */
const BARE = { lib: ['es5'], types: [], strict: true };
const manifest = (runner) => ({ type: 'module', scripts: { test: runner } });
const node24 = join(toolchain('newest'), 'node_modules/node/bin/node');

test.each([
  ['TypeScript 7 and fast-check 4', repository, {}, process.execPath],
  [
    'TypeScript 5 and fast-check 3',
    repository,
    { typescript: toolchain('older'), 'fast-check': toolchain('older') },
    process.execPath,
  ],
  ['TypeScript 7 and fast-check 5', repository, { 'fast-check': toolchain('newest') }, node24],
])('every kind of type gets values that fit it, under %s', async (_name, from, others, node) => {
  const project = copyInto(projectWith(from, others), 'packages/kit/test/fixtures/write', 'src');
  project.write({ 'package.json': manifest('vitest run'), 'tsconfig.json': { compilerOptions } });
  const written = await project.longcheck([
    'write',
    'src/kinds.ts',
    '--idempotent',
    'sort',
    '--equivalent',
    'sort=src/other.ts#sort',
  ]);
  expect(written.stdout).toContain(
    'opaque throws only expected errors (skipped until you supply an arbitrary for Socket and',
  );
  expect(written.stdout).toMatch(
    /fromLines undoes toLines\n {2}sort is idempotent\n {2}sort agrees with sort/,
  );
  expect(written.stderr).toContain('now has no test, because it takes no arguments.');
  expect(written.stderr).toContain('AbortSignal is left out where it is optional, because it has methods.');
  expect(project.read('src/kinds.property.test.ts')).toContain(
    "const endlessArbitrary = missing('Endless');",
  );
  expect(await tsc(project)).toMatchObject({ stdout: '', status: 0 });
  const run = await project.run([node, ...VITEST.slice(1)], { NO_COLOR: '1' });
  expect(run.output).toContain('17 passed | 1 skipped');
});

const CODEC =
  'export const encode = (text: string) => text.trim();\nexport const decode = (text: string) => text;\n';

// The runners' contract test runs each runner's syntax.
test('the file runs as Node strips its types, and finds a broken round trip', async () => {
  const project = projectWith(toolchain('newest'), { typescript: repository });
  project.at('test');
  project.write({
    'package.json': manifest('node --test'),
    'tsconfig.json': {
      compilerOptions: { ...BARE, module: 'nodenext', allowImportingTsExtensions: true, noEmit: true },
    },
    'codec.ts': CODEC.replace('text.trim()', "text.replace(/./g, 'x')"),
  });
  expect((await project.longcheck(['write', 'codec.ts'])).status).toBe(0);
  const { output, status } = await project.run([node24, 'test/codec.property.test.ts']);
  expect(output).toMatch(/pass 2[^]*Counterexample: \[" "\]/);
  expect(status).toBe(1);
});

test('a CommonJS project of Jest gets imports that ts-jest can resolve', async () => {
  const project = projectWith(toolchain('older')).write({
    'package.json': { scripts: { test: 'jest' } },
    'tsconfig.json': { compilerOptions: { ...BARE, module: 'commonjs' } },
    'codec.ts': CODEC,
  });
  expect((await project.longcheck(['write', 'codec.ts'])).status).toBe(0);
  expect(project.read('codec.property.test.ts')).toContain(
    "import { expect, test } from '@jest/globals';\nimport { decode, encode } from './codec';",
  );
});

test('docs/write.md shows what is written, and that passes', async () => {
  const page = readFileSync(join(repository, 'docs/write.md'), 'utf8');
  const [source, shown] = [...page.matchAll(/^```ts\n(.*?)^```/gms)].map((match) => match[1]);
  const project = projectWith(repository).write({
    'package.json': manifest('vitest run'),
    'src/tags.ts': source,
  });
  project.at('test');
  await project.longcheck(['write', 'src/tags.ts']);
  expect(project.read('test/tags.property.test.ts').slice(-shown.length)).toBe(shown);
  expect((await project.run(VITEST, { NO_COLOR: '1' })).output).toContain('3 passed');
});

test('bad input is refused with its cause, and nothing is written or overwritten', async () => {
  const project = projectWith(repository).write({
    'package.json': manifest('vitest run'),
    'codec.ts': `${CODEC}export const size = (text: string) => text.length;\nexport const half = (count: number) => count / 2;`,
    'tsconfig.json': { compilerOptions: BARE },
    'taken.test.ts': 'mine',
    'plain.js': '',
    'types.ts': 'export type Id = string;',
    'broken.ts': '\nexport function (',
  });
  for (const [args, message] of [
    [['codec.ts', '--output', 'taken.test.ts'], 'taken.test.ts exists, and is left as it is.'],
    [['absent.ts'], 'There is no file absent.ts.'],
    [['plain.js'], 'plain.js is not TypeScript source.'],
    [['types.ts'], 'types.ts exports no function that takes arguments.'],
    [['broken.ts'], 'broken.ts has a syntax error in line 2'],
    [['codec.ts', '--except', 'Nope'], 'Nope is not an error class'],
    [['codec.ts', '--idempotent', 'nope'], 'codec.ts exports no function named nope.'],
    [['codec.ts', '--idempotent', 'size'], 'size cannot be idempotent: it returns number'],
    [['codec.ts', '--equivalent', 'size'], 'does not name two functions'],
    [['codec.ts', '--equivalent', 'size=half'], 'half does not take the arguments of size.'],
  ]) {
    expect(await project.longcheck(['write', args].flat())).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  }
  expect(project.read('taken.test.ts')).toBe('mine');
  expect(existsSync(join(project.path, 'codec.property.test.ts'))).toBe(false);
});

test.each([
  [{}, 'reads types with TypeScript, which this project does not have'],
  [{ 'node_modules/typescript/package.json': { version: '4.9.5' } }, 'TypeScript 4 is too old'],
])('says which TypeScript it needs: %#', async (files, message) => {
  const project = projectWith(repository, { typescript: undefined }).write({
    'package.json': manifest('vitest run'),
    'codec.ts': CODEC,
    ...files,
  });
  expect(await project.longcheck(['write', 'codec.ts'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
