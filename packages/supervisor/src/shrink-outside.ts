import { failsTheSameWay } from '@longcheck/judge/symptoms';
import type { Finding, Symptom } from '@longcheck/protocol/finding';
import type { ShrinkTask } from '@longcheck/protocol/session/channel';
import { FATAL_SHRINK_SECONDS } from './limits.ts';
import type { Slice } from './options.ts';
import { WatchedSession } from './watched-session.ts';

interface Step {
  readonly tree: string;
  fails: boolean;
}

/**
 * Shrinks a failure whose candidates may kill their process, or fail only after it has moved on. The
 * shrinker is deterministic, so each new process is given the answers so far and goes on from there.
 * Returns the smallest tree that failed in the time allowed.
 */
export async function shrinkOutside(slice: Slice, propertyId: string, finding: Finding): Promise<string> {
  const { kind, signature, message, frames, example } = finding;
  const symptom: Symptom = { kind, signature, message, frames };
  const deadline = performance.now() + FATAL_SHRINK_SECONDS * 1000;
  const bounded: Slice = { ...slice, isOver: () => slice.isOver() || performance.now() > deadline };
  const steps: Step[] = [];
  let unfinished = true;
  while (unfinished && !bounded.isOver()) {
    const answers = steps.map(({ fails }) => fails);
    unfinished = await goOn(
      bounded,
      propertyId,
      { type: 'shrink', tree: example.tree, symptom, answers },
      steps,
    );
  }
  return steps.findLast(({ fails }) => fails)?.tree ?? example.tree;
}

/** Adds one process's candidates to `steps`. True if another process has to go on. */
async function goOn(slice: Slice, propertyId: string, task: ShrinkTask, steps: Step[]): Promise<boolean> {
  const session = new WatchedSession(slice, { instrument: false, tasks: new Map([[propertyId, task]]) });
  let firstLate = Infinity;
  for await (const message of session.messages()) {
    if (message.type === 'candidate') {
      steps.push({ tree: message.tree, fails: false });
    } else if (message.type === 'candidate-failed') {
      markFailed(steps[message.index]);
    } else if (message.type === 'late' && failsTheSameWay(task.symptom, message.symptom)) {
      firstLate = Math.min(firstLate, message.index);
    }
  }
  if (firstLate < steps.length) {
    // The shrinker went on as if that candidate had passed.
    steps.length = firstLate + 1;
    markFailed(steps[firstLate]);
    return true;
  }
  const symptom = session.death?.symptom;
  if (symptom === undefined || steps.length === task.answers.length) {
    return false;
  }
  if (failsTheSameWay(task.symptom, symptom)) {
    markFailed(steps.at(-1));
  }
  return true;
}

function markFailed(step: Step | undefined): void {
  if (step !== undefined) {
    step.fails = true;
  }
}
