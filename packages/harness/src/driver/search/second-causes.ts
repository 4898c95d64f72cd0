import { hashOf } from '@longcheck/engine/tree/hash';
import { SUSPECT_PREFIX } from '@longcheck/protocol/cause';
import type { Task } from '../task.ts';
import { EXPLAIN_SECONDS } from './casework.ts';
import type { Casework } from './casework.ts';
import type { Evidence } from './evidence.ts';
import type { Experiments } from './experiments.ts';
import type { Failure, Origin } from './failure.ts';
import type { Family } from './family.ts';
import { Reduction } from './reduction.ts';

/** Each round clears the code that the last one held on to, and so lets the input shrink further. */
const MAX_ROUNDS = 3;

/**
 * Shrinks a failing run whose code is unlike that of every failure with its signature, and tries to make that
 * code pass. Returns a new failure if the run still stands apart after that.
 */
export function* inquire(
  { experiments, casework }: { experiments: Experiments; casework: Casework },
  family: Family,
  first: Evidence,
  origin: Origin,
  seconds: number,
): Task<Failure | undefined> {
  const examine = (evidence: Evidence): Task<void> =>
    evidence.examine(experiments.timer(Math.min(EXPLAIN_SECONDS, seconds)));
  for (const { evidence } of family.traced) {
    yield* examine(evidence);
    if (!evidence.isExamined) {
      return undefined;
    }
  }
  let evidence = first;
  for (let round = 0; round < MAX_ROUNDS && family.akinTo(evidence) === undefined; round++) {
    const kept = evidence;
    const reduction = new Reduction(experiments, kept.sighting, (other) => family.keepsCause(kept, other));
    yield* reduction.shrink(seconds / (round + 2));
    const shrunk = yield* family.trace(reduction.smallest);
    if (shrunk === undefined) {
      return undefined;
    }
    evidence = shrunk;
    const [heldOnTo] = evidence.ownCode();
    yield* examine(evidence);
    if (evidence.isExamined && evidence.ownCode()[0] === heldOnTo && family.akinTo(evidence) === undefined) {
      const { root } = evidence.sighting.input;
      const suspect = SUSPECT_PREFIX + hashOf(root);
      const failure: Failure = { suspect, origin, simplest: root, shrinks: 1, evidence, isHeldBack: true };
      yield* casework.explain(failure, reduction, origin, seconds);
      return failure;
    }
  }
  return undefined;
}
