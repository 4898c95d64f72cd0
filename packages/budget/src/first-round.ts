import { LONGEST_SLICE_SECONDS } from './adaptive.ts';
import { type Budget, remainingOf } from './budget.ts';
import type { Share, Weighed } from './shares.ts';
import { isBoosted } from './weights.ts';

/** First turns are short, so that every corpus is replayed soon and the rest of the time can follow what they show. */
const FIRST_ROUND_SHARE = 0.2;
const LONGEST_FIRST_TURN_SECONDS = 0.5;
const SHORTEST_FIRST_TURN_SECONDS = 0.05;
const SHORTEST_FIRST_SLICE_SECONDS = 4;

/** Every property gets one turn, however small the budget. */
export function planFirstRound(properties: readonly Weighed[], budget: Budget): Share[] {
  const unsearched = properties.filter(({ turns }) => turns === 0);
  const ready = unsearched
    .filter(({ awaitsReplay }) => !awaitsReplay)
    .toSorted((a, b) => Number(isBoosted(b)) - Number(isBoosted(a)));
  const inFile = ready.filter(({ file }) => file === ready[0]?.file);
  const fairShare = (budget.budgetSeconds ?? Infinity) / properties.length;
  const usual = Math.min(fairShare * FIRST_ROUND_SHARE, LONGEST_FIRST_TURN_SECONDS);
  const wanted = Math.max(usual, SHORTEST_FIRST_SLICE_SECONDS / inFile.length);
  const affordable = Math.min(wanted, fairShare, remainingOf(budget) / unsearched.length);
  const seconds = Math.max(affordable, SHORTEST_FIRST_TURN_SECONDS);
  return inFile
    .slice(0, Math.floor(LONGEST_SLICE_SECONDS / seconds))
    .map((property) => ({ property, seconds }));
}
