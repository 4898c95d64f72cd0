import { runnerPattern } from '@longcheck/runners/in-process/in-process-adapters';
import type { RunResult } from '../../driver/subject.ts';

export function exitError(code: unknown): Error {
  return new Error(`The run called process.exit(${String(code)}).`);
}

/** Some runners replace `process.exit` with a function that throws. */
const RUNNER_EXIT = runnerPattern('exitError');

/** Gives a call of `process.exit` the same kind under every runner. */
export function withExitAsCrash(result: RunResult): RunResult {
  if (result.status !== 'failed') {
    return result;
  }
  // The descriptor, since a getter of the user's could throw.
  const message: unknown = Object.getOwnPropertyDescriptor(Object(result.error), 'message')?.value;
  return typeof message === 'string' && RUNNER_EXIT.test(message) ? { ...result, kind: 'crash' } : result;
}
