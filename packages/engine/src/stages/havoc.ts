import { Entry } from '../feedback/entry.ts';
import { CHANCE_OF_PLAIN_PARENT, CHANCE_TO_WALK_ON, EFFORT_OF_PARENT } from '../tuning/stages.ts';
import type { StageSteps, SearchState } from './stage.ts';
import { Walk } from './walk.ts';

/** The entry with the rarest behaviour, or the one least worked on, each weighed by its cost. */
export function pickParent({ rng, feedback, latestPlain }: SearchState): Entry | undefined {
  if (
    latestPlain !== undefined &&
    (feedback.corpus.entries.length === 0 || rng.chance(CHANCE_OF_PLAIN_PARENT))
  ) {
    return new Entry(latestPlain.input, latestPlain.size, latestPlain.effort);
  }
  return rng.chance(0.5)
    ? feedback.corpus.tournament(rng, 8, (entry) => feedback.commonness(entry) * entry.effort)
    : feedback.corpus.tournament(rng, 4, (entry) => (entry.spent + EFFORT_OF_PARENT) * entry.effort ** 2);
}

/** Takes short random walks from kept inputs. Every step is run, so stacking mutations wastes none. */
export function* havoc(state: SearchState): StageSteps {
  const { rng } = state;
  for (;;) {
    const parent = pickParent(state);
    if (parent === undefined) {
      yield undefined;
      continue;
    }
    focusDictionary(state, parent);
    const walk = new Walk(state, parent);
    for (const until = parent.spent + EFFORT_OF_PARENT; parent.spent < until;) {
      const attempt = walk.mutant();
      const run = yield attempt;
      if (attempt === undefined) {
        break;
      }
      parent.spent += walk.credit(run);
      walk.moveTo(run?.status === 'passed' && rng.chance(CHANCE_TO_WALK_ON) ? run : parent);
    }
  }
}

/** Makes the dictionary favour the literals of the code that the parent is kept for. */
export function focusDictionary({ sensors, feedback, dictionary }: SearchState, parent: Entry): void {
  if (parent.features.length > 0) {
    parent.constants ??= sensors.constantsNear(feedback.branches.branchesOf(parent));
  }
  dictionary.nearby = parent.constants;
}
