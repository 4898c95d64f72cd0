import { expect, it } from 'vitest';
import { storedFailures } from './examples.ts';
import { each, search } from './jobs.ts';
import { fixture, installProject } from './project.ts';

const TESTS = ['stubs', 'stubs and waits', 'pollutes', 'freezes'];
const SMALLEST = '[{"id":900,"name":""}]';

function stubbingProject() {
  return installProject('current', {
    'package.json': { type: 'module', scripts: { test: 'node --import longcheck/register a.test.js' } },
    'a.test.js': fixture('stubbed.js'),
  });
}

it('an ordinary run stores and replays without calling a stub, whatever a test replaces', async () => {
  const project = stubbingProject();
  await project.run(['git', 'init']);
  const found = await project.test();
  expect(storedFailures(project), found.output).toHaveLength(TESTS.length);

  const replayed = await project.test();
  expect(new Set(replayed.output.match(/Longcheck failure \w+/g)).size).toBe(TESTS.length);
  expect(await project.test({ FIXED: '1' })).toMatchObject({ status: 0 });
  expect(project.read('calls.log')).toBe('');
});

it('a search finds the bug without calling a stub, whatever a test replaces', async () => {
  const project = stubbingProject();
  project.edit('package.json', /node .*\.js/, 'node --test');
  const { found } = await search(project, 'a.test.js', each(TESTS, 200));
  expect(found).toEqual(Object.fromEntries(TESTS.map((name) => [name, SMALLEST])));
  expect(project.read('calls.log')).toBe('');
});

it('frozen intrinsics stop neither a search nor a replay', async () => {
  const project = installProject('current', {
    'package.json': {
      type: 'module',
      scripts: { test: 'node --frozen-intrinsics --import longcheck/register --test' },
    },
    'a.test.js': `import { it } from 'node:test';\nimport * as fc from 'fast-check';
      it('has a bug', () => fc.assert(fc.property(fc.nat(), (n) => n !== 31337), { seed: 1 }));`,
  });
  await project.longcheck('fuzz', '--time', '60s', '--max-failures', '1', '--seed', '1');
  expect((await project.test()).output).toContain('Counterexample: [31337]');
});
