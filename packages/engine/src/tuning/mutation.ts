// How mutators are chosen, and how much they may add. Each one's weight is in its row.

/** A mutator is drawn from a list of tickets, which is too slow to fill for every run. */
export const RUNS_BETWEEN_WEIGHINGS = 1024;
export const TICKETS = 256;

/** A record can make a mutator this much likelier, or less likely. None is ever dropped. */
export const MAX_FAVOUR = 3;

/** Many mutators decline a given input, and all decline one that has no choices. */
export const MAX_TRIES_TO_APPLY = 32;

/** Walks already stack mutations, but cannot pass through an input that fails or is rejected. */
export const CHANCE_OF_SECOND_MUTATOR = 0.1;

/** Operands are of the input as often as of the code, so only the latest short ones are remembered. */
export const MAX_OPERANDS = 512;
export const MAX_OPERAND_LENGTH = 64;

/** Enough for any length that code compares with, and still quick to generate. */
export const MAX_GROWN_LENGTH = 20_000;

/** A unique list drops repeated items, and a filter may refuse every longer one. */
export const MAX_STEPS_WITHOUT_GROWTH = 3;

/** Two texts that were put into each other whole would double at each step. */
export const MAX_INSERTED_UNITS = 64;

/** Copying a subtree into its own descendant can double an input, so large ones are left as they are. */
export const MAX_PLACES_TO_COPY_IN = 2000;

/** An input this small may get a copy even where it is not to grow. */
export const FEW_PLACES = 64;
