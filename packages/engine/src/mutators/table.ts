import { anySubstitution } from '../solvers/substitutions.ts';
import { KEY_MUTATOR } from './keys.ts';
import { Part, type Mutator } from './mutator.ts';
import { NUMBER_MUTATORS } from './numbers.ts';
import { SEQUENCE_MUTATORS } from './sequences.ts';
import { SUBTREE_MUTATORS } from './subtrees.ts';
import { TEXT_MUTATORS } from './texts.ts';

const REPLACE_OPERAND: Mutator = {
  name: 'replace-operand',
  needs: Part.any,
  weight: 2,
  mutate({ rng, places, comparisons }) {
    const comparison = rng.pick(comparisons);
    return comparison && anySubstitution(rng, places, comparison);
  },
};

/** Their names are public, as a failure's `strategy`. */
export const MUTATORS: readonly Mutator[] = [
  ...NUMBER_MUTATORS,
  ...SEQUENCE_MUTATORS,
  ...TEXT_MUTATORS,
  ...SUBTREE_MUTATORS,
  KEY_MUTATOR,
  REPLACE_OPERAND,
];
