import { sum } from '@longcheck/protocol/sum';
import type { Contender } from './budget.ts';
import type { Weighed } from './shares.ts';

/** The share of the time that is split evenly, so that no property starves. */
const FLOOR_SHARE = 0.1;
/** For a property that is new, or reaches a line that the commit changed. */
const BOOST = 4;
/** Against a new branch. Any loop goes on showing new hit counts long after its code is understood. */
const WORTH_OF_DISCOVERY = 0.02;
/** The new branches assumed of a property that has reached none lately. It gives quiet ones time in turn. */
const PRIOR_BRANCHES = 0.05;

export function isBoosted({ isNew = false, reachesChange = false }: Contender): boolean {
  return isNew || reachesChange;
}

/** A weight is a property's share of the time to come. They add up to one. */
export function weigh(contenders: readonly Contender[]): Weighed[] {
  const rates = contenders.map(({ seconds = 0, recentBranches = 0, recentDiscoveries = 0 }) =>
    seconds > 0
      ? (recentBranches + WORTH_OF_DISCOVERY * recentDiscoveries + PRIOR_BRANCHES) / seconds
      : undefined,
  );
  const known = rates.filter((rate) => rate !== undefined);
  const usual = known.length === 0 ? 1 : sum(known) / known.length;
  const merits = contenders.map((contender, at) => (rates[at] ?? usual) * (isBoosted(contender) ? BOOST : 1));
  const total = sum(merits);
  return contenders.map((contender, at) => ({
    ...contender,
    weight: FLOOR_SHARE / merits.length + ((1 - FLOOR_SHARE) * (merits[at] ?? 0)) / total,
  }));
}
