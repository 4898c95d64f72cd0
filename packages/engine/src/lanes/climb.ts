import type { Steps } from '../attempt.ts';
import type { Goal } from '../feedback/goal.ts';
import type { Lane, Workbench } from './lane.ts';
import { scatter } from './scatter.ts';
import { Walk } from './walk.ts';

const STEPS_OF_CLIMB = 100;

/** A climb that has gained goes on for this many steps more. */
const STEPS_AFTER_GAIN = 400;

/** Once climbs have failed, a step down is sometimes taken, to get off a peak that is not the highest. */
const CHANCE_TO_STEP_DOWN = 0.02;

/** Works on one goal at a time: a target, or a comparison that has never matched. */
export function* climbLane(bench: Workbench, pickGoal: (bench: Workbench) => Goal | undefined): Lane {
  for (;;) {
    const goal = pickGoal(bench);
    if (goal === undefined || !(yield* climb(bench, goal))) {
      yield undefined;
    }
  }
}

export function pickTarget({ rng, feedback }: Workbench): Goal | undefined {
  const { goals } = feedback.targets;
  return goals.size === 0 ? undefined : rng.pick([...goals.values()]);
}

export function pickComparison({ rng, feedback }: Workbench): Goal | undefined {
  const rivals = rng.sample([...feedback.distances.goals], 3);
  const goal = rivals.sort((left, right) => left.failedClimbs - right.failedClimbs)[0];
  // Many comparisons can never match. They get less and less of the time.
  return goal !== undefined && rng.chance(8 / (goal.failedClimbs + 8)) ? goal : undefined;
}

/** Accepts a mutant that scores no worse, so that it wanders across a plateau. Returns whether it ran any. */
function* climb(bench: Workbench, goal: Goal): Steps<boolean> {
  const { holder } = goal;
  if (holder === undefined) {
    return false;
  }
  if (goal.failedClimbs % 3 === 1) {
    yield* scatter(bench.rng, goal, holder);
    if (goal.holder !== holder) {
      return true;
    }
  }
  const mayStepDown = goal.failedClimbs++ % 2 === 1;
  const sizeLimit = 2 * holder.size + 8;
  const walk = new Walk(bench, holder);
  let score = goal.best;
  for (let stepsLeft = Math.min(STEPS_OF_CLIMB * goal.failedClimbs, 1000); stepsLeft > 0; stepsLeft--) {
    const bestBefore = goal.best;
    const attempt = walk.mutant();
    if (attempt === undefined) {
      return false;
    }
    const outcome = yield attempt;
    walk.credit(outcome);
    if (goal.holder === undefined) {
      return true;
    }
    if (outcome === undefined || outcome.status === 'failed') {
      continue;
    }
    const reached = goal.scoreOf(outcome.observation);
    const isStepDown = mayStepDown && reached > -Infinity && bench.rng.chance(CHANCE_TO_STEP_DOWN);
    if (
      reached > score ||
      ((reached === score || isStepDown) && outcome.size <= Math.max(sizeLimit, goal.holder.size))
    ) {
      walk.moveTo(outcome);
      score = reached;
    }
    if (goal.best > bestBefore) {
      stepsLeft = Math.max(stepsLeft, STEPS_AFTER_GAIN);
      // Others get their turn, should this one rise without end.
      if (bench.rng.chance(0.02)) {
        break;
      }
    }
  }
  return true;
}
