import type { Choice } from '@longcheck/protocol/tree';
import type { Rng } from '../random.ts';
import { replace, replaceAll, type Edit, type TreePlace } from '../tree/places.ts';
import * as tuning from '../tuning/mutation.ts';
import { partsOf, type Material, type Mutator } from './mutator.ts';
import { MUTATORS } from './table.ts';

export interface MutatorRecord {
  readonly mutator: Mutator;
  effort: number;
  gains: number;
  weight: number;
}

/** Chooses mutators by what they have lately gained for their effort. */
export class MutatorPicker {
  readonly #records: MutatorRecord[] = MUTATORS.map((mutator) => ({
    mutator,
    effort: 0,
    gains: 0,
    weight: 0,
  }));
  /** By the parts that an input has, the mutators that suit it, each as often as its weight says. */
  readonly #lotteries = new Map<number, MutatorRecord[]>();
  /** Of the mutator behind the latest draft. */
  latest = this.#records[0] as MutatorRecord;
  #runs = 0;

  /** Undefined where no mutator applies, as for an input without choices. */
  mutate(material: Material): Choice | undefined {
    if (this.#runs++ % tuning.RUNS_BETWEEN_WEIGHINGS === 0) {
      this.#weigh();
    }
    const { rng, places } = material;
    const lottery = this.#lotteryFor(rng, partsOf(places));
    const second = rng.chance(tuning.CHANCE_OF_SECOND_MUTATOR) ? this.#apply(lottery, material) : undefined;
    const first = this.#apply(lottery, material);
    if (first === undefined) {
      return undefined;
    }
    const only = first[0];
    return only !== undefined && first.length === 1 && second === undefined
      ? replace(only[0], only[1])
      : replaceAll((places.all[0] as TreePlace).node, [...first, ...(second ?? [])]);
  }

  #apply(lottery: readonly MutatorRecord[], material: Material): readonly Edit[] | undefined {
    for (let tries = 0; tries < tuning.MAX_TRIES_TO_APPLY; tries++) {
      const record = material.rng.pick(lottery) as MutatorRecord;
      const edits = record.mutator.mutate(material);
      if (edits !== undefined) {
        this.latest = record;
        return edits;
      }
    }
    return undefined;
  }

  #lotteryFor(rng: Rng, parts: number): readonly MutatorRecord[] {
    let lottery = this.#lotteries.get(parts);
    if (lottery === undefined) {
      lottery = ticketsOf(
        rng,
        this.#records.filter(({ mutator }) => (mutator.needs & parts) === mutator.needs),
      );
      this.#lotteries.set(parts, lottery);
    }
    return lottery;
  }

  #weigh(): void {
    const gains = this.#records.reduce((sum, record) => sum + record.gains, 0);
    const effort = this.#records.reduce((sum, record) => sum + record.effort, 1);
    for (const record of this.#records) {
      // Two gains are added on each side, so that a short record counts for little.
      const favour = (record.gains + 2) / ((record.effort * gains) / effort + 2);
      record.weight =
        record.mutator.weight * Math.max(1 / tuning.MAX_FAVOUR, Math.min(tuning.MAX_FAVOUR, favour));
      record.gains *= 0.95;
      record.effort *= 0.95;
    }
    this.#lotteries.clear();
  }
}

/** The rounding starts at random, so that a weight worth less than one ticket sometimes gets it. */
function ticketsOf(rng: Rng, records: readonly MutatorRecord[]): MutatorRecord[] {
  const total = records.reduce((sum, record) => sum + record.weight, 0);
  const tickets: MutatorRecord[] = [];
  let due = rng.fraction();
  for (const record of records) {
    due += (tuning.TICKETS * record.weight) / total;
    while (tickets.length + 1 <= due) {
      tickets.push(record);
    }
  }
  return tickets;
}
