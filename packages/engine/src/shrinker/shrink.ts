import { MAX_QUICK_ROUNDS_IN_A_ROW } from '../tuning/shrinking.ts';
import type { Shrinker, ShrinkPass, Trials } from './shrinker.ts';
import { SHRINK_PASSES } from './table.ts';

/** Applies the passes until none makes the tree simpler, the cheap ones first. The caller may stop at any draft. */
export function* shrink(shrinker: Shrinker): Trials {
  for (let hasImproved = true; hasImproved;) {
    let rounds = 0;
    while (rounds < MAX_QUICK_ROUNDS_IN_A_ROW && (yield* improves(shrinker, 'quick'))) {
      rounds++;
    }
    hasImproved =
      (yield* improves(shrinker, 'pairs')) ||
      rounds === MAX_QUICK_ROUNDS_IN_A_ROW ||
      (yield* improves(shrinker, 'last'));
  }
}

function* improves(shrinker: Shrinker, tier: ShrinkPass['tier']): Trials<boolean> {
  const before = shrinker.best;
  for (const pass of SHRINK_PASSES.filter((row) => row.tier === tier)) {
    yield* pass.run(shrinker);
  }
  return shrinker.best !== before;
}
