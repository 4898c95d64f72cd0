import { lowerUnits, tryEveryUnit } from './characters.ts';
import { lowerAlternatives, lowerFloats, lowerIntegers, settleNearby } from './leaves.ts';
import { deleteAndLower, lowerEqualValues, lowerPairs, mergeNumbers, moveAmounts } from './relations.ts';
import type { ShrinkPass } from './shrinker.ts';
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

/** Within a tier, they run in this order. */
export const SHRINK_PASSES: readonly ShrinkPass[] = [
  { name: 'reset-subtrees', tier: 'quick', run: resetSubtrees },
  { name: 'delete-runs', tier: 'quick', run: deleteRuns },
  { name: 'hoist-descendants', tier: 'quick', run: hoistDescendants },
  { name: 'lower-equal-values', tier: 'quick', run: lowerEqualValues },
  { name: 'lower-integers', tier: 'quick', run: lowerIntegers },
  { name: 'lower-floats', tier: 'quick', run: lowerFloats },
  { name: 'lower-units', tier: 'quick', run: lowerUnits },
  { name: 'lower-alternatives', tier: 'quick', run: lowerAlternatives },
  { name: 'delete-and-lower', tier: 'pairs', run: deleteAndLower },
  { name: 'merge-lists', tier: 'pairs', run: mergeLists },
  { name: 'reorder', tier: 'pairs', run: reorder },
  { name: 'delete-equal-items', tier: 'pairs', run: deleteEqualItems },
  { name: 'lower-pairs', tier: 'pairs', run: lowerPairs },
  { name: 'move-amounts', tier: 'pairs', run: moveAmounts },
  { name: 'merge-numbers', tier: 'last', run: mergeNumbers },
  { name: 'settle-nearby', tier: 'last', run: settleNearby },
  { name: 'try-every-unit', tier: 'last', run: tryEveryUnit },
  { name: 'delete-pairs', tier: 'last', run: deletePairs },
  { name: 'overwrite-items', tier: 'last', run: overwriteItems },
];
