import type { Node } from '@longcheck/engine/tree/node';
import { compareChoices } from '@longcheck/protocol/simpler';
import type { Built, Executor } from '../executor.ts';
import { shrinkFailure } from '../shrink-failure.ts';
import type { ShrinkRules } from '../shrink-failure.ts';
import type { Sighting } from '../sighting.ts';
import type { SearchHost } from '../subject.ts';
import type { Task } from '../task.ts';
import { freeArguments } from './explain.ts';
import type { Observer } from './observed-runs.ts';

/** What the reductions of one search share. */
export interface ReductionBench {
  readonly executor: Executor;
  readonly host: SearchHost;
  readonly observer: Observer;
  /** Tells the supervisor that the process is not stuck. */
  readonly keepAlive: () => void;
  /** Reached by runs that passed while shrinking. These are the nearest to a failure, so they say most. */
  readonly passingBranches: Set<number>;
}

/** The shrinking of one failing run, under the sensors. */
export class Reduction {
  smallest: Sighting;
  /** The branches that every failing candidate reached. */
  commonBranches: readonly number[];
  readonly #bench: ReductionBench;
  readonly #meetOther: (sighting: Sighting) => void;

  /** `meetOther` is given each candidate that fails in another way. */
  constructor(bench: ReductionBench, first: Sighting, meetOther: (sighting: Sighting) => void) {
    this.#bench = bench;
    this.#meetOther = meetOther;
    this.smallest = first;
    this.commonBranches = first.branches;
  }

  /** Whether the input fails again. Shrinking one that does not would prove nothing. */
  *repeats(): Task<boolean> {
    const built = this.#bench.executor.rebuild(this.smallest.input);
    return built !== undefined && (yield* this.#run(built)) !== undefined;
  }

  *shrink(seconds: number): Task<void> {
    const rules = this.#rules(seconds, (sighting) => {
      const reached = new Set(sighting.branches);
      this.commonBranches = this.commonBranches.filter((branch) => reached.has(branch));
      if (compareChoices(sighting.input.root, this.smallest.input.root) < 0) {
        this.smallest = sighting;
      }
    });
    yield* shrinkFailure(this.#bench.executor, this.smallest.input, rules);
  }

  freeArguments(seconds: number): Task<number[]> {
    return freeArguments(this.#bench.executor, this.smallest, this.#rules(seconds));
  }

  #rules(seconds: number, keep?: (sighting: Sighting) => void): ShrinkRules {
    const { host } = this.#bench;
    const deadline = host.now() + seconds * 1000;
    const run = (built: Built): Task<Sighting | undefined> => this.#run(built);
    return {
      *test(built): Task<Node | undefined> {
        const sighting = yield* run(built);
        if (sighting !== undefined) {
          keep?.(sighting);
        }
        return sighting?.input.root;
      },
      isOutOfTime: () => host.now() >= deadline,
    };
  }

  /** Undefined unless the input fails in the same way. */
  *#run(built: Built): Task<Sighting | undefined> {
    const { observer, keepAlive, passingBranches } = this.#bench;
    keepAlive();
    const run = yield* observer.observe(built);
    if (run?.sighting === undefined) {
      for (const branch of run?.observation.branches.subarray(0, run.observation.branchCount) ?? []) {
        passingBranches.add(branch);
      }
      return undefined;
    }
    if (run.sighting.symptom.signature !== this.smallest.symptom.signature) {
      this.#meetOther(run.sighting);
      return undefined;
    }
    return run.sighting;
  }
}
