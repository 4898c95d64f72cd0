import { describe, expect, it } from 'vitest';
import { each, list, search } from './jobs.ts';
import { fixture, installProject } from './project.ts';

const NODE = { type: 'module', scripts: { test: 'node --test' } };
const HEAD = "import { it } from 'node:test';\nimport * as fc from 'fast-check';\n";

describe('a search', () => {
  it("keeps the meaning of a test's mocks, hooks, plugins and limits", async () => {
    const project = installProject('current', {
      'package.json': { type: 'module', scripts: { test: 'vitest' } },
      'src/table.ts': "export function lookUp(): never {\n  throw new Error('not mocked');\n}\n",
      'test/a.test.ts': fixture('searched.ts'),
    });
    const { properties, problems } = await list(project, 'test/a.test.ts');
    const names = properties.map(({ name }) => name);
    expect(names.filter((name) => name.startsWith('holds > '))).toHaveLength(9);
    // Of the tests of @fast-check/vitest, only the properties.
    expect(names.slice(9)).toEqual(
      ['has an assert', 'draws values', 'gets its hooks before each run'].map(
        (name) => `connected > ${name}`,
      ),
    );
    expect(problems).toMatchObject([{ name: 'has snapshots' }, { name: 'connected > can run only once' }]);

    const { of } = await search(project, 'test/a.test.ts', each(names, 200));
    expect(of('failure')).toEqual([]);
    expect(of('report').map(({ name, report }) => [name, report.passed])).toEqual(
      names.map((name) => [name, 200]),
    );
  });

  it('finds a failure in a second copy of fast-check, a changed input and a timeout', async () => {
    const project = installProject('current', { 'package.json': NODE, 'a.test.js': fixture('failing.js') });
    const expected = {
      'fails > in a second copy of fast-check': '[50505]',
      'fails > after changing its input': '[[60606]]',
      'fails > by its own timeout': '[70707]',
    };
    expect((await search(project, 'a.test.js', each(Object.keys(expected), 400))).found).toEqual(expected);
  });

  it("ends at the settings' `maxFailures`, which is how an upload gives it", async () => {
    const project = installProject('current', {
      'package.json': NODE,
      'a.test.js': `${HEAD}it('has two bugs', () => fc.assert(fc.property(fc.nat(), (n) => {
        if (n === 30303) throw new Error('one');
        return n !== 40404;
      })));`,
    });
    const { of } = await search(
      project,
      'a.test.js',
      { 'has two bugs': 5000 },
      { settings: { maxFailures: 1 } },
    );
    expect(of('failure').filter(({ stage }) => stage === 'final')).toHaveLength(1);
    expect(of('report')).toMatchObject([{ report: { stoppedBy: 'max-failures' } }]);
  });

  it('starts the runner once for hundreds of properties', async () => {
    const project = installProject('current', {
      'package.json': NODE,
      'a.test.js': `${HEAD}import { appendFileSync } from 'node:fs';
        appendFileSync('starts', '.');
        for (let i = 0; i < 200; i++) it('case ' + i, () => fc.assert(fc.property(fc.nat(), (n) => n >= 0)));`,
    });
    const names = Array.from({ length: 200 }, (_, index) => `case ${index}`);
    const { of } = await search(project, 'a.test.js', each(names, 3));
    expect(of('report')).toHaveLength(200);
    expect(project.read('starts')).toBe('.');
  });

  it('covers the packages that `include` names, in either module format, and no others', async () => {
    const project = installProject('current', {
      'package.json': NODE,
      'node_modules/.pnpm/old@1/node_modules/old/index.js': 'exports.isFine = (n) => n !== 1;',
      'node_modules/modern/index.mjs': 'export const isFine = (n) => n !== 2;',
      'node_modules/other/index.js': 'exports.isFine = (n) => n !== 3;',
      'a.test.js': `${HEAD}import * as old from './node_modules/.pnpm/old@1/node_modules/old/index.js';
        import * as modern from 'modern/index.mjs';
        import * as other from 'other';
        it('uses them', () => fc.assert(fc.property(fc.integer({ min: 9 }), (n) => [old, modern, other].every((it) => it.isFine(n)))));`,
    });
    const settings = { include: ['node_modules/old/**', 'node_modules/modern/**'] };
    const { of } = await search(project, 'a.test.js', { 'uses them': 10 }, { settings });
    expect(
      of('report')[0]
        .report.coverage.map(({ path }) => path)
        .sort(),
    ).toEqual(['node_modules/.pnpm/old@1/node_modules/old/index.js', 'node_modules/modern/index.mjs']);
  });

  const COMPILE = "module.exports = (code) => code.replace('LIMIT', require('./limit.js'));";
  it.each([
    ['a hook on `require`', { scripts: { test: 'mocha --require ./test/hook.js' } }],
    [
      "Jest's transformer",
      { scripts: { test: 'jest' }, jest: { transform: { 'a\\.js$': './build/jest.js' } } },
    ],
  ])('does not take what builds the source for source: %s', async (_, manifest) => {
    const project = installProject('current', {
      'package.json': manifest,
      'build/compile.js': COMPILE,
      'build/limit.js': 'module.exports = 5;',
      'build/jest.js': "exports.process = (code) => ({ code: require('./compile.js')(code) });",
      'test/hook.js': `const load = require.extensions['.js'];
        require.extensions['.js'] = (module, path) => path.endsWith('/src/a.js')
          ? module._compile(require('../build/compile.js')(require('fs').readFileSync(path, 'utf8')), path)
          : load(module, path);`,
      'src/a.js': "module.exports = (n) => require('./b.js')(n) || n < LIMIT;",
      'src/b.js': 'module.exports = (n) => n > 2;',
      'test/a.test.js': `const fc = require('fast-check');
        const isFine = require('../src/a.js');
        it('holds', () => fc.assert(fc.property(fc.nat(), isFine)));`,
    });
    const { of } = await search(project, 'test/a.test.js', { holds: 10 });
    const paths = of('sources').flatMap(({ files }) => files.map(({ path }) => path));
    expect(new Set(paths)).toEqual(new Set(['src/a.js', 'src/b.js']));
  });
});

it('a list says why it leaves a test out', async () => {
  const project = installProject('older', {
    'package.json': NODE,
    'a.test.js': `${HEAD}import old from 'fast-check-2';
      it('is old', () => old.assert(old.property(old.nat(), () => true)));
      it('breaks early', () => { throw new Error('no database'); });
      it.skip('is skipped', () => fc.assert(fc.property(fc.nat(), () => true)));
      it.skip('is skipped and has no property', () => {});
      fc.assert(fc.property(fc.nat(), () => true));`,
  });
  const { properties, problems } = await list(project, 'a.test.js');
  expect(properties).toMatchObject([{ name: '(outside any test)' }]);
  expect(problems).toMatchObject([
    { name: 'is old', reason: 'It uses fast-check 2.25.0. Longcheck needs fast-check 3 or later.' },
    { name: 'breaks early', reason: 'The test failed before it reached any fc.assert: no database' },
    { name: 'is skipped', reason: expect.stringContaining('it is skipped') },
  ]);
});
