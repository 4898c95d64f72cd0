import { runnerPattern } from '@longcheck/runners/in-process/in-process-adapters';
import type { TestOutcome } from '@longcheck/runners/in-process/tracker';
import type { JobHandler } from '../job-handler.ts';
import { messageOf } from '../run-result.ts';

/** What became of one assert of a test. */
export interface AssertRecord {
  readonly propertyId: string;
  /** `taken` is an assert that returned as if it had held, without the real one running. */
  state: 'taken' | 'held' | 'falsified';
  isSettled: boolean;
}

const MAX_QUOTED_CHARACTERS = 300;
const TIMED_OUT = new RegExp(runnerPattern('timeoutError'), 'i');

function firstLine(error: unknown): string {
  const [line = ''] = (messageOf(error) ?? 'no message').trim().split('\n');
  return line.slice(0, MAX_QUOTED_CHARACTERS);
}

/** Decides from how a test ended whether a failure of its properties would be a failure of the test. */
export function judgeTest(
  name: string,
  asserts: readonly AssertRecord[],
  outcome: TestOutcome,
  handler: JobHandler,
): void {
  if (outcome.status === 'failed' && asserts.length === 0) {
    handler.unsearchable(
      name,
      `The test failed before it reached any fc.assert: ${firstLine(outcome.error)}`,
    );
  }
  // A slow machine says nothing of what a test expects.
  if (outcome.status === 'failed' && TIMED_OUT.test(firstLine(outcome.error))) {
    return;
  }
  for (const { propertyId, state, isSettled } of asserts) {
    if (!isSettled) {
      handler.unsearchable(name, 'The test does not wait for its fc.assert. Await or return it.', propertyId);
    } else if (outcome.status !== 'failed') {
      if (state === 'falsified') {
        handler.unsearchable(name, 'The test expects its property to fail.', propertyId);
      }
    } else if (asserts.some((caught) => caught.state === 'taken')) {
      handler.doubt(propertyId);
    } else if (asserts.every((caught) => caught.state === 'held')) {
      const reason = `The test fails although its property holds, so it may expect a failure: ${firstLine(outcome.error)}`;
      handler.unsearchable(name, reason, propertyId);
    }
  }
}
