import type { Rng } from '@longcheck/engine/random';
import type { Search } from '@longcheck/engine/search';
import { groupByCause, shareOrigin } from '@longcheck/judge/causes';
import { breaksLimit, symptomKey } from '@longcheck/judge/symptoms';
import { compareChoices } from '@longcheck/protocol/simpler';
import type { Assignment } from '@longcheck/protocol/slice';
import { findingOf } from '../sighting.ts';
import type { Sighting } from '../sighting.ts';
import type { Task } from '../task.ts';
import { Casework, EXPLAIN_SECONDS, REVISITED } from './casework.ts';
import type { CostlyInputs } from './costly-inputs.ts';
import type { Evidence } from './evidence.ts';
import { Experiments } from './experiments.ts';
import type { Bench } from './experiments.ts';
import { storedFailure } from './failure.ts';
import type { Failure, Origin } from './failure.ts';
import { Family } from './family.ts';
import type { ObservedRun } from './observed-runs.ts';
import { inquire } from './second-causes.ts';

/** The allowance on top of the search time: for one failure, and for all of a search's. */
const SHRINK_SECONDS = 5;
const ALLOWANCE_SECONDS = 15;

/** The time for work on stored failures, as a part of the search time. */
const SHARE_OF_REVISIT = 0.03;

/** A property with more causes than this is broken, and more would bury the first. Each may have several symptoms. */
const MAX_CAUSES = 20;
const MAX_FAILURES = 50;

/** A failure is shrunk again when the search meets it with a simpler input, but not for ever. */
const MAX_SHRINKS_OF_FAILURE = 4;

/** Second causes are looked for after this many runs, and whenever the runs have doubled. */
const RUNS_BEFORE_REVIEW = 1024;
const RUNS_BEFORE_TELLING = 8192;
const MAX_INQUIRIES_OF_SIGNATURE = 24;

interface Waiting {
  readonly family: Family;
  readonly failure: Failure;
  readonly sighting: Sighting;
}

/** Tells the failures of one search apart, and shares out the allowance among them. */
export class Failures {
  /** Taken by experiments, which do not count as search time. */
  milliseconds = 0;
  readonly #families = new Map<string, Family>();
  readonly #waiting: Waiting[] = [];
  readonly #experiments: Experiments;
  readonly #casework: Casework;
  readonly #search: Search;
  readonly #assignment: Assignment;
  readonly #seed: number;
  #symptoms = new Set<Failure>();
  #newCount = 0;
  #runs = 0;
  #nextReview = RUNS_BEFORE_REVIEW;

  constructor(bench: Bench, search: Search, assignment: Assignment, seed: number) {
    this.#experiments = new Experiments(bench, search.feedback.branches, (run) =>
      this.#admit(run, 'shrinking'),
    );
    this.#casework = new Casework(this.#experiments);
    this.#search = search;
    this.#assignment = assignment;
    this.#seed = seed;
    for (const known of assignment.known) {
      const failure = storedFailure(known);
      (this.#families.get(symptomKey(known)) ?? this.#addFamily(symptomKey(known))).members.push(failure);
      if (failure.stored !== undefined && breaksLimit(known.kind)) {
        this.costly.add(failure.stored.root);
      }
    }
  }

  get costly(): CostlyInputs {
    return this.#experiments.costly;
  }

  get isFull(): boolean {
    return (
      this.#newCount >=
      (this.#assignment.maxFailures ?? Math.min(MAX_FAILURES, MAX_CAUSES + this.#symptoms.size))
    );
  }

  /** Whether the run's signature is new. Then it is announced at once, before anything else can go wrong. */
  *meet(run: ObservedRun, sighting: Sighting, { strategy, runsToFind }: Origin): Task<boolean> {
    this.#runs = runsToFind;
    const isNew = this.#admit(run, strategy);
    const family = this.#families.get(symptomKey(sighting.symptom));
    if (family?.hasUntracedStored === true) {
      yield* this.#spend(() => family.traceStored());
    }
    if (family !== undefined && !isNew) {
      this.#improve(family, sighting);
    }
    yield* this.#shrinkWaiting(strategy);
    if (runsToFind >= this.#nextReview) {
      this.#nextReview = 2 * runsToFind;
      if (runsToFind >= RUNS_BEFORE_TELLING) {
        this.#tellHeldBack();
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
    this.#tellHeldBack();
    const families = [...this.#families.values()];
    const passing = families.some(({ members }) => members.some(({ result }) => result !== undefined))
      ? this.#experiments.bench.host.locate([
          ...this.#search.feedback.branches.reached,
          ...this.#experiments.passingBranches,
        ])
      : [];
    for (const family of families) {
      family.members.forEach((failure) => this.#casework.tell(family, failure, 'final', passing));
      this.#casework.tellVariants(family);
    }
  }

  /** Shrinks a stored failure further, and looks round each of them on a snapshot's first turn. */
  *#revisit(rng: Rng): Task<void> {
    const { seconds, earlierRuns = 0 } = this.#assignment;
    const share = Math.min(seconds * SHARE_OF_REVISIT, SHRINK_SECONDS);
    const isOutOfTime = this.#experiments.timer(earlierRuns === 0 ? Math.max(share, EXPLAIN_SECONDS) : share);
    const stored: Waiting[] = [];
    for (const family of rng.sample([...this.#families.values()], this.#families.size)) {
      if (!isOutOfTime()) {
        yield* this.#spend(() => family.traceStored());
      }
      for (const failure of family.traced.filter((member) => member.stored !== undefined)) {
        stored.push({ family, failure, sighting: failure.evidence.sighting });
        if (earlierRuns === 0 && !isOutOfTime()) {
          yield* this.#spend((allowed) => this.#casework.renewCause(family, failure, allowed));
          yield* this.#spend(() => failure.evidence.examine(isOutOfTime));
        }
      }
    }
    const chosen = rng.pick(stored);
    if (chosen !== undefined) {
      const { family, failure, sighting } = chosen;
      yield* this.#spend((allowed) =>
        this.#casework.shrink(family, failure, sighting, REVISITED, Math.min(share, allowed)),
      );
    }
    yield* this.#shrinkWaiting('shrinking');
  }

  /** Looks among each signature's failing runs for one that no failure explains. */
  *#review(): Task<void> {
    const tools = { experiments: this.#experiments, casework: this.#casework };
    for (const family of this.#families.values()) {
      for (const { sighting, origin } of family.samples()) {
        if (this.isFull || this.milliseconds >= ALLOWANCE_SECONDS * 1000) {
          break;
        }
        yield* this.#spend(() => family.traceStored());
        if (!this.#improve(family, sighting) && family.inquiries < MAX_INQUIRIES_OF_SIGNATURE) {
          const evidence = yield* this.#spend(() => family.trace(sighting));
          if (
            evidence !== undefined &&
            family.akinTo(evidence) === undefined &&
            !this.#hasKnownOrigin(evidence)
          ) {
            family.noteInquiry(sighting);
            this.#adopt(
              family,
              yield* this.#spend((allowed) => inquire(tools, family, evidence, origin, allowed)),
            );
          }
        }
        yield* this.#shrinkWaiting('shrinking');
      }
    }
  }

  #adopt(family: Family, failure: Failure | undefined): void {
    if (failure?.evidence !== undefined && !this.isFull && !this.#hasKnownOrigin(failure.evidence)) {
      this.#newCount++;
      family.members.push(failure);
      this.#search.keepFailing(failure.evidence.sighting.input);
    }
  }

  /** Then it is one more symptom of a cause that is told under another signature. */
  #hasKnownOrigin(evidence: Evidence): boolean {
    const cause = evidence.cause();
    return [...this.#families.values()].some(({ traced }) =>
      traced.some((member) => shareOrigin(member.evidence.cause(), cause)),
    );
  }

  #tellHeldBack(): void {
    for (const family of this.#families.values()) {
      this.#newCount -= family.dropCleared();
      for (const failure of family.members.filter(({ isHeldBack }) => isHeldBack === true)) {
        failure.isHeldBack = false;
        this.#casework.tell(family, failure, 'seen');
        family.members.forEach((member) => this.#casework.tell(family, member));
      }
    }
  }

  #addFamily(signature: string): Family {
    const family = new Family(this.#experiments, signature, this.#seed);
    this.#families.set(signature, family);
    return family;
  }

  #admit(run: ObservedRun, strategy: string): boolean {
    const sighting = run.sighting as Sighting;
    const signature = symptomKey(sighting.symptom);
    const origin = { strategy, runsToFind: this.#runs };
    const isNew = !this.#families.has(signature) && !this.isFull;
    if (isNew) {
      const family = this.#addFamily(signature);
      const failure = { simplest: sighting.input.root, shrinks: 0, origin };
      this.#newCount++;
      family.members.push(failure);
      this.#casework.emit('seen', findingOf(this.#experiments.bench.executor, sighting, origin));
      this.#waiting.push({ family, failure, sighting });
    }
    this.#families.get(signature)?.note(run, sighting, origin);
    return isNew;
  }

  /** Queues the run if it is its failure's simplest. Returns false if no failure explains it. */
  #improve(family: Family, sighting: Sighting): boolean {
    const { root } = sighting.input;
    const failure = family.keeperOf(sighting);
    const isSimpler = failure?.simplest === undefined || compareChoices(root, failure.simplest) < 0;
    if (failure !== undefined && isSimpler && failure.shrinks < MAX_SHRINKS_OF_FAILURE) {
      failure.simplest = root;
      this.#waiting.push({ family, failure, sighting });
    }
    return failure !== undefined || family.explaining(sighting) !== undefined;
  }

  *#shrinkWaiting(strategy: string): Task<void> {
    for (let next = this.#waiting.shift(); next !== undefined; next = this.#waiting.shift()) {
      const { family, failure, sighting } = next;
      const origin = { strategy, runsToFind: this.#runs };
      const smallest = yield* this.#spend((allowed) =>
        this.#casework.shrink(family, failure, sighting, origin, allowed),
      );
      // As a parent, a further symptom of one cause would only lead to more of them.
      if (!this.#regroup().has(failure) && smallest !== undefined && !breaksLimit(smallest.symptom.kind)) {
        this.#search.keepFailing(smallest.input);
      }
    }
  }

  /** Returns the new failures that share the cause of an earlier one. */
  #regroup(): ReadonlySet<Failure> {
    const failures = [...this.#families].flatMap(([signature, { members }]) =>
      members.map((member, at) => ({ id: `${at} ${signature}`, signature, cause: member.cause, member })),
    );
    const groups = groupByCause(failures);
    const symptoms = failures.filter(
      ({ id, member }) => member.origin !== undefined && groups.get(id) !== id,
    );
    this.#symptoms = new Set(symptoms.map(({ member }) => member));
    return this.#symptoms;
  }

  /** Gives the work half of what is left, so that every failure gets some. */
  *#spend<Result>(work: (seconds: number) => Task<Result>): Task<Result> {
    const { host } = this.#experiments.bench;
    const startedAt = host.now();
    const result = yield* work(
      Math.min(SHRINK_SECONDS, Math.max(0, ALLOWANCE_SECONDS - this.milliseconds / 1000) / 2),
    );
    this.milliseconds += host.now() - startedAt;
    return result;
  }
}
