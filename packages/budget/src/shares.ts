import { sum } from '@longcheck/protocol/sum';
import type { Contender } from './budget.ts';

export type Weighed = Contender & { readonly weight: number };

/** Seconds for one property. */
export interface Share {
  readonly property: Weighed;
  readonly seconds: number;
}

/** Shares `seconds` so that those who get any end level in weighted time. */
export function shareOut(properties: readonly Weighed[], seconds: number): Share[] {
  let level = Infinity;
  let weight = 0;
  let had = 0;
  for (const property of properties.toSorted((a, b) => a.weightedSeconds - b.weightedSeconds)) {
    if (property.weightedSeconds >= level) {
      break;
    }
    weight += property.weight;
    had += property.weight * property.weightedSeconds;
    level = (seconds + had) / weight;
  }
  return properties
    .map((property) => ({ property, seconds: (level - property.weightedSeconds) * property.weight }))
    .filter((share) => share.seconds > 0);
}

export function stretchTo(shares: readonly Share[], length: number): Share[] {
  const factor = length / secondsOf(shares);
  return shares.map(({ property, seconds }) => ({ property, seconds: seconds * factor }));
}

export function secondsOf(items: readonly { readonly seconds: number }[]): number {
  return sum(items.map(({ seconds }) => seconds));
}
