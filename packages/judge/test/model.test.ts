import { expect, test } from 'vitest';
import { suiteOf } from '../../../workers/scheduler/test/scripted-story.ts';
import { inventStory } from '../../bench/src/histories/invent.ts';
import { contains, describeStory } from '../../bench/src/histories/story.ts';
import { findUntruths } from '../../bench/src/histories/truth.ts';
import { MemoryService, shownExample } from './memory-service.ts';

const STORIES = 2000;

const inputOf = (failure, commit?) => JSON.parse(shownExample(failure, commit).printed)[0];
const statusOf = ({ judgement }) => (judgement.removedIn === null ? judgement.state : 'muted');

function tell(story) {
  const service = new MemoryService();
  const reports = story.uploads.map((upload, at) => {
    const { sha, branch } = upload.commit;
    const id = upload.typo ? `${sha}+${at}` : sha;
    const rulings = service.upload({
      commit: {
        id,
        sha,
        snapshotId: id,
        branches: [branch],
        dirty: upload.typo !== undefined,
        committedAt: new Date(story.commits.indexOf(upload.commit)),
        baseSha: upload.base?.sha ?? null,
        checkouts: upload.typo ? ['laptop'] : [],
      },
      ancestry: story.commits
        .filter((other) => contains(upload.commit, other))
        .map((other) => ({ sha: other.sha, parents: other.parents.map((parent) => parent.sha) })),
      base: upload.base ? { sha: upload.base.sha, branch: 'main' } : null,
      suite: suiteOf(story, upload, at),
    });
    return rulings.map(({ failure, commit, blame }) => ({
      input: inputOf(failure, commit),
      blame,
      blocks: blame !== 'old' && failure.reproducible,
    }));
  });
  const failures = service.failures
    .filter(({ authors }) => authors === null)
    .map((failure) => ({
      input: inputOf(failure),
      status: statusOf(failure),
      episodes: failure.judgement.episodes,
    }));
  return { reports, failures };
}

const storyOf = (seed) =>
  inventStory(seed, { steps: 4 + (seed % 15), hasHiddenBugs: true, hasFlakyBugs: true });

test(`the gate, the status and the blame are true in each of ${STORIES} histories`, () => {
  const wrong = Array.from({ length: STORIES }, (_, seed) => storyOf(seed)).flatMap((story) => {
    const untruths = findUntruths(story, tell(story));
    return untruths.length === 0 ? [] : [[describeStory(story), ...untruths].join('\n')];
  });
  const [shortest] = wrong.toSorted((left, right) => left.length - right.length);
  expect(wrong.length, shortest).toBe(0);
});
