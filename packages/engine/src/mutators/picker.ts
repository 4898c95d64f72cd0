import type { Choice } from '@longcheck/protocol/tree';
import type { Outcome } from '../attempt.ts';
import { substitutions } from '../solvers/substitutions.ts';
import { replace, replaceAll } from '../tree/places.ts';
import type { Edit, Place } from '../tree/places.ts';
import type { Material, Mutator } from './mutator.ts';
import { NUMBER_MUTATORS } from './numbers.ts';
import { SEQUENCE_MUTATORS } from './sequences.ts';
import { SUBTREE_MUTATORS } from './subtrees.ts';
import { TEXT_MUTATORS } from './texts.ts';

const REPLACE_OPERAND: Mutator = {
  name: 'replace-operand',
  weight: 2,
  mutate({ rng, places, comparisons }) {
    const comparison = rng.pick(comparisons);
    return comparison && rng.pick(substitutions(rng, places, comparison));
  },
};

const MUTATORS = [
  ...NUMBER_MUTATORS,
  ...SEQUENCE_MUTATORS,
  ...TEXT_MUTATORS,
  ...SUBTREE_MUTATORS,
  REPLACE_OPERAND,
];

const RUNS_BETWEEN_WEIGHINGS = 1024;

/** A record can make a mutator this much likelier, or less likely. None is ever dropped. */
const MAX_FAVOUR = 3;

const MAX_TRIES_TO_APPLY = 32;

interface Record {
  readonly mutator: Mutator;
  effort: number;
  gains: number;
  /** The sum of the weights up to and including this one. */
  threshold: number;
}

export interface Mutation {
  readonly draft: Choice;
  readonly strategy: string;
  credit(outcome: Outcome | undefined): void;
}

/** Chooses mutators by what they have lately gained for their effort. */
export class MutatorPicker {
  readonly #records: Record[] = MUTATORS.map((mutator) => ({ mutator, effort: 0, gains: 0, threshold: 0 }));
  #totalWeight = 0;
  #runs = 0;

  /** Undefined where no mutator applies, as for an input without choices. */
  mutate(material: Material): Mutation | undefined {
    if (this.#runs++ % RUNS_BETWEEN_WEIGHINGS === 0) {
      this.#weigh();
    }
    const first = this.#apply(material);
    if (first === undefined) {
      return undefined;
    }
    const { record } = first;
    const edits = material.rng.chance(0.1)
      ? [...first.edits, ...(this.#apply(material)?.edits ?? [])]
      : first.edits;
    const [only] = edits;
    const root = material.places.all[0] as Place;
    return {
      draft:
        only !== undefined && edits.length === 1 ? replace(only[0], only[1]) : replaceAll(root.node, edits),
      strategy: record.mutator.name,
      credit(outcome) {
        record.effort += outcome?.effort ?? material.places.all.length;
        record.gains += Number(outcome !== undefined && outcome.gain !== 'none');
      },
    };
  }

  #apply(material: Material): { record: Record; edits: readonly Edit[] } | undefined {
    for (let tries = 0; tries < MAX_TRIES_TO_APPLY; tries++) {
      const record = this.#recordAt((material.rng.uint32() / 2 ** 32) * this.#totalWeight);
      const edits = record.mutator.mutate(material);
      if (edits !== undefined) {
        return { record, edits };
      }
    }
    return undefined;
  }

  #recordAt(point: number): Record {
    let at = 0;
    while (at < this.#records.length - 1 && (this.#records[at] as Record).threshold <= point) {
      at++;
    }
    return this.#records[at] as Record;
  }

  #weigh(): void {
    const gains = this.#records.reduce((sum, record) => sum + record.gains, 0);
    const effort = this.#records.reduce((sum, record) => sum + record.effort, 1);
    this.#totalWeight = 0;
    for (const record of this.#records) {
      // Two gains are added on each side, so that a short record counts for little.
      const favour = (record.gains + 2) / ((record.effort * gains) / effort + 2);
      this.#totalWeight += record.mutator.weight * Math.max(1 / MAX_FAVOUR, Math.min(MAX_FAVOUR, favour));
      record.threshold = this.#totalWeight;
      record.gains *= 0.95;
      record.effort *= 0.95;
    }
  }
}
