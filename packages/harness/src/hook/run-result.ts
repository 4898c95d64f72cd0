import type { TestScope } from '@longcheck/runners/in-process/tracker';
import type { RunResult } from '../driver/subject.ts';
import type { AssertCall, RawResult } from './assert-call.ts';

const PASSED: RunResult = { status: 'passed' };
const DISCARDED: RunResult = { status: 'discarded' };
const RETURNED_FALSE = 'Property failed by returning false';

export function falsified(error: unknown): RunResult {
  return { status: 'failed', kind: 'falsified', error };
}

export function timeoutError(milliseconds: number | undefined): Error {
  const limit = milliseconds === undefined ? '' : ` of ${milliseconds} milliseconds`;
  return new Error(`Property timeout: exceeded limit${limit}`);
}

export function messageOf(error: unknown): string | undefined {
  const message =
    typeof error === 'string' ? error : (error as { message?: unknown } | null | undefined)?.message;
  return typeof message === 'string' ? message : undefined;
}

export function toRunResult(
  { copy, scope }: Pick<AssertCall, 'copy' | 'scope'>,
  result: RawResult | undefined,
): RunResult {
  if (result === null || result === undefined) {
    return PASSED;
  }
  if (copy.module.PreconditionFailure.isFailure(result)) {
    return DISCARDED;
  }
  const error: unknown = typeof result === 'string' ? result : result.error;
  // A runner's connector may run the predicate as an attempt, and return false where that fails.
  return falsified(messageOf(error) === RETURNED_FALSE ? scope.test?.takeAttemptError?.() : error);
}

/** A run in which an assertion recorded a failure has failed, whatever it went on to do. */
export function withRecordedError({ test }: TestScope, result: RunResult, recorded: unknown): RunResult {
  if (result.status !== 'failed') {
    return falsified(recorded);
  }
  test?.explainThrown?.(result.error, recorded);
  return result;
}
