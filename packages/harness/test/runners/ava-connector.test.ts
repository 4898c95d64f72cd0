import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { refreshCache } from '../../../longcheck/src/server/sync.ts';
import { answer, mockServer } from '../../../longcheck/test/support/mock-server.ts';
import { storedFailures } from './examples.ts';
import { installProject } from './project.ts';

const TEST = `import { fc, testProp } from '@fast-check/ava';
testProp('has three bugs', [fc.nat()], async (t, n) => {
  if (n === 30303) throw new RangeError('no such row');
  t.is(n === 40404 ? 'left' : 'right', 'right', 'the sides differ');
  await t.notThrowsAsync(n === 50505 ? Promise.reject(new Error('refused')) : Promise.resolve());
}, { seed: 1 });
`;

it('the bugs of a property of @fast-check/ava are told apart, and a known one can only warn', async () => {
  const project = installProject('current', {
    'package.json': { type: 'module', scripts: { test: 'ava' }, ava: { require: ['longcheck/register'] } },
    'a.test.js': TEST,
  });
  const { properties } = await project.json('fuzz', '--time', '60s', '--max-failures', '3', '--seed', '1');
  const found = properties[0].failures.map(({ counterexample, message, frames, reproducible }) => [
    counterexample,
    [message, frames[0].line, reproducible],
  ]);
  expect(Object.fromEntries(found)).toEqual({
    '[30303]': ['RangeError: no such row', 3, true],
    '[40404]': [
      expect.stringMatching(/^AssertionError: t\.is\(\) failed\nthe sides differ\n[^]*'left'/),
      4,
      true,
    ],
    '[50505]': [expect.stringMatching(/^AssertionError: t\.notThrowsAsync\(\) failed[^]*refused/), 5, true],
  });

  const failures = storedFailures(project).map(({ id, property, finding }) => {
    const standing = { status: 'open', openOnDefaultBranch: true, url: 'http://longcheck.test' };
    return { ...finding, ...standing, failureId: id, property, examples: [finding.example] };
  });
  rmSync(join(project.root, '.longcheck'), { recursive: true });
  const server = await mockServer((_, response) => answer(response, 200, { projectId: 'p', failures }));
  // This fills the cache, so that nothing depends on how long the run waits for the server.
  await refreshCache(project.root, server.connection);
  const warned = await project.test({ ...server.env, LONGCHECK_KNOWN: 'warn' });
  expect(warned.status, warned.output).toBe(0);
  expect(warned.output.match(/warning: known failure/g)).toHaveLength(3);
});
