import type { Lane, Workbench } from './lane.ts';
import { Walk } from './walk.ts';

const STEPS_OF_ROUND = 200;

/** Many bounds cannot be crossed, like that of `index >= 0`. */
const MAX_ROUNDS = 10;

/** Mutates the inputs at which a climb ended, the newest first, to take the last step across a strict bound. */
export function* summitLane(bench: Workbench): Lane {
  const { summits } = bench.feedback.distances;
  for (;;) {
    const summit = summits.pop();
    if (summit !== undefined) {
      const walk = new Walk(bench, summit.entry);
      for (let step = 0; step < STEPS_OF_ROUND; step++) {
        walk.credit(yield walk.mutant('branches'));
      }
      if (++summit.rounds < MAX_ROUNDS) {
        summits.unshift(summit);
      }
    }
    yield undefined;
  }
}
