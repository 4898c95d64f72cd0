import type { Search } from '@longcheck/engine/search';
import type { Node } from '@longcheck/engine/tree/node';
import { Places } from '@longcheck/engine/tree/places';
import type { Finding } from '@longcheck/protocol/finding';
import { compareChoices } from '@longcheck/protocol/simpler';
import type { Assignment } from '@longcheck/protocol/slice';
import type { Choice } from '@longcheck/protocol/tree';
import type { Built, Executor } from '../executor.ts';
import { treeOf } from '../replay.ts';
import { shrinkFailure } from '../shrink-failure.ts';
import type { ShrinkRules } from '../shrink-failure.ts';
import { findingOf } from '../sighting.ts';
import type { Sighting } from '../sighting.ts';
import type { SearchHost } from '../subject.ts';
import type { Task } from '../task.ts';
import { CostlyInputs } from './costly-inputs.ts';
import { freeArguments, linesOnlyIn } from './explain.ts';
import { observeRun } from './observed-runs.ts';

/** The allowance on top of the search time: for one failure, for explaining it, and for all of a search's. */
const SHRINK_SECONDS = 5;
const EXPLAIN_SECONDS = 1;
const ALLOWANCE_SECONDS = 15;

/** A property with more distinct failures than this is broken, and more would bury the first. */
const MAX_FAILURES = 20;

/** A failure is shrunk again when the search meets it with a simpler input, but not for ever. */
const MAX_SHRINKS_OF_FAILURE = 4;

type Origin = Pick<Finding, 'strategy' | 'runsToFind'>;

interface Failure {
  /** The simplest tree known, from this search or an earlier one. */
  simplest: Choice | undefined;
  shrinks: number;
  readonly origin: Origin | undefined;
  /** Set once it has been shrunk here. */
  result?: { readonly finding: Finding; readonly branches: readonly number[] };
}

/** Tells the failures of one search apart, and shrinks and explains each. */
export class Failures {
  readonly costly = new CostlyInputs();
  /** Taken by shrinking, which does not count as search time. */
  milliseconds = 0;
  #newCount = 0;
  readonly #limit: number;
  readonly #bySignature = new Map<string, Failure>();
  readonly #waiting: Sighting[] = [];
  /** Reached by runs that passed while shrinking. These are the nearest to a failure, so they say most. */
  readonly #passingBranches = new Set<number>();
  readonly #executor: Executor;
  readonly #host: SearchHost;
  readonly #search: Search;
  readonly #keepAlive: () => void;

  constructor(
    executor: Executor,
    host: SearchHost,
    search: Search,
    assignment: Assignment,
    keepAlive: () => void,
  ) {
    this.#executor = executor;
    this.#host = host;
    this.#search = search;
    this.#keepAlive = keepAlive;
    this.#limit = assignment.maxFailures ?? MAX_FAILURES;
    for (const { signature, kind, example } of assignment.known) {
      const simplest = treeOf(example)?.root;
      this.#bySignature.set(signature, { simplest, shrinks: 0, origin: undefined });
      if (simplest !== undefined && (kind === 'hang' || kind === 'out-of-memory')) {
        this.costly.add(simplest);
      }
    }
  }

  get isFull(): boolean {
    return this.#newCount >= this.#limit;
  }

  /** Whether the failure is new. A new one is announced at once, before anything else can go wrong. */
  *meet(sighting: Sighting, origin: Origin): Task<boolean> {
    const isNew = this.#admit(sighting, origin);
    for (let next = this.#waiting.shift(); next !== undefined; next = this.#waiting.shift()) {
      const startedAt = this.#host.now();
      yield* this.#shrink(next, origin);
      this.milliseconds += this.#host.now() - startedAt;
    }
    return isNew;
  }

  /** Sends each result again with its suspect lines, which are best judged once all the passing runs are in. */
  finish(): void {
    const results = [...this.#bySignature.values()].flatMap((failure) => failure.result ?? []);
    const passing =
      results.length === 0
        ? []
        : this.#host.locate([...this.#search.feedback.branches.reached, ...this.#passingBranches]);
    for (const { finding, branches } of results) {
      this.#emit('final', {
        ...finding,
        suspectLines: passing.length === 0 ? [] : linesOnlyIn(this.#host.locate(branches), passing),
      });
    }
  }

  #admit(sighting: Sighting, origin: Origin): boolean {
    const { signature } = sighting.symptom;
    const known = this.#bySignature.get(signature);
    if (known === undefined && !this.isFull) {
      this.#newCount++;
      this.#bySignature.set(signature, { simplest: sighting.input.root, shrinks: 0, origin });
      this.#emit('seen', findingOf(this.#executor, sighting, origin));
      this.#waiting.push(sighting);
      return true;
    }
    const isSimpler =
      known?.simplest === undefined || compareChoices(sighting.input.root, known.simplest) < 0;
    if (known !== undefined && isSimpler && known.shrinks < MAX_SHRINKS_OF_FAILURE) {
      known.simplest = sighting.input.root;
      const earlier = this.#waiting.findIndex((other) => other.symptom.signature === signature);
      this.#waiting.splice(earlier < 0 ? this.#waiting.length : earlier, 1, sighting);
    }
    return false;
  }

  *#shrink(first: Sighting, origin: Origin): Task<void> {
    const failure = this.#bySignature.get(first.symptom.signature) as Failure;
    const secondsLeft = Math.max(0, ALLOWANCE_SECONDS - this.milliseconds / 1000);
    let smallest = first;
    let common = first.branches;
    const rules = (seconds: number, keep: (sighting: Sighting) => void): ShrinkRules => {
      const deadline = this.#host.now() + seconds * 1000;
      return {
        test: (built) => this.#test(built, first, origin, keep),
        isOutOfTime: () => this.#host.now() >= deadline,
      };
    };
    const keepSmallest = (sighting: Sighting): void => {
      const reached = new Set(sighting.branches);
      common = common.filter((branch) => reached.has(branch));
      smallest = compareChoices(sighting.input.root, smallest.input.root) < 0 ? sighting : smallest;
    };
    yield* shrinkFailure(
      this.#executor,
      first.input,
      rules(Math.min(SHRINK_SECONDS, secondsLeft / 2), keepSmallest),
    );
    const finding = findingOf(this.#executor, smallest, failure.origin ?? origin);
    const explaining = rules(Math.min(EXPLAIN_SECONDS, secondsLeft / 2), () => undefined);
    finding.freeArguments = yield* freeArguments(this.#executor, smallest, explaining);

    const { kind } = smallest.symptom;
    if (kind === 'hang' || kind === 'out-of-memory') {
      this.costly.add(smallest.input.root);
      finding.notes = [...finding.notes, ...growthNotes(smallest.input.root)].slice(-256);
    } else {
      this.#search.keepFailing(smallest.input);
    }
    failure.simplest = smallest.input.root;
    failure.shrinks++;
    failure.result = { finding, branches: common };
    this.#emit('final', finding);
  }

  *#test(
    built: Built,
    first: Sighting,
    origin: Origin,
    keep: (sighting: Sighting) => void,
  ): Task<Node | undefined> {
    this.#keepAlive();
    const run = yield* observeRun(this.#executor, this.#host, built, false);
    if (run?.sighting === undefined) {
      const passed = run?.observation.branches.subarray(0, run.observation.branchCount) ?? [];
      passed.forEach((branch) => this.#passingBranches.add(branch));
      return undefined;
    }
    if (run.sighting.symptom.signature !== first.symptom.signature) {
      this.#admit(run.sighting, { ...origin, strategy: 'shrinking' });
      return undefined;
    }
    keep(run.sighting);
    return run.input.root;
  }

  #emit(stage: 'seen' | 'final', finding: Finding): void {
    this.#host.emit({ type: 'failure', propertyId: this.#executor.subject.id, stage, finding });
  }
}

/** Code that is only slow on long inputs may never have been meant to get them. */
function growthNotes(root: Node): string[] {
  const isGrown = new Places(root).sequences.some(({ node }) => {
    const { length } = node.kind === 'text' ? node.units : node.children;
    return node.kind !== 'draws' && length > node.shape.usualLength;
  });
  const advice =
    'This input is longer than fast-check generates by itself. If the code is not meant for such inputs, ' +
    'give the arbitrary a maxLength, or set "grow": false.';
  return isGrown ? [advice] : [];
}
