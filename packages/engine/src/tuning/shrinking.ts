// How far the shrink passes look.

/** Two numbers that must stay close can creep down for ever under the quick passes alone. */
export const MAX_QUICK_ROUNDS_IN_A_ROW = 3;

/** Passes over pairs look only this far ahead, which keeps them linear on large trees. */
export const PAIR_REACH = 12;

/** A pass that tries something for each item and each number is quadratic, so it stops at this many items. */
export const MAX_ITEMS_PAIRED = 128;

/** Bisection misses a failing value that has passing neighbours, so this many are tried one by one. */
export const SMALL_VALUES = 16;
