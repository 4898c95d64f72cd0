import { propertyId } from '@longcheck/protocol/ids';
import { describe, expect, it } from 'vitest';
import { runJob, search } from './jobs.ts';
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
    const { listed, of } = await search(project, 'test/a.test.ts', 400);

    const found = of('failure').filter(({ stage }) => stage === 'final');
    expect(
      Object.fromEntries(
        found.map(({ name, finding }) => [name, finding.reproducible && finding.example.printed]),
      ),
    ).toEqual({
      'fails > in a second copy of fast-check': '[50505]',
      'fails > after changing its input': '[[60606]]',
      'fails > by its own timeout': '[70707]',
      'fails > for 80808': '[80808]',
      'fails > for 90909': '[90909]',
    });
    const holding = of('report').filter(({ name }) => name.includes('holds'));
    expect(holding.map(({ name, report }) => [name, report.passed])).toEqual(
      Array(7).fill([expect.any(String), 400]),
    );
    expect(listed.filter(({ type }) => type === 'unsearchable')).toMatchObject([{ name: 'has snapshots' }]);
  });

  it('takes only the properties among the tests of @fast-check/vitest', async () => {
    const project = installProject('current', {
      'package.json': { type: 'module', scripts: { test: 'vitest' } },
      'a.test.ts': fixture('connected.ts'),
    });
    const { listed, of } = await search(project, 'a.test.ts', 20);
    expect(of('report').map(({ name, report }) => [name, report.passed])).toEqual([
      ['has an assert', 20],
      ['draws values', 20],
      ['gets its hooks before each run', 20],
    ]);
    expect(listed.filter(({ type }) => type === 'unsearchable')).toMatchObject([
      { name: 'can run only once' },
    ]);
  });

  it("ends at the settings' `maxFailures`, which is how an upload gives it", async () => {
    const project = installProject('current', {
      'package.json': NODE,
      'a.test.js': `${HEAD}it('has two bugs', () => fc.assert(fc.property(fc.nat(), (n) => {
        if (n === 30303) throw new Error('one');
        return n !== 40404;
      })));`,
    });
    const id = propertyId({ file: 'a.test.js', name: 'has two bugs', position: 0 });
    const assignments = [{ propertyId: id, seconds: 60, maxRuns: 5000, corpus: [], known: [] }];
    const job = { mode: 'search', file: 'a.test.js', seed: 1, assignments, settings: { maxFailures: 1 } };
    const events = await runJob(project, job);
    expect(events.filter(({ stage }) => stage === 'final')).toHaveLength(1);
    expect(events.at(-1)).toMatchObject({ report: { stoppedBy: 'max-failures' } });
  });

  it('starts the runner once for hundreds of properties', async () => {
    const project = installProject('current', {
      'package.json': NODE,
      'a.test.js': `${HEAD}import { appendFileSync } from 'node:fs';
        appendFileSync('starts', '.');
        for (let i = 0; i < 200; i++) it('case ' + i, () => fc.assert(fc.property(fc.nat(), (n) => n >= 0)));`,
    });
    const { of } = await search(project, 'a.test.js', 3);
    expect(of('report')).toHaveLength(200);
    expect(project.read('starts')).toBe('..');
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
    const { of } = await search(project, 'a.test.js', 10, ['node_modules/old/**', 'node_modules/modern/**']);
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
    const { of } = await search(project, 'test/a.test.js', 10);
    const paths = of('sources').flatMap(({ files }) => files.map(({ path }) => path));
    expect(new Set(paths)).toEqual(new Set(['src/a.js', 'src/b.js']));
  });

  it.each([
    ['node --import tsx --test', "import { it } from 'node:test';", {}],
    ['vitest', "import { it } from 'vitest';", {}],
    ['jest', '', { type: 'commonjs', jest: { transform: { '\\.ts$': '@swc/jest' } } }],
  ])(
    'sees a failure at the same place with and without instrumentation: %s',
    async (test, imports, manifest) => {
      const project = installProject('current', {
        'package.json': { type: 'module', scripts: { test }, ...manifest },
        'src/a.ts': `type Small = number;

export function check(n: Small): unknown {
  return [n < 1 || n > 2 && n < 3,
    n === 4242 && (null as any).field,
    n < 5,
    n < 6];
}`,
        'a.test.ts': `${imports}import * as fc from 'fast-check';
        import { check } from './src/a.ts';
        it('checks', () => fc.assert(fc.property(fc.nat(), (n) => void check(n))));`,
      });
      const findings = (await search(project, 'a.test.ts', 2000)).of('failure').map(({ finding }) => finding);
      expect(findings.at(-1)).toMatchObject({ reproducible: true, signature: findings[0].signature });
      expect(findings[0].frames[0]).toMatchObject({ path: 'src/a.ts', line: 5 });
      expect(findings[0].frames[0]).toEqual(findings.at(-1).frames[0]);
    },
  );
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
  const events = await runJob(project, { mode: 'list', file: 'a.test.js' });
  expect(events).toMatchObject([
    { type: 'property', property: { name: '(outside any test)' } },
    { name: 'is old', reason: 'It uses fast-check 2.25.0. Longcheck needs fast-check 3 or later.' },
    { name: 'breaks early', reason: 'The test failed before it reached any fc.assert: no database' },
    { name: 'is skipped', reason: expect.stringContaining('it is skipped') },
  ]);
});
