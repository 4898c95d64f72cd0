import type { Entry } from '../feedback/entry.ts';
import { usualWatch } from './lane.ts';
import type { Lane, Workbench } from './lane.ts';
import { focusDictionary } from './mutate.ts';
import { Walk } from './walk.ts';

const RUNS_OF_TURN = 32;
const TURNS_BETWEEN_SIFTINGS = 16;

/** A small input has few neighbours, so walks are long, or most runs would repeat an earlier one. */
const CHANCE_TO_WALK_ON = 0.8;

/** Where plain inputs are the cheapest of all, this many entries still count as light. */
const FEWEST_PARENTS = 4;

/**
 * Walks among the inputs that cost no more than a typical plain one. Most bugs have an example that small,
 * and many of these runs fit in the time of one large one.
 */
export function* varyLane(bench: Workbench): Lane {
  const { rng, usual } = bench;
  for (;;) {
    const light = lightEntries(bench);
    if (light.length === 0) {
      yield undefined;
      continue;
    }
    for (let turn = 0; turn < Math.min(light.length, TURNS_BETWEEN_SIFTINGS); turn++) {
      const parent = rng.pick(light) as Entry;
      const limit = {
        size: Math.max(usual.size, parent.size),
        effort: Math.max(usual.effort, parent.effort),
      };
      focusDictionary(bench, parent);
      const walk = new Walk(bench, parent, light);
      for (let run = 0; run < RUNS_OF_TURN; run++) {
        const attempt = walk.mutant(usualWatch(bench));
        const outcome = yield attempt;
        if (attempt === undefined) {
          break;
        }
        walk.credit(outcome);
        if (!rng.chance(CHANCE_TO_WALK_ON)) {
          walk.moveTo(parent);
        } else if (outcome?.status === 'passed' && isWithin(outcome, limit)) {
          walk.moveTo(outcome);
        }
      }
    }
  }
}

function isWithin(run: Workbench['usual'], limit: Workbench['usual']): boolean {
  return run.size <= limit.size && run.effort <= limit.effort;
}

function lightEntries({ feedback, usual }: Workbench): readonly Entry[] {
  const { entries } = feedback.corpus;
  const light = entries.filter((entry) => isWithin(entry, usual));
  return light.length >= FEWEST_PARENTS
    ? light
    : entries.toSorted((left, right) => left.effort - right.effort).slice(0, FEWEST_PARENTS);
}
