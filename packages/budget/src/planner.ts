import { sum } from '@longcheck/protocol/sum';
import { planAdaptively } from './adaptive.ts';
import type { Budget, Contender } from './budget.ts';
import { planEqually } from './equal.ts';
import { planFirstRound } from './first-round.ts';
import { secondsOf, type Share, type Weighed } from './shares.ts';
import { weigh } from './weights.ts';

interface Sharing {
  readonly weigh: (contenders: readonly Contender[]) => Weighed[];
  readonly plan: (properties: readonly Weighed[], budget: Budget, workers: number) => Share[];
}

const SHARINGS: Record<Budget['sharing'], Sharing> = {
  adaptive: { weigh, plan: planAdaptively },
  equal: { weigh: (contenders) => contenders.map((each) => ({ ...each, weight: 1 })), plan: planEqually },
};

export interface SlicePlan {
  readonly file: string;
  readonly assignments: readonly {
    readonly propertyId: string;
    readonly seconds: number;
    /** Whether it is a short turn of the first round. */
    readonly first: boolean;
    /** What the property's `weightedSeconds` becomes. */
    readonly weightedSeconds: number;
  }[];
}

export interface PlannerOptions {
  /** The most slices that run at once. */
  readonly workers: number;
  /** Whether every property has a short turn before any has a long one. It costs a process for each file. */
  readonly hasFirstRound: boolean;
}

/** Says which properties get the next seconds. Each slice is planned as if those before it had run. */
export class Planner {
  readonly #contenders: Map<string, Contender>;
  readonly #options: PlannerOptions;
  #budget: Budget;

  constructor(contenders: readonly Contender[], budget: Budget, options: PlannerOptions) {
    this.#contenders = new Map(contenders.map((contender) => [contender.id, contender]));
    this.#budget = budget;
    this.#options = options;
  }

  /** Undefined where there is none to run now. A running slice may still hand time back. */
  next(): SlicePlan | undefined {
    const { weigh, plan } = SHARINGS[this.#budget.sharing];
    const properties = weigh([...this.#contenders.values()]);
    const first = this.#options.hasFirstRound && properties.some(({ turns }) => turns === 0);
    const shares = (first ? planFirstRound : plan)(properties, this.#budget, this.#options.workers);
    // Nothing is known before the first turn, so it is charged as if all weights were equal.
    const meanWeight = sum(properties.map(({ weight }) => weight)) / properties.length;
    const assignments = shares.map(({ property, seconds }) => {
      const weightedSeconds = property.weightedSeconds + seconds / (first ? meanWeight : property.weight);
      this.#contenders.set(property.id, { ...property, turns: property.turns + 1, weightedSeconds });
      return { propertyId: property.id, seconds, first, weightedSeconds };
    });
    this.#grant(secondsOf(shares));
    return shares[0] && { file: shares[0].property.file, assignments };
  }

  /** Ends the search of a property. What it did not use of its turn goes to the others. */
  retire(propertyId: string, unusedSeconds: number): void {
    this.#contenders.delete(propertyId);
    this.#grant(-Math.max(0, unusedSeconds));
  }

  #grant(seconds: number): void {
    this.#budget = { ...this.#budget, grantedSeconds: this.#budget.grantedSeconds + seconds };
  }
}
