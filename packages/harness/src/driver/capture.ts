import { biasOfRun } from '@longcheck/engine/lanes/plain';
import type { Node } from '@longcheck/engine/tree/node';
import type { Finding } from '@longcheck/protocol/finding';
import { compareChoices } from '@longcheck/protocol/simpler';
import { HOLE } from '@longcheck/protocol/tree';
import type { Random } from 'fast-check';
import { Executor } from './executor.ts';
import type { Built } from './executor.ts';
import { takeMathRandom } from './math-random.ts';
import { shrinkFailure } from './shrink-failure.ts';
import { findingOf, sightingOf } from './sighting.ts';
import type { Eventually, Subject } from './subject.ts';
import { drive } from './task.ts';
import type { Task } from './task.ts';

/** Taken before a test can install fake timers. */
const now = performance.now.bind(performance);

/**
 * Makes an example of a failure that fast-check itself found, from a clone of the Random that it generated
 * with. Undefined if the input does not fail again.
 */
export function captureFailure(
  subject: Subject,
  random: Random,
  runId: number | undefined,
  { seconds }: { seconds: number },
): Eventually<Finding | undefined> {
  return drive(capture(new Executor(subject), random, runId, now() + seconds * 1000));
}

function* capture(
  executor: Executor,
  random: Random,
  runId: number | undefined,
  deadline: number,
): Task<Finding | undefined> {
  const release = takeMathRandom();
  try {
    const built = executor.build(
      HOLE,
      0,
      'capture',
      random,
      runId === undefined ? undefined : biasOfRun(runId),
    );
    const first = 'args' in built ? sightingOf(executor, yield* executor.run(built)) : undefined;
    if (first === undefined) {
      return undefined;
    }
    let smallest = first;

    function* test(candidate: Built): Task<Node | undefined> {
      const sighting = sightingOf(executor, yield* executor.run(candidate));
      if (sighting?.symptom.signature !== smallest.symptom.signature) {
        return undefined;
      }
      smallest = compareChoices(sighting.input.root, smallest.input.root) < 0 ? sighting : smallest;
      return sighting.input.root;
    }
    yield* shrinkFailure(executor, first.input, { test, isOutOfTime: () => now() > deadline });
    return findingOf(executor, smallest, { strategy: 'ordinary-run', runsToFind: (runId ?? 0) + 1 });
  } finally {
    release();
  }
}
