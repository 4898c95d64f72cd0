import type { BranchFeedback } from '@longcheck/engine/feedback/branches';
import type { Watch } from '@longcheck/engine/observation';
import type { Rng } from '@longcheck/engine/random';
import { anyBias } from '@longcheck/engine/stages/stage';
import type { Choice } from '@longcheck/protocol/tree';
import { RandomEntropy } from '../../arbitraries/entropy.ts';
import type { Built, Executor } from '../executor.ts';
import type { SearchHost } from '../subject.ts';
import type { Task } from '../task.ts';
import { CostlyInputs } from './costly-inputs.ts';
import type { ObservedRun, Observer } from './observed-runs.ts';

/** What a search shares with the work on its failures. */
export interface Bench {
  readonly executor: Executor;
  readonly host: SearchHost;
  readonly observer: Observer;
  /** Tells the supervisor that the process is not stuck. */
  readonly keepAlive: () => void;
  /** The share of plain inputs that have failed. */
  readonly failingShare: () => number;
}

export type IsOutOfTime = () => boolean;

/** The runs that shrink and explain failures. They are no part of the search, and cost none of its time. */
export class Experiments {
  readonly bench: Bench;
  readonly costly = new CostlyInputs();
  /** Reached by experiments that passed. These are the nearest to a failure, so they say most. */
  readonly passingBranches = new Set<number>();
  readonly #searched: BranchFeedback;
  readonly #meet: (run: ObservedRun) => void;

  /** `meet` is given each run that fails. */
  constructor(bench: Bench, searched: BranchFeedback, meet: (run: ObservedRun) => void) {
    this.bench = bench;
    this.#searched = searched;
    this.#meet = meet;
  }

  get hasAnyPassed(): boolean {
    return this.passingBranches.size > 0 || this.#searched.reached.some((branch) => this.hasPassed(branch));
  }

  hasPassed(branch: number): boolean {
    return this.#searched.hasPassed(branch) || this.passingBranches.has(branch);
  }

  timer(seconds: number): IsOutOfTime {
    const { host } = this.bench;
    const deadline = host.now() + seconds * 1000;
    return () => host.now() >= deadline;
  }

  *run(built: Built, watch: Watch = 'distances'): Task<ObservedRun | undefined> {
    this.bench.keepAlive();
    const run = yield* this.bench.observer.observe(built, watch);
    if (run?.status === 'passed') {
      for (const branch of run.observation.branches.subarray(0, run.observation.branchCount)) {
        this.passingBranches.add(branch);
      }
    } else if (run?.failingRun !== undefined) {
      this.#meet(run);
    }
    return run;
  }

  /** Undefined where the arbitraries reject the draft, or it is known to hang. */
  *runDraft(rng: Rng, draft: Choice, seed: number, watch?: Watch): Task<ObservedRun | undefined> {
    const entropy = new RandomEntropy(rng);
    const built = this.bench.executor.build(draft, seed || rng.seed(), 'search', entropy, anyBias(rng));
    return 'args' in built && !this.costly.has(built.input.root) ? yield* this.run(built, watch) : undefined;
  }
}
