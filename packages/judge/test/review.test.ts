import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CommitHistory } from '../src/history.ts';
import { judge } from '../src/review.ts';

/** Commit `n` has commit `n - 1` or an earlier one as its first parent, and sometimes a second parent. */
const graphs = fc
  .array(fc.record({ back: fc.nat(2), merge: fc.option(fc.nat(30), { freq: 2 }) }), {
    minLength: 2,
    maxLength: 30,
    size: 'max',
  })
  .map((links) =>
    links.map(({ back, merge }, at) =>
      at === 0 ? [] : [...new Set([Math.max(0, at - 1 - back), (merge ?? at - 1) % at])],
    ),
  );
const lineOf = (length) => Array.from({ length }, (_, at) => (at === 0 ? [] : [at - 1]));
const descends = (parents, commit, from) =>
  commit === from || parents[commit].some((parent) => descends(parents, parent, from));

function historyOf(parents, uploads) {
  return new CommitHistory({
    defaultBranch: 'main',
    ancestry: parents.map((own, at) => ({ sha: String(at), parents: own.map(String) })),
    commits: uploads.map((at, order) => ({
      key: order + 1,
      id: String(at),
      sha: String(at),
      dirty: false,
      branches: ['main'],
      committedAt: new Date(at * 1000),
      uploadedAt: new Date(order),
      runnable: true,
      snapshotId: String(at),
      checkouts: [],
      baseSha: null,
      previousId: null,
    })),
  });
}

/** Answers every probe with `outcomeOn`, until the judge asks for no more. */
function settle(history, seenOn, outcomeOn) {
  const verdictOn = (commit, outcome) => ({
    commitKey: commit.key,
    outcome,
    runs: {},
    environments: [{ node: '20.19.0', platform: 'linux-x64', timeZone: 'UTC', locale: 'en-US' }],
    replay: { at: Infinity, outcome },
    generation: 0,
    replayed: true,
  });
  const verdicts = [
    verdictOn(
      history.commits.find(({ id }) => id === String(seenOn)),
      'fails',
    ),
  ];
  const review = {
    authors: null,
    reproducible: true,
    overruledFrom: null,
    overruledTo: null,
    memberCount: 1,
    verdicts,
  };
  for (;;) {
    const { judgement, probes } = judge(review, history);
    if (probes.length === 0) {
      return { ...judgement, tried: verdicts.length };
    }
    for (const commit of probes) {
      expect(verdicts.map(({ commitKey }) => commitKey)).not.toContain(commit.key);
      verdicts.push(verdictOn(commit, outcomeOn(Number(commit.id))));
    }
  }
}

const shuffled = (count) => fc.shuffledSubarray([...Array(count).keys()], { minLength: count });
const uploadedGraphs = graphs.chain((parents) => fc.tuple(fc.constant(parents), shuffled(parents.length)));

test('bisection finds the commit that brought a bug, in any graph and any order of upload', () => {
  fc.assert(
    fc.property(uploadedGraphs, fc.nat(), fc.nat(), ([parents, uploads], culpritSeed, seenSeed) => {
      const culprit = 1 + (culpritSeed % (parents.length - 1));
      const bad = [...parents.keys()].filter((at) => descends(parents, at, culprit));
      const { episodes } = settle(historyOf(parents, uploads), bad[seenSeed % bad.length], (at) =>
        bad.includes(at) ? 'fails' : 'passes',
      );
      expect(episodes[0]).toMatchObject({ firstBadCommit: String(culprit), origin: 'exact' });
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('whatever the replays say, judging ends, tries no commit twice, and calls only a pass a fix', () => {
  const outcomes = fc.array(
    fc.constantFrom('fails', 'flaky', 'masked', 'passes', 'stale', 'absent', 'untried'),
    {
      minLength: 30,
      maxLength: 30,
    },
  );
  fc.assert(
    fc.property(uploadedGraphs, outcomes, ([parents, uploads], said) => {
      const { episodes } = settle(historyOf(parents, uploads), uploads[0], (at) => said[at]);
      for (const { origin, fixedInCommit } of episodes) {
        expect(origin).not.toBe('bisecting');
        expect(fixedInCommit === null ? 'passes' : said[fixedInCommit]).toBe('passes');
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('in 20,000 commits, a bug and its fix are both found in a few dozen replays', () => {
  const parents = lineOf(20_000);
  const outcomeOn = (at) => (at >= 1234 && at < 17_000 ? 'fails' : 'passes');
  const { episodes, tried } = settle(historyOf(parents, [...parents.keys()]), 9000, outcomeOn);
  expect(episodes).toEqual([
    { firstBadCommit: '1234', lastGoodCommit: '1233', origin: 'exact', fixedInCommit: '17000' },
  ]);
  expect(tried).toBeLessThan(35);
});

test('ancestry with a cycle in it does no harm', () => {
  expect(settle(historyOf([[2], [0], [1]], [0, 1, 2]), 1, () => 'fails').state).toBe('open');
});
