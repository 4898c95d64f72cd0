import type { Contender } from '@longcheck/store/slices/search';

/** The share of the time that is split evenly, so that no property starves. */
const FLOOR_SHARE = 0.1;
/** For a property that is new, or reaches a line that the commit changed. */
const BOOST = 4;
/** Against a new branch. Any loop goes on showing new hit counts long after its code is understood. */
const WORTH_OF_DISCOVERY = 0.02;
/** The new branches assumed of a property that has reached none lately. It gives quiet ones time in turn. */
const PRIOR_BRANCHES = 0.05;

export function isBoosted({ isNew, reachesChange }: Contender): boolean {
  return isNew || reachesChange;
}

/** Each property's share of the time to come, in their order. The shares add up to one. */
export function weigh(contenders: readonly Contender[]): number[] {
  const rates = contenders.map(({ seconds, recentBranches, recentDiscoveries }) =>
    seconds > 0
      ? (recentBranches + WORTH_OF_DISCOVERY * recentDiscoveries + PRIOR_BRANCHES) / seconds
      : undefined,
  );
  const known = rates.filter((rate) => rate !== undefined);
  const usual = known.length === 0 ? 1 : sum(known) / known.length;
  const merits = contenders.map((contender, at) => (rates[at] ?? usual) * (isBoosted(contender) ? BOOST : 1));
  const total = sum(merits);
  return merits.map((merit) => FLOOR_SHARE / merits.length + ((1 - FLOOR_SHARE) * merit) / total);
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
