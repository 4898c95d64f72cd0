import { expect, it } from 'vitest';
import { storedFindings } from './examples.ts';
import { search } from './jobs.ts';
import { fixture, installProject, type Toolchain } from './project.ts';

const IMPORTS = "import assert from 'node:assert';\nimport * as fc from 'fast-check';\n";

const heads = {
  node: `${IMPORTS}import { it } from 'node:test';
    const check = (t, isTrue) => t.assert.ok(isTrue);
    const softly = (t, isTrue) => t.test('part', () => assert.ok(isTrue, 'soft'));
    const plan = (t, count) => t.plan(count);`,
  vitest: `${IMPORTS}import { expect, it } from 'vitest';
    const check = (t, isTrue) => expect(isTrue).toBe(true);
    const softly = (t, isTrue) => void expect.soft(isTrue, 'soft').toBe(true);
    const plan = (t, count) => expect.assertions(count);`,
  jest: `const assert = require('node:assert');\nconst fc = require('fast-check');
    expect.extend({ toHold(pass) { this.dontThrow(); return { pass, message: () => 'soft' }; } });
    const check = (t, isTrue) => expect(isTrue).toBe(true);
    const softly = (t, isTrue) => expect(isTrue).toHold();
    const plan = (t, count) => expect.assertions(count);`,
  mocha: `${IMPORTS}const check = undefined, softly = undefined, plan = undefined;`,
  ava: `${IMPORTS}import test from 'ava';
    const it = test.serial;
    const check = (t, isTrue) => t.true(isTrue);
    const softly = (t, isTrue) => { try { t.true(isTrue, 'soft'); } catch {} };
    const plan = (t, count) => t.plan(count);`,
};

type Runner = keyof typeof heads;

function projectOf(runner: Runner, toolchain: Toolchain, script: string, body: string) {
  return installProject(toolchain, {
    'package.json': {
      type: runner === 'jest' ? 'commonjs' : 'module',
      scripts: { test: script },
      jest: { setupFiles: ['longcheck/register'], transform: {} },
      mocha: { require: ['longcheck/register'] },
      ava: { require: ['longcheck/register'], failWithoutAssertions: false },
    },
    'vitest.config.mjs': "export default { test: { setupFiles: ['longcheck/register'] } };",
    'test/a.test.js': `${heads[runner]}\n${body}`,
  });
}

const NODE = 'node --import longcheck/register --test-reporter=spec test/a.test.js';

const cases: [runner: Runner, toolchain: Toolchain, script: string, oneFailure: RegExp][] = [
  ['node', 'older', NODE, /fail 1\n/],
  ['vitest', 'current', 'vitest run', /Tests +1 failed/],
  ['jest', 'current', 'jest', /Tests: +1 failed/],
  ['mocha', 'newest', 'mocha', /\b1 failing/],
  ['ava', 'current', 'ava', /\b1 test failed/],
];

it.each(cases)(
  'an ordinary run under %s of the %s toolchain stores by how each test ends, and keeps its counts',
  async (runner, toolchain, script, oneFailure) => {
    const project = projectOf(runner, toolchain, script, fixture('ordinary.js'));
    const { output } = await project.test();
    const stored = storedFindings(project);
    expect(
      Object.fromEntries(Object.entries(stored).map(([name, { example }]) => [name, example.printed])),
    ).toEqual({
      bare: '[700]',
      rethrown: '[700]',
      'judged afterwards': '[{"id":700,"tags":[],"weight":1}]',
      'cleaned up': '[700]',
      'changes its input': '[[700]]',
      'races, then loses': expect.stringMatching(/task\$\{2\}[^]*task\$\{1\}/),
      counts: '[700]',
      'counts with a seed': '[700]',
      ...(runner !== 'mocha' && {
        'plans with a seed': '[700]',
        records: expect.stringMatching(/^\[([7-9]\d\d|\d{4,})\]$/),
      }),
    });
    expect(stored.bare).toMatchObject({ environment: { node: expect.any(String) } });
    expect(stored.rethrown).toMatchObject({ reproducible: false, signature: stored.bare.signature });
    expect(stored.records?.message ?? 'soft').toContain('soft');
    expect(output).toMatch(/"fails only once" .* is not stored. Its input did not fail again/);
    expect(output).toMatch(/"lacks a service" .* is not stored. It needs a network service/);
    expect(output).not.toMatch(/^\s*ran after its clean-up/m);
    expect(output).not.toMatch(/(✖|×|✘|●|\d\)).* expects a failure and counts/);

    const fixed = await project.test({ FIXED: '1' });
    expect(fixed.output).toMatch(oneFailure);
    expect(fixed.output).toMatch(/counts with a seed[^]*Longcheck ran 1 stored example[^]*mute the failure/);
  },
);

it('a run that is cut short while fast-check shrinks keeps the first failing input', async () => {
  const project = projectOf('node', 'current', NODE, '');
  project.write({ 'test/a.test.js': fixture('interrupted.js') });
  const { output } = await project.test();
  expect(Object.keys(storedFindings(project)).sort()).toEqual([
    'is interrupted',
    'is killed',
    'needs new random numbers',
    'times out',
  ]);
  expect(output).toMatch(/"expects a failure, and times out" .* is not stored/);
  expect(storedFindings(project)['needs new random numbers'].example.printed).toBe('[500]');
});

it.each(cases.filter(([runner]) => /vitest|jest/.test(runner)))(
  'a search under %s takes an assertion that only records for a failure',
  async (runner, toolchain, script) => {
    const body = `const shoot = (n) => expect(n).toMatchSnapshot();
      it('shoots', async () => { await fc.assert(fc.property(fc.nat(3), (n) => shoot(n)), { seed: 1, numRuns: 0 }); });
      it('rare', async (...[t]) => { await fc.assert(fc.property(fc.nat(99), (n) => softly(t, n !== 61))); });`;
    const project = projectOf(runner, toolchain, script, body);
    const runs = runner === 'jest' ? { shoots: 300, rare: 300 } : { rare: 300 };
    const { of, found } = await search(project, 'test/a.test.js', runs);
    expect(found).toEqual({ rare: '[61]' });
    expect(of('failure').at(-1).finding.message).toContain('soft');
    expect(of('unsearchable')).toMatchObject(
      runner === 'jest' ? [{ reason: expect.stringContaining('snapshots') }] : [],
    );
  },
);
