import type { Rng } from '@longcheck/engine/random';
import type { Search } from '@longcheck/engine/search';
import type { Node } from '@longcheck/engine/tree/node';
import { Places } from '@longcheck/engine/tree/places';
import type { FailureKind, Finding } from '@longcheck/protocol/finding';
import { compareChoices } from '@longcheck/protocol/simpler';
import type { Assignment } from '@longcheck/protocol/slice';
import type { Choice, Tree } from '@longcheck/protocol/tree';
import { treeOf } from '../replay.ts';
import { findingOf } from '../sighting.ts';
import type { Sighting } from '../sighting.ts';
import type { Task } from '../task.ts';
import { CostlyInputs } from './costly-inputs.ts';
import { linesOnlyIn } from './explain.ts';
import { Reduction } from './reduction.ts';
import type { ReductionBench } from './reduction.ts';

/** The allowance on top of the search time: for one failure, for explaining it, and for all of a search's. */
const SHRINK_SECONDS = 5;
const EXPLAIN_SECONDS = 1;
const ALLOWANCE_SECONDS = 15;

/** A property with more distinct failures than this is broken, and more would bury the first. */
const MAX_FAILURES = 20;

/** A failure is shrunk again when the search meets it with a simpler input, but not for ever. */
const MAX_SHRINKS_OF_FAILURE = 4;

const MAX_NOTES = 256;

type Origin = Pick<Finding, 'strategy' | 'runsToFind'>;

interface Failure {
  /** The simplest tree known, from this search or an earlier one. */
  simplest: Choice | undefined;
  shrinks: number;
  /** An input of it passed when run again. */
  hasFlaked?: boolean;
  /** What an earlier search stored. */
  readonly stored?: (Tree & { readonly kind: FailureKind }) | undefined;
  readonly origin?: Origin;
  /** Set once it has been shrunk here. */
  result?: { readonly root: Node; readonly finding: Finding; readonly branches: readonly number[] };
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
  readonly #bench: ReductionBench;
  readonly #search: Search;

  constructor(bench: Omit<ReductionBench, 'passingBranches'>, search: Search, assignment: Assignment) {
    this.#bench = { ...bench, passingBranches: new Set() };
    this.#search = search;
    this.#limit = assignment.maxFailures ?? MAX_FAILURES;
    for (const { signature, kind, example } of assignment.known) {
      const tree = treeOf(example);
      this.#bySignature.set(signature, {
        simplest: tree?.root,
        stored: tree && { ...tree, kind },
        shrinks: 0,
      });
      if (tree !== undefined && isCostly(kind)) {
        this.costly.add(tree.root);
      }
    }
  }

  get isFull(): boolean {
    return this.#newCount >= this.#limit;
  }

  /** Whether the failure is new. A new one is announced at once, before anything else can go wrong. */
  *meet(sighting: Sighting, origin: Origin): Task<boolean> {
    const isNew = this.#admit(sighting, origin);
    yield* this.#shrinkWaiting(origin, SHRINK_SECONDS);
    return isNew;
  }

  /** Goes on shrinking a stored failure, which an ordinary run or a slow property may have left large. */
  *revisit(rng: Rng, seconds: number): Task<void> {
    const [signature, failure] = rng.pick([...this.#bySignature]) ?? [];
    const stored = failure?.stored;
    const { executor, observer } = this.#bench;
    const built = stored?.kind === 'falsified' ? executor.rebuild(stored) : undefined;
    const sighting = built && (yield* observer.observe(built))?.sighting;
    if (sighting !== undefined && sighting.symptom.signature === signature) {
      this.#waiting.push(sighting);
      yield* this.#shrinkWaiting({ strategy: 'shrinking', runsToFind: 0 }, Math.min(seconds, SHRINK_SECONDS));
    }
  }

  *#shrinkWaiting(origin: Origin, seconds: number): Task<void> {
    for (let next = this.#waiting.shift(); next !== undefined; next = this.#waiting.shift()) {
      const startedAt = this.#bench.host.now();
      // Half of what is left, so that every failure gets some.
      const allowed = Math.min(seconds, Math.max(0, ALLOWANCE_SECONDS - this.milliseconds / 1000) / 2);
      yield* this.#shrink(next, origin, allowed);
      this.milliseconds += this.#bench.host.now() - startedAt;
    }
  }

  /** Sends each result again with its suspect lines, which are best judged once all the passing runs are in. */
  finish(): void {
    const results = [...this.#bySignature.values()].flatMap((failure) => failure.result ?? []);
    const passing =
      results.length === 0
        ? []
        : this.#bench.host.locate([
            ...this.#search.feedback.branches.reached,
            ...this.#bench.passingBranches,
          ]);
    for (const { finding, branches } of results) {
      this.#emit('final', {
        ...finding,
        suspectLines: passing.length === 0 ? [] : linesOnlyIn(this.#bench.host.locate(branches), passing),
      });
    }
  }

  #admit(sighting: Sighting, origin: Origin): boolean {
    const { signature } = sighting.symptom;
    const known = this.#bySignature.get(signature);
    if (known === undefined && !this.isFull) {
      this.#newCount++;
      this.#bySignature.set(signature, { simplest: sighting.input.root, shrinks: 0, origin });
      this.#emit('seen', findingOf(this.#bench.executor, sighting, origin));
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

  *#shrink(first: Sighting, origin: Origin, seconds: number): Task<void> {
    const failure = this.#bySignature.get(first.symptom.signature) as Failure;
    const reduction = new Reduction(this.#bench, first, (other) =>
      this.#admit(other, { ...origin, strategy: 'shrinking' }),
    );
    const repeats = yield* reduction.repeats();
    if (!repeats) {
      // A flaky run must not stand in for a real failure that has the same signature.
      failure.simplest = failure.result?.root ?? failure.stored?.root;
      if (failure.origin !== undefined && failure.shrinks === 0 && failure.hasFlaked !== true) {
        this.#emit('final', findingOf(this.#bench.executor, first, failure.origin));
      }
      failure.hasFlaked = true;
      return;
    }
    yield* reduction.shrink(seconds);
    const { smallest } = reduction;
    const { root } = smallest.input;
    const { kind } = smallest.symptom;
    failure.simplest = root;
    failure.shrinks++;
    if (isCostly(kind)) {
      this.costly.add(root);
    } else {
      this.#search.keepFailing(smallest.input);
    }
    if (failure.stored !== undefined && compareChoices(root, failure.stored.root) >= 0) {
      return;
    }
    const finding = findingOf(this.#bench.executor, smallest, failure.origin ?? origin);
    finding.freeArguments = yield* reduction.freeArguments(Math.min(EXPLAIN_SECONDS, seconds));
    finding.notes = [...finding.notes, ...(isCostly(kind) ? growthNotes(root) : [])].slice(-MAX_NOTES);
    failure.result = { root, finding, branches: reduction.commonBranches };
    this.#emit('final', finding);
  }

  #emit(stage: 'seen' | 'final', finding: Finding): void {
    this.#bench.host.emit({ type: 'failure', propertyId: this.#bench.executor.subject.id, stage, finding });
  }
}

function isCostly(kind: FailureKind): boolean {
  return kind === 'hang' || kind === 'out-of-memory';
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
