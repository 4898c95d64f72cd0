import { HOLE } from '@longcheck/protocol/tree';
import { rerun, type JudgedRun, type Steps } from '../attempt.ts';
import type { Entry } from '../feedback/entry.ts';
import type { Goal } from '../feedback/goal.ts';
import type { Rng } from '../random.ts';
import { replaceAll, type TreePlace } from '../tree/places.ts';
import { FEWEST_LEAVES, MOST_LEAVES, ROUNDS_OF_SCATTER } from '../tuning/stages.ts';
import { pickComparison, pickTarget } from './climb.ts';
import type { SearchState, StageSteps } from './stage.ts';

/**
 * Finds the leaves that a goal's score rests on, and then redraws all the others at once, again and again.
 * This crosses a plateau that takes several lucky changes, where single steps would undo each other.
 */
export function* scatterGoals(state: SearchState): StageSteps {
  for (;;) {
    const goal = pickTarget(state) ?? pickComparison(state);
    if (goal?.holder !== undefined && goal.failedClimbs > 1) {
      yield* scatter(state.rng, goal, goal.holder);
    }
    yield undefined;
  }
}

function* scatter(rng: Rng, goal: Goal, holder: Entry): Steps {
  const { numbers, picks, texts } = holder.places;
  const leaves = [...numbers, ...picks, ...texts];
  const { best } = goal;
  if (leaves.length < FEWEST_LEAVES || leaves.length > MOST_LEAVES) {
    return;
  }

  function* redraw(places: readonly TreePlace[]): Steps<JudgedRun | undefined> {
    const draft = replaceAll(
      holder.input.root,
      places.map((place) => [place, HOLE]),
    );
    return yield rerun(draft, 'scatter', holder.input.seed, 'distances');
  }

  function* keepsScore(places: readonly TreePlace[]): Steps<boolean> {
    const run = yield* redraw(places);
    return run !== undefined && goal.scoreOf(run.observation) >= best;
  }

  // Each leaf is tried together with those already found free, since a score may need only one of two.
  // Twice, because one that passed by luck would spoil every later trial.
  const free: TreePlace[] = [];
  for (const leaf of rng.sample(leaves, leaves.length)) {
    if ((yield* keepsScore([...free, leaf])) && (yield* keepsScore([...free, leaf]))) {
      free.push(leaf);
    }
  }
  for (let round = 0; round < ROUNDS_OF_SCATTER && free.length > 1 && goal.best === best; round++) {
    yield* redraw(round % 2 === 0 ? free : rng.sample(free, rng.integer(2, free.length)));
  }
}
