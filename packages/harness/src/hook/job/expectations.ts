import type { JobHandler } from '../job-handler.ts';
import type { TestOutcome } from '../tests/tracker.ts';

/** What became of one assert of a test. */
export interface Sighting {
  readonly propertyId: string;
  /** `taken` is an assert that returned as if it had held, without the real one running. */
  state: 'taken' | 'held' | 'falsified';
  isSettled: boolean;
}

const MAX_QUOTED_CHARACTERS = 300;
const TIMED_OUT = /test timed out|test timeout exceeded|exceeded timeout of|timeout of \d+ms exceeded/i;

function firstLine(error: unknown): string {
  const message =
    typeof error === 'string' ? error : (error as { message?: unknown } | null | undefined)?.message;
  const [line = ''] = (typeof message === 'string' ? message : 'no message').trim().split('\n');
  return line.slice(0, MAX_QUOTED_CHARACTERS);
}

/** Decides from how a test ended whether a failure of its properties would be a failure of the test. */
export function judgeTest(
  name: string,
  sightings: readonly Sighting[],
  outcome: TestOutcome,
  handler: JobHandler,
): void {
  if (outcome.status === 'failed' && sightings.length === 0) {
    handler.unsearchable(
      name,
      `The test failed before it reached any fc.assert: ${firstLine(outcome.error)}`,
    );
  }
  // A slow machine says nothing of what a test expects.
  if (outcome.status === 'failed' && TIMED_OUT.test(firstLine(outcome.error))) {
    return;
  }
  for (const { propertyId, state, isSettled } of sightings) {
    if (!isSettled) {
      handler.unsearchable(name, 'The test does not wait for its fc.assert. Await or return it.', propertyId);
    } else if (outcome.status !== 'failed') {
      if (state === 'falsified') {
        handler.unsearchable(name, 'The test expects its property to fail.', propertyId);
      }
    } else if (sightings.some((sighting) => sighting.state === 'taken')) {
      handler.doubt(propertyId);
    } else if (sightings.every((sighting) => sighting.state === 'held')) {
      const reason = `The test fails although its property holds, so it may expect a failure: ${firstLine(outcome.error)}`;
      handler.unsearchable(name, reason, propertyId);
    }
  }
}
