import { hashOf } from '@longcheck/engine/tree/hash';
import { compareCauses } from '@longcheck/judge/causes';
import { SUSPECT_PREFIX } from '@longcheck/protocol/ids';
import type { FailingRun } from '../failing-run.ts';
import type { Task } from '../task.ts';
import { EXPLAIN_SECONDS, type Casework } from './casework.ts';
import type { CauseEvidence } from './evidence.ts';
import type { Experiments } from './experiments.ts';
import { isWorthShrinking, type TrackedFailure, type FoundBy } from './failure.ts';
import type { Families } from './families.ts';
import type { Family } from './family.ts';
import { Reduction } from './reduction.ts';

const MAX_INQUIRIES_OF_SIGNATURE = 24;

/** Each round clears the code that the last one held on to, and so lets the input shrink further. */
const MAX_ROUNDS = 3;

/** Decides whether a failing run with a known signature is a failure of its own. */
export class SecondCauses {
  readonly #experiments: Experiments;
  readonly #families: Families;
  readonly #casework: Casework;

  constructor(experiments: Experiments, families: Families, casework: Casework) {
    this.#experiments = experiments;
    this.#families = families;
    this.#casework = casework;
  }

  /** Adds a failure if the run has a cause of its own. Returns the one that it is a simpler example of, if any. */
  *file(
    family: Family,
    failingRun: FailingRun,
    origin: FoundBy,
    seconds: number,
  ): Task<TrackedFailure | undefined> {
    const isOpen =
      family.inquiries < MAX_INQUIRIES_OF_SIGNATURE && family.explaining(failingRun) === undefined;
    const evidence = isOpen ? yield* family.trace(failingRun) : undefined;
    if (evidence === undefined) {
      return undefined;
    }
    if (this.#standsApart(family, evidence)) {
      family.noteInquiry(failingRun);
      yield* this.#inquire(family, evidence, origin, seconds);
      return undefined;
    }
    // One bug, reached by another path.
    const same = family.traced.find(
      (member) => compareCauses(member.evidence.cause(), evidence.cause()) === 'same',
    );
    if (same === undefined || !isWorthShrinking(same, failingRun)) {
      return undefined;
    }
    same.evidence = evidence;
    return same;
  }

  /** Tells of those that have been held back and still stand apart. */
  tell(): void {
    this.#families.dropCleared();
    for (const family of this.#families.all) {
      for (const failure of family.members.filter(({ isHeldBack }) => isHeldBack === true)) {
        failure.isHeldBack = false;
        this.#casework.tell(family, failure, 'seen');
        family.members.forEach((member) => this.#casework.tell(family, member));
      }
    }
  }

  #standsApart(family: Family, evidence: CauseEvidence): boolean {
    return family.akinTo(evidence) === undefined && !this.#families.hasOriginOf(evidence);
  }

  /** Shrinks the run without losing its own code, and tries to make that code pass. */
  *#inquire(family: Family, first: CauseEvidence, origin: FoundBy, seconds: number): Task<void> {
    const experiments = this.#experiments;
    const isOutOfTime = experiments.timer(Math.min(EXPLAIN_SECONDS, seconds));
    for (const { evidence } of family.traced) {
      yield* evidence.examine(isOutOfTime);
      if (!evidence.isExamined) {
        return;
      }
    }
    let evidence = first;
    for (let round = 0; round < MAX_ROUNDS && this.#standsApart(family, evidence); round++) {
      const kept = evidence;
      const share = seconds / 2 ** (round + 1);
      const reduction = new Reduction(experiments, kept.failingRun, (other) =>
        family.keepsCause(kept, other),
      );
      yield* reduction.shrink(share);
      const shrunk = yield* family.trace(reduction.smallest);
      if (shrunk === undefined) {
        return;
      }
      evidence = shrunk;
      const [heldOnTo] = evidence.ownCode();
      yield* evidence.examine(experiments.timer(Math.min(EXPLAIN_SECONDS, share)));
      const isSettled = evidence.isExamined && evidence.ownCode()[0] === heldOnTo;
      if (isSettled && this.#standsApart(family, evidence) && !this.#families.isFull) {
        const { input, symptom } = evidence.failingRun;
        const suspect = SUSPECT_PREFIX + hashOf(input.root);
        const failure = { suspect, origin, simplest: input.root, shrinks: 1, evidence, isHeldBack: true };
        this.#families.add(symptom, failure);
        yield* this.#casework.explain(failure, reduction, origin, share);
        return;
      }
    }
  }
}
