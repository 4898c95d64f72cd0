import type { Entry } from '../feedback/entry.ts';
import {
  CHANCE_OF_LONG_WALK,
  FEWEST_PARENTS,
  PARENTS_BETWEEN_SIFTINGS,
  RUNS_OF_LIGHT_PARENT,
} from '../tuning/stages.ts';
import { focusDictionary } from './havoc.ts';
import { usualWatch, type StageSteps, type SearchState } from './stage.ts';
import { Walk } from './walk.ts';

/**
 * Walks among the inputs that cost no more than a typical plain one. Most bugs have an example that small,
 * and many of these runs fit in the time of one large one.
 */
export function* smallHavoc(state: SearchState): StageSteps {
  const { rng, usual } = state;
  for (;;) {
    const light = lightEntries(state);
    if (light.length === 0) {
      yield undefined;
      continue;
    }
    for (let count = 0; count < Math.min(light.length, PARENTS_BETWEEN_SIFTINGS); count++) {
      const parent = rng.pick(light) as Entry;
      const limit = {
        size: Math.max(usual.size, parent.size),
        effort: Math.max(usual.effort, parent.effort),
      };
      focusDictionary(state, parent);
      const walk = new Walk(state, parent, light);
      for (let step = 0; step < RUNS_OF_LIGHT_PARENT; step++) {
        const attempt = walk.mutant(usualWatch(state));
        const run = yield attempt;
        if (attempt === undefined) {
          break;
        }
        walk.credit(run);
        if (!rng.chance(CHANCE_OF_LONG_WALK)) {
          walk.moveTo(parent);
        } else if (run?.status === 'passed' && isWithin(run, limit)) {
          walk.moveTo(run);
        }
      }
    }
  }
}

function isWithin(run: SearchState['usual'], limit: SearchState['usual']): boolean {
  return run.size <= limit.size && run.effort <= limit.effort;
}

function lightEntries({ feedback, usual }: SearchState): readonly Entry[] {
  const { entries } = feedback.corpus;
  const light = entries.filter((entry) => isWithin(entry, usual));
  return light.length >= FEWEST_PARENTS
    ? light
    : entries.toSorted((left, right) => left.effort - right.effort).slice(0, FEWEST_PARENTS);
}
