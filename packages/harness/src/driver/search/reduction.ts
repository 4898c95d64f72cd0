import type { Node } from '@longcheck/engine/tree/node';
import { compareChoices } from '@longcheck/protocol/simpler';
import type { Built } from '../executor.ts';
import type { FailingRun } from '../failing-run.ts';
import { shrinkFailure, type ShrinkRules } from '../shrink-failure.ts';
import type { Task } from '../task.ts';
import type { Experiments } from './experiments.ts';
import { freeArguments } from './explain.ts';

/** The shrinking of one failing run, under the sensors. */
export class Reduction {
  smallest: FailingRun;
  /** The branches that every failing candidate reached. */
  commonBranches: readonly number[];
  readonly #experiments: Experiments;
  readonly #keepsCause: (failingRun: FailingRun) => boolean;

  /** `keepsCause` is asked of each candidate that has the same signature. */
  constructor(experiments: Experiments, first: FailingRun, keepsCause: (failingRun: FailingRun) => boolean) {
    this.#experiments = experiments;
    this.#keepsCause = keepsCause;
    this.smallest = first;
    this.commonBranches = first.branches;
  }

  /** Whether the input fails again. Shrinking one that does not would prove nothing. */
  *repeats(): Task<boolean> {
    const built = this.#experiments.bench.executor.rebuild(this.smallest.input);
    return built !== undefined && (yield* this.#run(built)) !== undefined;
  }

  *shrink(seconds: number): Task<void> {
    const rules = this.#rules(seconds, (failingRun) => {
      const reached = new Set(failingRun.branches);
      this.commonBranches = this.commonBranches.filter((branch) => reached.has(branch));
      if (compareChoices(failingRun.input.root, this.smallest.input.root) < 0) {
        this.smallest = failingRun;
      }
    });
    yield* shrinkFailure(this.#experiments.bench.executor, this.smallest.input, rules);
  }

  freeArguments(seconds: number): Task<number[]> {
    return freeArguments(this.#experiments.bench.executor, this.smallest, this.#rules(seconds));
  }

  #rules(seconds: number, keep?: (failingRun: FailingRun) => void): ShrinkRules {
    const run = (built: Built): Task<FailingRun | undefined> => this.#run(built);
    return {
      *test(built): Task<Node | undefined> {
        const failingRun = yield* run(built);
        if (failingRun !== undefined) {
          keep?.(failingRun);
        }
        return failingRun?.input.root;
      },
      isOutOfTime: this.#experiments.timer(seconds),
    };
  }

  /** Undefined unless the input fails in the same way. */
  *#run(built: Built): Task<FailingRun | undefined> {
    const failingRun = (yield* this.#experiments.run(built))?.failingRun;
    const isAlike =
      failingRun?.symptom.signature === this.smallest.symptom.signature && this.#keepsCause(failingRun);
    return isAlike ? failingRun : undefined;
  }
}
