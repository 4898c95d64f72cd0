import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../apps/server/test/server.ts';
import { inventStory } from '../../packages/bench/src/histories/invent.ts';
import { Repository } from '../../packages/bench/src/histories/repository.ts';
import { describeStory, MAIN } from '../../packages/bench/src/histories/story.ts';
import { runClient, tellService } from '../../packages/bench/src/histories/tell.ts';
import { findUntruths } from '../../packages/bench/src/histories/truth.ts';
import { repository as longcheck } from './checkout.ts';

let server: Awaited<ReturnType<typeof startServer>>;

beforeAll(async () => {
  server = await startServer({ workers: 2 });
});

afterAll(() => server.stop());

const serviceFor = async (project: string) => ({
  longcheck,
  url: server.url,
  token: await server.token(project),
});

test.concurrent.each([
  ['a request repairs a default branch that does not load', 96],
  ['a second bug with no code of its own is squashed in', 2975],
])('the real service tells the truth where %s', async (_, seed) => {
  const story = inventStory(seed, { steps: 3, hasHiddenBugs: false, hasFlakyBugs: false });
  const told = await tellService(story, await serviceFor(`story-${seed}`));
  expect(told.failures).not.toEqual([]);
  expect(findUntruths(story, told), describeStory(story)).toEqual([]);
});

test('one story ends in the same verdicts, told to `fuzz` or to a server', async () => {
  const bugOf = (input, index) => ({ input, test: index, assertion: 0, kind: 'branch', hiddenUntil: 0 });
  const chapters = [
    [{ 'bug 11': true, 'bug 14': true }, '[11] open, [14] open'],
    [{ 'renamed 0': 'title file function', 'deleted 1': true }, '[11] open, [14] muted'],
    [{ 'bug 11': false, 'bug 17': true }, '[11] fixed, [14] muted, [17] open'],
    [{ 'bug 11': true }, '[11] open, [14] muted, [17] open'],
  ];
  const commits = [];
  for (const [changes] of chapters) {
    const parents = commits.slice(-1);
    const facts = { ...parents[0]?.facts, ...changes };
    commits.push({ sha: `c${commits.length}`, parents, branch: MAIN, action: 'Edit', facts });
  }
  const story = { seed: 1, bugs: [bugOf(11, 0), bugOf(14, 1), bugOf(17, 0)], commits, uploads: [] };

  async function tell(service, search: string[]) {
    const repository = new Repository(story, join(longcheck, 'node_modules'));
    onTestFinished(() => repository.remove());
    const verdicts = [];
    for (const commit of commits) {
      repository.checkOut({ commit });
      const { status } = await runClient(repository.root, service, [
        ...search,
        '--time',
        '2s',
        '--seed',
        '1',
      ]);
      const { failures } = await runClient(repository.root, service, ['failures', '--all']);
      const sorted = failures.toSorted((left, right) =>
        left.counterexample.localeCompare(right.counterexample),
      );
      verdicts.push({
        status,
        standing: sorted.map((failure) => `${failure.counterexample} ${failure.status}`).join(', '),
        ids: sorted.slice(0, 2).map(({ id }) => id),
      });
    }
    return verdicts;
  }

  const service = await serviceFor('contract');
  const [alone, served] = await Promise.all([
    tell({ longcheck }, ['fuzz']),
    tell(service, ['upload', '--wait']),
  ]);
  expect(alone).toEqual(chapters.map(([, standing]) => ({ status: 1, standing, ids: alone[0].ids })));
  expect(served).toEqual(alone);
});
