import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { instrument } from '@longcheck/instrument/rewrite/instrument';
import { installProbes } from '@longcheck/instrument/probes/install';
import { build } from 'esbuild';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { search, subjectOf } from '../../harness/test/driver/subjects.ts';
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

/** One property of a test file, with probes, to search in this process. That saves a runner's start for each failure. */
async function subjectIn(project, file, title) {
  const standIns = join(repository, 'packages/bench/src/search/peers/stand-ins.ts');
  const standIn = ({ importer }) => (importer === standIns ? { external: true } : { path: standIns });
  const { outputFiles } = await build({
    stdin: { contents: `import './${file}'; export { properties } from 'vitest';`, resolveDir: project.path },
    bundle: true,
    format: 'esm',
    packages: 'external',
    write: false,
    plugins: [
      { name: 'stand-ins', setup: (on) => on.onResolve({ filter: /^(vitest|fast-check)$/ }, standIn) },
    ],
  });
  // Vitest leaves what is in node_modules to Node.
  const path = join(project.path, 'node_modules', `${outputFiles[0].hash.replace(/\W/g, '')}.mjs`);
  installProbes();
  writeFileSync(path, instrument(outputFiles[0].text, { path, root: project.path }).code);
  const { property } = (await import(path)).properties.find(({ name }) => name.includes(title));
  const predicate = async (...args) => {
    const failure = await property.run(args);
    if (failure !== null) throw failure.error ?? failure;
  };
  return { ...subjectOf(fc, [fc.nat()], predicate), root: project.path, arbitrary: property.arb };
}

test(
  'examples/generated: a search tells the faults apart, and the patch mends them all',
  { timeout: 600_000 },
  async () => {
    const project = copyInto(projectWith(repository), 'examples/generated');
    const ranking = () => subjectIn(project, 'test/pipeline.test.ts', 'ranking');
    const booking = () => subjectIn(project, 'test/api.test.ts', 'POST');

    // A fast clock cuts the shrinking short, which is slow for tables.
    let time = 0;
    const tables = await search(await ranking(), { maxFailures: 3, seconds: 1e6, now: () => (time += 20) });
    expect(new Set(tables.findings.map(({ message }) => message.split('\n')[0]))).toEqual(
      new Set([
        'TableError: Column total has a missing value',
        'TableError: Column density has an infinite value',
        'TypeError: Reduce of empty array with no initial value',
      ]),
    );
    const requests = await search(await booking(), { maxFailures: 1, maxRuns: 200_000 });
    expect(requests.findings).toMatchObject([
      { example: { printed: expect.stringContaining(`--data-raw '{"nights":1,"coupon":"STAY"}'`) } },
    ]);
    const flags = ['--grep', 'undoes', '--max-failures', '1', '--time', '2m', '--seed', '1', '--json'];
    const { stdout } = await project.longcheck(['fuzz', 'test/money.property.test.ts', ...flags]);
    expect(JSON.parse(stdout).properties[0].failures).toMatchObject([
      { counterexample: '[{"currency":"EUR","minor":-1n}]' },
    ]);

    project.git('apply', 'fixes.patch');
    for (const [subject, { findings }] of [
      [ranking, tables],
      [booking, requests],
    ]) {
      const corpus = findings.map(({ example }) => example);
      const again = await search(await subject(), { corpus, maxRuns: 1 });
      expect(again.report.strategies).toContainEqual({ name: 'corpus', runs: corpus.length, finds: 0 });
      expect(again.report).toMatchObject({ failed: 0, discarded: 0 });
    }
    const vitest = [process.execPath, 'node_modules/vitest/vitest.mjs', 'run', '--maxWorkers=1'];
    const run = await project.longcheck(['test', '--', ...vitest]);
    expect(run.status, run.output).toBe(0);
  },
);
