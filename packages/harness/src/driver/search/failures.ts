import type { Rng } from '@longcheck/engine/random';
import type { Search } from '@longcheck/engine/search';
import { isOverrun } from '@longcheck/protocol/session/overruns';
import type { Assignment } from '@longcheck/protocol/slice';
import { findingOf, type FailingRun } from '../failing-run.ts';
import type { Task } from '../task.ts';
import { Allowance } from './allowance.ts';
import { Casework, EXPLAIN_SECONDS, REVISITED } from './casework.ts';
import type { CostlyInputs } from './costly-inputs.ts';
import { Experiments, type Bench } from './experiments.ts';
import { isWorthShrinking, type TrackedFailure, type FoundBy } from './failure.ts';
import { Families } from './families.ts';
import type { Family } from './family.ts';
import type { ObservedRun } from './observed-runs.ts';
import { SecondCauses } from './second-causes.ts';

/** The time for work on stored failures, as a part of the search time. */
const SHARE_OF_REVISIT = 0.03;

/** Second causes are looked for after this many runs, and whenever the runs have doubled. */
const RUNS_BEFORE_REVIEW = 1024;
const RUNS_BEFORE_TELLING = 8192;

interface Waiting {
  readonly family: Family;
  readonly failure: TrackedFailure;
  readonly failingRun: FailingRun;
}

/** Takes the failing runs of one search, and decides which to work on. */
export class Failures {
  readonly allowance: Allowance;
  readonly #waiting: Waiting[] = [];
  readonly #experiments: Experiments;
  readonly #families: Families;
  readonly #casework: Casework;
  readonly #secondCauses: SecondCauses;
  readonly #search: Search;
  readonly #assignment: Assignment;
  #runs = 0;
  #nextReview = RUNS_BEFORE_REVIEW;

  constructor(bench: Bench, search: Search, assignment: Assignment, seed: number) {
    const experiments = new Experiments(bench, search.feedback.branches, (run) =>
      this.#admit(run, 'shrinking'),
    );
    this.allowance = new Allowance(bench.host);
    this.#experiments = experiments;
    this.#families = new Families(experiments, assignment, seed);
    this.#casework = new Casework(experiments);
    this.#secondCauses = new SecondCauses(experiments, this.#families, this.#casework);
    this.#search = search;
    this.#assignment = assignment;
  }

  get costly(): CostlyInputs {
    return this.#experiments.costly;
  }

  get isFull(): boolean {
    return this.#families.isFull;
  }

  /** Whether the run's signature is new. Then it is announced at once, before anything else can go wrong. */
  *meet(run: ObservedRun, failingRun: FailingRun, { strategy, runsToFind }: FoundBy): Task<boolean> {
    this.#runs = runsToFind;
    const isNew = this.#admit(run, strategy);
    const family = this.#families.of(failingRun.symptom);
    if (family?.members.some((member) => isWorthShrinking(member, failingRun)) === true) {
      yield* this.allowance.spend(() => family.traceStored());
      this.#queue(family, family.keeperOf(failingRun), failingRun);
    }
    yield* this.#shrinkWaiting(strategy);
    if (runsToFind >= this.#nextReview) {
      this.#nextReview = 2 * runsToFind;
      if (runsToFind >= RUNS_BEFORE_TELLING) {
        this.#secondCauses.tell();
      }
      yield* this.#review();
    }
    return isNew;
  }

  /** Ends the work, and sends each result again as all the passing runs now show it. */
  *finish(rng: Rng, runs: number): Task<void> {
    this.#runs = runs;
    yield* this.#revisit(rng);
    yield* this.#review();
    this.#secondCauses.tell();
    const families = this.#families.all;
    const { bench, passingBranches } = this.#experiments;
    const passing = families.some(({ members }) => members.some(({ result }) => result !== undefined))
      ? bench.host.locate([...this.#search.feedback.branches.reached, ...passingBranches])
      : [];
    for (const family of families) {
      family.members.forEach((failure) => this.#casework.tell(family, failure, 'final', passing));
      this.#casework.tellVariants(family);
    }
  }

  /** Shrinks a stored failure further, and looks round each of them on a snapshot's first turn. */
  *#revisit(rng: Rng): Task<void> {
    const { seconds, earlierRuns = 0 } = this.#assignment;
    const share = Math.min(seconds * SHARE_OF_REVISIT, this.allowance.secondsLeft / 2);
    const isOutOfTime = this.#experiments.timer(earlierRuns === 0 ? Math.max(share, EXPLAIN_SECONDS) : share);
    const stored: Waiting[] = [];
    for (const family of rng.sample(this.#families.all, this.#families.all.length)) {
      if (!isOutOfTime()) {
        yield* this.allowance.spend(() => family.traceStored());
      }
      for (const failure of family.traced.filter((member) => member.stored !== undefined)) {
        stored.push({ family, failure, failingRun: failure.evidence.failingRun });
        if ((earlierRuns === 0 || failure.cause === undefined) && !isOutOfTime()) {
          yield* this.allowance.spend((allowed) => this.#casework.renewCause(family, failure, allowed));
        }
      }
    }
    const chosen = rng.pick(stored);
    if (chosen !== undefined) {
      const { family, failure, failingRun } = chosen;
      yield* this.allowance.spend(() => this.#casework.shrink(family, failure, failingRun, REVISITED, share));
    }
    yield* this.#shrinkWaiting('shrinking');
  }

  /** Looks among each signature's failing runs for one that no failure explains. */
  *#review(): Task<void> {
    for (const family of this.#families.all) {
      for (const { failingRun, origin } of family.samples()) {
        if (this.isFull || this.allowance.secondsLeft === 0) {
          return;
        }
        yield* this.allowance.spend(() => family.traceStored());
        const failure =
          family.keeperOf(failingRun) ??
          (yield* this.allowance.spend((allowed) =>
            this.#secondCauses.file(family, failingRun, origin, allowed),
          ));
        this.#queue(family, failure, failingRun);
        yield* this.#shrinkWaiting('shrinking');
      }
    }
  }

  #admit(run: ObservedRun, strategy: string): boolean {
    const failingRun = run.failingRun as FailingRun;
    const origin = { strategy, runsToFind: this.#runs };
    const isNew = this.#families.of(failingRun.symptom) === undefined && !this.isFull;
    if (isNew) {
      const failure = { simplest: failingRun.input.root, shrinks: 0, origin };
      this.#waiting.push({ family: this.#families.add(failingRun.symptom, failure), failure, failingRun });
      this.#casework.emit('seen', findingOf(this.#experiments.bench.executor, failingRun, origin));
    }
    this.#families.of(failingRun.symptom)?.note(run, failingRun, origin);
    return isNew;
  }

  #queue(family: Family, failure: TrackedFailure | undefined, failingRun: FailingRun): void {
    if (failure !== undefined && isWorthShrinking(failure, failingRun)) {
      failure.simplest = failingRun.input.root;
      this.#waiting.push({ family, failure, failingRun });
    }
  }

  *#shrinkWaiting(strategy: string): Task<void> {
    for (let next = this.#waiting.shift(); next !== undefined; next = this.#waiting.shift()) {
      const { family, failure, failingRun } = next;
      const origin = { strategy, runsToFind: this.#runs };
      const smallest = yield* this.allowance.spend((allowed) =>
        this.#casework.shrink(family, failure, failingRun, origin, allowed),
      );
      // As a parent, a further symptom of one cause would only lead to more of them.
      const isSymptom = this.#families.regroup().has(failure);
      if (smallest !== undefined && !isSymptom && !isOverrun(smallest.symptom.kind)) {
        this.#search.keepFailing(smallest.input);
      }
    }
  }
}
