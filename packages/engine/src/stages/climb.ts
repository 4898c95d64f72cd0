import type { Steps } from '../attempt.ts';
import type { Goal } from '../feedback/goal.ts';
import { CHANCE_TO_STEP_DOWN, STEPS_AFTER_GAIN, STEPS_OF_CLIMB } from '../tuning/stages.ts';
import type { SearchState, Stage } from './stage.ts';
import { Walk } from './walk.ts';

/** Hill-climbs one goal at a time: a `target()`, or the distance at a comparison that has never matched. */
export function climbing(pickGoal: (state: SearchState) => Goal | undefined): Stage['run'] {
  return function* (state) {
    for (;;) {
      const goal = pickGoal(state);
      if (goal === undefined || !(yield* climb(state, goal))) {
        yield undefined;
      }
    }
  };
}

export function pickTarget({ rng, feedback }: SearchState): Goal | undefined {
  const { goals } = feedback.targets;
  return goals.size === 0 ? undefined : rng.pick([...goals.values()]);
}

export function pickComparison({ rng, feedback }: SearchState): Goal | undefined {
  const rivals = rng.sample([...feedback.distances.goals], 3);
  const goal = rivals.sort((left, right) => left.failedClimbs - right.failedClimbs)[0];
  // Many comparisons can never match. They get less and less of the time.
  return goal !== undefined && rng.chance(8 / (goal.failedClimbs + 8)) ? goal : undefined;
}

/** Accepts a mutant that scores no worse, so that it wanders across a plateau. Returns whether it ran any. */
function* climb(state: SearchState, goal: Goal): Steps<boolean> {
  const { holder } = goal;
  if (holder === undefined) {
    return false;
  }
  const mayStepDown = goal.failedClimbs++ % 2 === 1;
  const sizeLimit = 2 * holder.size + 8;
  const walk = new Walk(state, holder);
  let score = goal.best;
  for (let stepsLeft = Math.min(STEPS_OF_CLIMB * goal.failedClimbs, 1000); stepsLeft > 0; stepsLeft--) {
    const bestBefore = goal.best;
    const attempt = walk.mutant();
    if (attempt === undefined) {
      return false;
    }
    const run = yield attempt;
    walk.credit(run);
    if (goal.holder === undefined) {
      // The operands have met, but `depth > 30` needs one step more.
      walk.moveTo(run?.entry ?? holder);
      for (let step = 0; step < STEPS_AFTER_GAIN; step++) {
        const beyond = walk.mutant('branches');
        walk.credit(beyond && (yield beyond));
      }
      return true;
    }
    if (run === undefined || run.status === 'failed') {
      continue;
    }
    const reached = goal.scoreOf(run.observation);
    const isStepDown = mayStepDown && reached > -Infinity && state.rng.chance(CHANCE_TO_STEP_DOWN);
    if (
      reached > score ||
      ((reached === score || isStepDown) && run.size <= Math.max(sizeLimit, goal.holder.size))
    ) {
      walk.moveTo(run);
      score = reached;
    }
    if (goal.best > bestBefore) {
      stepsLeft = Math.max(stepsLeft, STEPS_AFTER_GAIN);
      // Others get their turn, should this one rise without end.
      if (state.rng.chance(0.02)) {
        break;
      }
    }
  }
  return true;
}
