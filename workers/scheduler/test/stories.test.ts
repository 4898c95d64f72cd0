import { expect, test } from 'vitest';
import { inventStory } from '../../../packages/bench/src/histories/invent.ts';
import { describeStory } from '../../../packages/bench/src/histories/story.ts';
import { findUntruths } from '../../../packages/bench/src/histories/truth.ts';
import { inputOf, suiteOf } from './scripted-story.ts';
import { useService } from './service.ts';

const service = useService();

async function tell(story) {
  const project = await service.newProject();
  story.commits.forEach(({ sha, parents }) =>
    project.commit(parents.length === 0 ? sha : `${sha}<${parents.map((parent) => parent.sha).join()}`),
  );
  const reports = [];
  for (const [at, upload] of story.uploads.entries()) {
    const { properties } = await project.upload(upload.commit.sha, suiteOf(story, upload, at), {
      branch: upload.commit.branch,
      seconds: 1,
      ...(upload.typo && { dirty: true, checkout: 'laptop' }),
      ...(upload.base && { base: { sha: upload.base.sha, branch: 'main' } }),
    });
    reports.push(
      properties
        .flatMap(({ failures }) => failures)
        .map((failure) => ({
          input: inputOf(failure),
          blame: failure.blame,
          blocks: failure.isNew && failure.reproducible && failure.status !== 'muted',
        })),
    );
  }
  const details = await Promise.all(
    (await project.failures()).map(({ id }) => project.get(`/failures/${id}`)),
  );
  return { reports, failures: details.map((failure) => ({ ...failure, input: inputOf(failure) })) };
}

// The judge's own test has thousands. These show that the store gives it the same evidence.
test.each([6, 10, 14])('the store and the scheduler tell the truth about history %i', async (seed) => {
  const story = inventStory(seed, { steps: 12, hasHiddenBugs: true, hasFlakyBugs: true });
  expect(findUntruths(story, await tell(story)), describeStory(story)).toEqual([]);
});
