import { isOutdated } from '@longcheck/judge/causes';
import type { CoveredFile } from '@longcheck/protocol/coverage';
import type { Finding } from '@longcheck/protocol/finding';
import { isOverrun } from '@longcheck/protocol/session/overruns';
import { compareChoices } from '@longcheck/protocol/simpler';
import { findingOf, type FailingRun } from '../failing-run.ts';
import { growthNotes } from '../growth.ts';
import type { Task } from '../task.ts';
import type { CauseEvidence } from './evidence.ts';
import type { Experiments } from './experiments.ts';
import { linesOnlyIn } from './explain.ts';
import type { TrackedFailure, FoundBy } from './failure.ts';
import type { Family } from './family.ts';
import { Reduction } from './reduction.ts';

/** For finding a failure's cause, and again for finding its free arguments. */
export const EXPLAIN_SECONDS = 1;

const MAX_NOTES = 256;

export const REVISITED: FoundBy = { strategy: 'shrinking', runsToFind: 0 };

/** Shrinks and explains one failure at a time, and tells the host of it. */
export class Casework {
  readonly #experiments: Experiments;

  constructor(experiments: Experiments) {
    this.#experiments = experiments;
  }

  /** Returns the simplest run, or undefined if the input did not fail again. */
  *shrink(
    family: Family,
    failure: TrackedFailure,
    first: FailingRun,
    origin: FoundBy,
    seconds: number,
  ): Task<FailingRun | undefined> {
    // A new failure has no cause to keep yet. If it slides to another, its first run is still among the samples.
    const { evidence } = failure;
    const reduction = new Reduction(
      this.#experiments,
      first,
      (other) => !evidence || family.keepsCause(evidence, other),
    );
    if (!(yield* reduction.repeats())) {
      // A flaky run must not stand in for a real failure that has the same signature.
      failure.simplest = failure.result?.root ?? failure.stored?.root;
      if (failure.origin !== undefined && failure.shrinks === 0 && failure.hasFlaked !== true) {
        this.emit('final', findingOf(this.#experiments.bench.executor, first, failure.origin));
      }
      failure.hasFlaked = true;
      return undefined;
    }
    yield* reduction.shrink(seconds);
    const { smallest } = reduction;
    failure.simplest = smallest.input.root;
    failure.shrinks++;
    if (isOverrun(smallest.symptom.kind)) {
      this.#experiments.costly.add(smallest.input.root);
    }
    if (failure.stored === undefined || compareChoices(smallest.input.root, failure.stored.root) < 0) {
      // At once, since an input near this one may kill the process.
      this.#record(failure, reduction, origin);
      this.tell(family, failure);
      if (smallest.symptom.kind === 'falsified') {
        failure.evidence = (yield* family.trace(smallest)) ?? evidence;
        yield* failure.evidence?.examine(this.#experiments.timer(Math.min(EXPLAIN_SECONDS, seconds))) ?? [];
      }
      yield* this.explain(failure, reduction, origin, seconds);
      this.tell(family, failure);
    }
    return smallest;
  }

  *explain(failure: TrackedFailure, reduction: Reduction, origin: FoundBy, seconds: number): Task<void> {
    const finding = this.#record(failure, reduction, origin);
    finding.freeArguments = yield* reduction.freeArguments(Math.min(EXPLAIN_SECONDS, seconds));
  }

  /** Looks round a stored failure, and gives it the cause that it lacks, or a new one where its code has changed. */
  *renewCause(
    family: Family,
    failure: TrackedFailure & { evidence: CauseEvidence },
    seconds: number,
  ): Task<void> {
    const { evidence, id, result, cause } = failure;
    yield* evidence.examine(this.#experiments.timer(Math.min(EXPLAIN_SECONDS, seconds)));
    if (
      id !== undefined &&
      result === undefined &&
      evidence.isExamined &&
      isOutdated(cause, evidence.cause())
    ) {
      const reduction = new Reduction(this.#experiments, evidence.failingRun, (other) =>
        family.keepsCause(evidence, other),
      );
      yield* this.explain(failure, reduction, REVISITED, seconds);
    }
  }

  /** Sends the failure's result. Suspect lines are best judged once all the `passing` runs are in. */
  tell(
    family: Family,
    failure: TrackedFailure,
    stage: 'seen' | 'final' = 'final',
    passing: readonly CoveredFile[] = [],
  ): void {
    const { result } = failure;
    if (result === undefined || failure.isHeldBack === true) {
      return;
    }
    family.refreshCauses();
    const { host } = this.#experiments.bench;
    const suspectLines = passing.length === 0 ? [] : linesOnlyIn(host.locate(result.branches), passing);
    this.emit(stage, { ...result.finding, ...family.filingOf(failure), suspectLines });
  }

  tellVariants(family: Family): void {
    const { executor, host } = this.#experiments.bench;
    for (const failure of family.traced) {
      const findings = family.variants
        .choose(
          failure.evidence.failingRun.input.root,
          (failingRun) => family.ownerOf(failingRun) === failure,
        )
        .map((failingRun) => ({
          ...findingOf(executor, failingRun, { strategy: 'variant', runsToFind: 0 }),
          ...family.filingOf(failure),
        }));
      if (findings.length > 0) {
        host.emit({ type: 'variants', propertyId: executor.subject.id, findings });
      }
    }
  }

  emit(stage: 'seen' | 'final', finding: Finding): void {
    const { executor, host } = this.#experiments.bench;
    host.emit({ type: 'failure', propertyId: executor.subject.id, stage, finding });
  }

  #record(failure: TrackedFailure, { smallest, commonBranches }: Reduction, origin: FoundBy): Finding {
    const { root } = smallest.input;
    const finding = findingOf(this.#experiments.bench.executor, smallest, failure.origin ?? origin);
    finding.notes = [...finding.notes, ...growthNotes(root)].slice(-MAX_NOTES);
    failure.result = { root, finding, branches: commonBranches };
    return finding;
  }
}
