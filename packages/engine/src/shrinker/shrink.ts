import { lowerAlternatives, lowerFloats, lowerIntegers, settleNearby } from './leaves.ts';
import { deleteAndLower, lowerEqualValues, lowerPairs, mergeNumbers, moveAmounts } from './relations.ts';
import type { Shrinker, Trials } from './shrinker.ts';
import {
  deleteEqualItems,
  deletePairs,
  deleteRuns,
  hoistDescendants,
  mergeLists,
  overwriteItems,
  reorder,
  resetSubtrees,
} from './structure.ts';
import { lowerUnits, tryEveryUnit } from './units.ts';

type Pass = (shrinker: Shrinker) => Trials;

const QUICK_PASSES: readonly Pass[] = [
  resetSubtrees,
  deleteRuns,
  hoistDescendants,
  lowerEqualValues,
  lowerIntegers,
  lowerFloats,
  lowerUnits,
  lowerAlternatives,
];
const PAIR_PASSES: readonly Pass[] = [
  deleteAndLower,
  mergeLists,
  reorder,
  deleteEqualItems,
  lowerPairs,
  moveAmounts,
];
const LAST_PASSES: readonly Pass[] = [mergeNumbers, settleNearby, tryEveryUnit, deletePairs, overwriteItems];

/** Two numbers that must stay close can creep down for ever under the quick passes alone. */
const MAX_QUICK_ROUNDS_IN_A_ROW = 3;

/** Applies the passes until none makes the tree simpler, the cheap ones first. The caller may stop at any draft. */
export function* shrink(shrinker: Shrinker): Trials {
  for (let hasImproved = true; hasImproved;) {
    let rounds = 0;
    while (rounds < MAX_QUICK_ROUNDS_IN_A_ROW && (yield* improves(shrinker, QUICK_PASSES))) {
      rounds++;
    }
    hasImproved =
      (yield* improves(shrinker, PAIR_PASSES)) ||
      rounds === MAX_QUICK_ROUNDS_IN_A_ROW ||
      (yield* improves(shrinker, LAST_PASSES));
  }
}

function* improves(shrinker: Shrinker, passes: readonly Pass[]): Trials<boolean> {
  const before = shrinker.best;
  for (const pass of passes) {
    yield* pass(shrinker);
  }
  return shrinker.best !== before;
}
