import type { Node } from '@longcheck/engine/tree/node';
import { compareChoices } from '@longcheck/protocol/simpler';
import type { Built } from '../executor.ts';
import { shrinkFailure } from '../shrink-failure.ts';
import type { ShrinkRules } from '../shrink-failure.ts';
import type { Sighting } from '../sighting.ts';
import type { Task } from '../task.ts';
import type { Experiments } from './experiments.ts';
import { freeArguments } from './explain.ts';

/** The shrinking of one failing run, under the sensors. */
export class Reduction {
  smallest: Sighting;
  /** The branches that every failing candidate reached. */
  commonBranches: readonly number[];
  readonly #experiments: Experiments;
  readonly #keepsCause: (sighting: Sighting) => boolean;

  /** `keepsCause` is asked of each candidate that has the same signature. */
  constructor(experiments: Experiments, first: Sighting, keepsCause: (sighting: Sighting) => boolean) {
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
    const rules = this.#rules(seconds, (sighting) => {
      const reached = new Set(sighting.branches);
      this.commonBranches = this.commonBranches.filter((branch) => reached.has(branch));
      if (compareChoices(sighting.input.root, this.smallest.input.root) < 0) {
        this.smallest = sighting;
      }
    });
    yield* shrinkFailure(this.#experiments.bench.executor, this.smallest.input, rules);
  }

  freeArguments(seconds: number): Task<number[]> {
    return freeArguments(this.#experiments.bench.executor, this.smallest, this.#rules(seconds));
  }

  #rules(seconds: number, keep?: (sighting: Sighting) => void): ShrinkRules {
    const run = (built: Built): Task<Sighting | undefined> => this.#run(built);
    return {
      *test(built): Task<Node | undefined> {
        const sighting = yield* run(built);
        if (sighting !== undefined) {
          keep?.(sighting);
        }
        return sighting?.input.root;
      },
      isOutOfTime: this.#experiments.timer(seconds),
    };
  }

  /** Undefined unless the input fails in the same way. */
  *#run(built: Built): Task<Sighting | undefined> {
    const sighting = (yield* this.#experiments.run(built))?.sighting;
    const isAlike =
      sighting?.symptom.signature === this.smallest.symptom.signature && this.#keepsCause(sighting);
    return isAlike ? sighting : undefined;
  }
}
