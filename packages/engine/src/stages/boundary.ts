import type { StageSteps, SearchState } from './stage.ts';
import { Walk } from './walk.ts';

const STEPS_OF_ROUND = 200;

/** Many bounds cannot be crossed, like that of `index >= 0`. */
const MAX_ROUNDS = 10;

/** Mutates the inputs at which a climb ended, the newest first, to take the last step across a strict bound. */
export function* crossBounds(state: SearchState): StageSteps {
  const { boundaries } = state.feedback.distances;
  for (;;) {
    const boundary = boundaries.pop();
    if (boundary !== undefined) {
      const walk = new Walk(state, boundary.entry);
      for (let step = 0; step < STEPS_OF_ROUND; step++) {
        walk.credit(yield walk.mutant('branches'));
      }
      if (++boundary.rounds < MAX_ROUNDS) {
        boundaries.unshift(boundary);
      }
    }
    yield undefined;
  }
}
