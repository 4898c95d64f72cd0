import { describe, expect, it } from 'vitest';
import { storedFailures } from './examples.ts';
import { list } from './jobs.ts';
import { fixture, installProject, type Toolchain } from './project.ts';

const IMPORTS = "import assert from 'node:assert';\nimport * as fc from 'fast-check';\n";
const REQUIRES = "const assert = require('node:assert');\nconst fc = require('fast-check');\n";

const heads = {
  node: `${IMPORTS}import { describe, it } from 'node:test';
    const failing = it.todo;
    const concurrently = (name, body) => describe(name, { concurrency: true }, () => body(it));`,
  vitest: `${IMPORTS}import { describe, it } from 'vitest';
    const failing = it.fails;
    const concurrently = (name, body) => describe.concurrent(name, () => body(it));`,
  jest: `${REQUIRES}const failing = it.failing;
    const concurrently = (name, body) => describe(name, () => body(it.concurrent));`,
  mocha: `${IMPORTS}const failing = undefined;
    const concurrently = (name, body) => describe(name, () => body(it));`,
  // AVA has no suites and refuses equal titles, so these build both into the title.
  ava: `${IMPORTS}import test from 'ava';
    const path = [];
    let count = 0;
    const describe = (name, body) => { path.push(name); body(); path.pop(); };
    const declare = (add) => (name, body) =>
      add([...path, name].join(' > ') + ' (with seed=' + count++ + ')', async (t) => { await body(); t.pass(); });
    const it = declare(test);
    const failing = declare(test.failing);
    const concurrently = (name, body) => describe(name, () => body(it));`,
};

const cases: [runner: keyof typeof heads, toolchain: Toolchain, script: string][] = [
  ['node', 'current', 'node --test'],
  ['node', 'newest', 'node --test'],
  ['vitest', 'older', 'vitest run'],
  ['vitest', 'newest', 'vitest run'],
  ['jest', 'older', 'jest'],
  ['jest', 'current', 'jest'],
  ['mocha', 'current', 'mocha'],
  ['ava', 'older', 'ava'],
];

describe.each(cases)(
  'tests as people write them, under %s of the %s toolchain',
  (runner, toolchain, script) => {
    it('are each listed once, or said to be unsearchable', async () => {
      const hasCheck = toolchain !== 'newest';
      const project = installProject(toolchain, {
        'package.json': {
          type: runner === 'jest' ? 'commonjs' : 'module',
          scripts: { test: script },
          jest: { transform: {} },
        },
        'test/all.test.js': `${heads[runner]}\n${fixture('as-written.js')}`,
      });
      const { properties, problems } = await list(project, 'test/all.test.js');

      expect(properties.map(({ name, position }) => `${name} #${position}`).sort()).toEqual(
        [
          ...[0, 1, 2, 3].map((position) => `outer > inner > has several asserts #${position}`),
          'has a twin #0',
          'has a twin #1',
          'names its seed #0',
          'runs two at once #0',
          'runs two at once #1',
          'counts its runs #0',
          'expects a rejection #1',
          'together > slow #0',
          'together > quick #0',
          'together > quick #1',
          ...(hasCheck ? ['expects no throw #0'] : []),
        ].sort(),
      );
      const notReached = expect.stringContaining('did not reach its fc.assert');
      const expectsFailure = 'The test expects its property to fail.';
      expect(Object.fromEntries(problems.map(({ name, reason }) => [name, reason]))).toEqual({
        'expects a rejection': expectsFailure,
        'expects a failure from afar': expectsFailure,
        'tolerates a failure': expectsFailure,
        'forgets to wait': expect.stringContaining('does not wait'),
        ...(hasCheck && { checks: expect.stringContaining('fc.check'), 'expects a throw': expectsFailure }),
        ...(!hasCheck && { 'expects a throw': notReached, 'expects no throw': notReached }),
        ...(runner !== 'mocha' && { 'is marked as failing': 'The test is marked as expected to fail.' }),
      });

      // ordinary.test.ts has the other versions of the runners.
      if (toolchain === 'older' || runner === 'vitest') {
        const ordinary = await project.longcheck('test', '--', ...project.testScript());
        expect(ordinary.status, ordinary.output).toBe(0);
        expect(storedFailures(project)).toEqual([]);
      }
    });
  },
);
