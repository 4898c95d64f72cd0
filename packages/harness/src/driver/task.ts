import type { Eventually, RunResult } from './subject.ts';

/** Work that runs a predicate, written once for synchronous and asynchronous properties. It yields only to wait. */
export type Task<Result> = Generator<Promise<RunResult>, Result, RunResult>;

/** Stays synchronous until the task first waits, since a synchronous `fc.assert` cannot be awaited. */
export function drive<Result>(task: Task<Result>): Eventually<Result> {
  const step = task.next();
  return step.done === true ? step.value : driveOn(task, step.value);
}

async function driveOn<Result>(task: Task<Result>, first: Promise<RunResult>): Promise<Result> {
  let step = task.next(await first);
  while (step.done !== true) {
    step = task.next(await step.value);
  }
  return step.value;
}
