import type { Steps } from '../attempt.ts';
import type { Goal } from '../feedback/goal.ts';
import type { StageSteps, SearchState } from './stage.ts';
import { Walk } from './walk.ts';

const STEPS_OF_CLIMB = 100;

/** A climb that has gained goes on for this many steps more. */
const STEPS_AFTER_GAIN = 400;

/** Once climbs have failed, a step down is sometimes taken, to get off a peak that is not the highest. */
const CHANCE_TO_STEP_DOWN = 0.02;

/** Hill-climbs the score of one `target()` at a time. */
export function climbTargets(state: SearchState): StageSteps {
  return climbGoals(state, pickTarget);
}

/** Hill-climbs towards equal operands, at one comparison at a time that has never matched. */
export function climbComparisons(state: SearchState): StageSteps {
  return climbGoals(state, pickComparison);
}

function* climbGoals(state: SearchState, pickGoal: (state: SearchState) => Goal | undefined): StageSteps {
  for (;;) {
    const goal = pickGoal(state);
    if (goal === undefined || !(yield* climb(state, goal))) {
      yield undefined;
    }
  }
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
