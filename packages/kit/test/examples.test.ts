import { describe, expect, test } from 'vitest';
import { falsify, holds, RARE } from './falsify.ts';
import { repository } from '../../longcheck/test/support/project.ts';
import { copyInto, projectWith } from './projects.ts';

describe('examples/stateful', async () => {
  const load = (name) => import(`${repository}/examples/stateful/${name}.ts`);
  const [properties, planted] = await Promise.all([load('test/properties'), load('src/planted')]);

  test.each([
    ['actsAsMap', 'TidyStore', 'ModelMismatch: get returned something other than the model'],
    ['countsAtomically', 'ThriftyCounter', 'NotLinearizable'],
    [
      'keepsAcknowledgedWrites',
      'QuickStartStore',
      'ModelMismatch: get returned something other than the model',
    ],
    ['actsAsOneRegister', 'ConfidentReplica', 'NotLinearizable'],
  ])('%s holds for the correct version, and not for %s', async (property, version, expected) => {
    await holds(properties[property](Object.getPrototypeOf(planted[version])));
    expect((await falsify(properties[property](planted[version]), RARE)).headline).toContain(expected);
  });

  test('a search finds a bug, shrinks it to the faults that matter, and it replays', async () => {
    const project = copyInto(projectWith(repository), 'examples/stateful');
    const flags = [
      '--grep',
      'books each payment',
      '--max-failures',
      '1',
      '--time',
      '2m',
      '--seed',
      '1',
      '--json',
    ];
    const { stdout } = await project.longcheck(['fuzz', 'test/planted.test.ts', ...flags]);
    const [failure] = JSON.parse(stdout).properties[0].failures;
    expect(failure.counterexample).toBe('[[{"id":0,"cents":1}],faults {},faults {fail-before #0}]');
    expect((await project.longcheck(['replay', failure.id])).status).toBe(1);
  });
});

test(
  'examples/generated: a search tells the faults apart, and the patch mends them all',
  { timeout: 600_000 },
  async () => {
    const project = copyInto(projectWith(repository), 'examples/generated');
    const search = async (grep, count) => {
      const flags = [
        '--grep',
        grep,
        '--max-failures',
        String(count),
        '--time',
        '2m',
        '--seed',
        '1',
        '--json',
      ];
      const file = `test/${{ ranking: 'pipeline', undoes: 'money.property', POST: 'api' }[grep]}.test.ts`;
      const { stdout } = await project.longcheck(['fuzz', file, ...flags]);
      return JSON.parse(stdout).properties[0].failures;
    };
    expect(new Set((await search('ranking', 3)).map(({ message }) => message.split('\n')[0]))).toEqual(
      new Set([
        'TableError: Column total has a missing value',
        'TableError: Column density has an infinite value',
        'TypeError: Reduce of empty array with no initial value',
      ]),
    );
    expect(await search('undoes', 1)).toMatchObject([{ counterexample: '[{"currency":"EUR","minor":-1n}]' }]);
    expect(await search('POST', 1)).toMatchObject([
      { counterexample: expect.stringContaining(`--data-raw '{"nights":1,"coupon":"STAY"}'`) },
    ]);
    project.git('apply', 'fixes.patch');
    const run = await project.longcheck([
      'test',
      '--',
      process.execPath,
      'node_modules/vitest/vitest.mjs',
      'run',
      '--maxWorkers=1',
    ]);
    expect(run.status, run.output).toBe(0);
  },
);
