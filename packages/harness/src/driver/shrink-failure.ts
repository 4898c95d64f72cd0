import { shrink } from '@longcheck/engine/shrinker/shrink';
import { Shrinker } from '@longcheck/engine/shrinker/shrinker';
import { hashOf } from '@longcheck/engine/tree/hash';
import type { Input, Node } from '@longcheck/engine/tree/node';
import { compareChoices } from '@longcheck/protocol/simpler';
import type { Built, Executor } from './executor.ts';
import type { Task } from './task.ts';

export interface ShrinkRules {
  /** Runs a candidate. Returns its tree if it still fails in the same way. */
  test(built: Built): Task<Node | undefined>;
  isOutOfTime(): boolean;
}

/** Calls `test` on ever simpler inputs, so that the last one to fail is the simplest found. */
export function* shrinkFailure(executor: Executor, failing: Input, rules: ShrinkRules): Task<void> {
  const shrinker = new Shrinker(failing.root);
  const trials = shrink(shrinker);
  const tested = new Set<number>();
  for (let trial = trials.next(); trial.done !== true && !rules.isOutOfTime();) {
    const built = executor.rebuild({ root: trial.value, seed: failing.seed });
    let stillFailing: Node | undefined;
    // A tree that draws during its run is known only afterwards. Any other is run only if it is simpler.
    const isOpen = built?.state.recordings !== undefined;
    if (built !== undefined && (isOpen || compareChoices(built.input.root, shrinker.best) < 0)) {
      const hash = hashOf(built.input.root);
      stillFailing = tested.has(hash) ? undefined : yield* rules.test(built);
      tested.add(hash);
    }
    trial = trials.next(stillFailing);
  }
}
