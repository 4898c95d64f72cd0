import { describe, expect, it } from 'vitest';
import { ordinaryCommand, runnerCommand } from '../src/command.ts';
import { detectSuite } from '../src/detect.ts';
import { findTestFiles } from '../src/test-files.ts';
import { scriptInvocations } from '../src/test-script.ts';
import { writeProject } from '../../harness/test/runners/project.ts';

const USES = "import fc from 'fast-check';";
const NODE = { scripts: { test: 'node --test' } };

describe('a test script', () => {
  it.each([
    [
      'vitest run --config "a b.ts" src',
      { runner: 'vitest', flags: [['--config', 'a b.ts']], patterns: ['src'] },
    ],
    [
      'tsc && cross-env TZ=UTC c8 mocha -r tsx test/*.ts',
      { runner: 'mocha', environment: { TZ: 'UTC' }, flags: [['-r', 'tsx']], patterns: ['test/*.ts'] },
    ],
    [
      'node --experimental-vm-modules node_modules/jest/bin/jest.js',
      { runner: 'jest', nodeFlags: ['--experimental-vm-modules'] },
    ],
    [
      'tsx --test test/a.ts > log',
      { runner: 'node', nodeFlags: ['--import', 'tsx'], patterns: ['test/a.ts'] },
    ],
    ['npm run lint && npm run unit', { runner: 'ava', script: 'unit' }],
    ['npm run unit -- --config other.js', { runner: 'ava', flags: [['--config', 'other.js']] }],
    ['run-s lint check:*', { runner: 'jest', script: 'check:all' }],
    ['pnpm vitest --run', { runner: 'vitest' }],
    ['jest --config config/jest.js', { runner: 'jest', flags: [['--config', 'config/jest.js']] }],
  ])('%s', (test, expected) => {
    const scripts = { test, lint: 'eslint jest.js', unit: 'ava', 'check:all': 'jest' };
    expect(scriptInvocations({ scripts })[0]).toMatchObject(expected);
  });

  it('that calls itself has no runner', () => {
    expect(scriptInvocations({ scripts: { test: 'npm test' } })).toEqual([]);
  });
});

describe("a file's runner", () => {
  it('is that of the nearest package, unless the file imports another', () => {
    const { root } = writeProject({
      'package.json': { scripts: { test: 'vitest' } },
      'a/package.json': { scripts: { test: 'jest' } },
      'a/x.test.js': '',
      'a/y.test.js': "import test from 'node:test';",
      'b/package.json': {},
      'b/x.test.js': '',
    });
    expect(detectSuite(root, 'a/x.test.js', {})).toMatchObject({ runner: 'jest', folder: `${root}/a` });
    expect(detectSuite(root, 'a/y.test.js', {})).toMatchObject({ runner: 'node', folder: `${root}/a` });
    expect(detectSuite(root, 'b/x.test.js', {})).toMatchObject({ runner: 'vitest', folder: root });
  });

  it('is asked for when nothing tells it, and when it is not installed', () => {
    const { root } = writeProject({ 'package.json': {}, 'x.test.js': '' });
    expect(() => detectSuite(root, 'x.test.js', {})).toThrow('No test runner was found for x.test.js.');
    expect(() => ordinaryCommand({ root, file: 'x.test.js', settings: { runner: 'ava' } })).toThrow(
      'not installed',
    );
  });

  it("gets the project's flags, without those that report or watch", () => {
    const test = 'TZ=UTC node --import ./setup.js --test --test-reporter junit --watch test/';
    const { root } = writeProject({ 'package.json': { scripts: { test } }, 'test/x.js': '' });
    const { command, env } = ordinaryCommand({ root, file: 'test/x.js', settings: {} });
    expect(command.slice(1)).toEqual(['--import', './setup.js', '--test-reporter=spec', `${root}/test/x.js`]);
    expect(env.TZ).toBe('UTC');
  });

  it('is started by the `command` setting where there is one', () => {
    const { root } = writeProject({ 'package.json': NODE, 'x.test.js': '' });
    const settings = { command: ['pnpm', 'exec', 'jest', '-c', 'unit.js'], include: [] };
    const { command, env } = runnerCommand({
      root,
      runtime: '/a b',
      file: 'x.test.js',
      settings,
      instrument: false,
    });
    expect(command).toEqual([...settings.command, './x.test.js']);
    expect(env.NODE_OPTIONS).toContain('--require "/a b/job.cjs"');
  });
});

describe('test files', () => {
  const files = {
    'package.json': NODE,
    'test/direct.test.js': USES,
    'test/aliased.test.js': "import { check } from '@/support/check';",
    'test/deep/transitive.test.js': "import { FastCheck as F } from 'framework/testing';",
    'test/plain.test.js': "import { sum } from '../src/sum.js';",
    'src/support/check.js': "export * from './arbitraries/index.js';",
    'src/support/arbitraries/index.js': USES,
    'src/sum.js': '',
    'node_modules/framework/package.json': { dependencies: { 'fast-check': '3' } },
  };

  it('are those that can reach fast-check, by any path', async () => {
    expect(await findTestFiles(writeProject(files).root, {}, [])).toEqual([
      'test/aliased.test.js',
      'test/deep/transitive.test.js',
      'test/direct.test.js',
    ]);
  });

  it('are not those whose source only shares a name with a property test', async () => {
    const { root } = writeProject({
      'package.json': NODE,
      'test/add.js': USES,
      'test/is.js': "require('../source');",
      'source/index.js': "export * from './add.js';",
      'source/add.js': '',
    });
    expect(await findTestFiles(root, {}, [])).toEqual(['test/add.js']);
  });

  it('can be chosen by name, folder or glob', async () => {
    const { root } = writeProject(files);
    expect(await findTestFiles(root, {}, ['test/plain.test.js', 'test/deep/', '**/d*.js'])).toEqual([
      'test/plain.test.js',
      'test/deep/transitive.test.js',
      'test/direct.test.js',
    ]);
    await expect(findTestFiles(root, {}, ['test/missing.js'])).rejects.toThrow('There is no file or folder');
    await expect(findTestFiles(root, {}, ['src'])).rejects.toThrow('No test file that uses fast-check');
    await expect(findTestFiles(root, {}, ['..'])).rejects.toThrow('outside the project');
  });

  it.each([
    ['npm', { 'package.json': { workspaces: ['packages/*'] } }],
    [
      'pnpm',
      {
        'package.json': {},
        'pnpm-workspace.yaml': "packages:\r\n  # all\r\n  - 'packages/*'\r\ncatalog:\r\n  a: b\r\n",
      },
    ],
  ])('are found in each %s workspace, by its own script', async (_, top) => {
    const { root } = writeProject({
      ...top,
      'packages/a/package.json': { scripts: { test: 'node --test checks/*.js' } },
      'packages/a/checks/x.js': USES,
      'packages/a/test/unused.js': USES,
    });
    expect(await findTestFiles(root, {}, [])).toEqual(['packages/a/checks/x.js']);
  });
});
