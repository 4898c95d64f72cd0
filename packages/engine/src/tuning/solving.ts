// How many runs the solvers spend on one input, and how far the codecs look.

/** Old news is dropped from the solver's queue before it can grow without bound. */
export const MAX_UNSOLVED = 4096;

/** With more entries waiting than this, the solver may never get to a new one. */
export const LONG_QUEUE = 16;

/** A site is worked on this many times for certain, and after that ever more rarely. */
export const SURE_SOLVES = 6;

/** A parser makes thousands of comparisons, and the next entry must not wait for them all. */
export const MAX_COMPARISONS_OF_INPUT = 48;

/** Code seldom looks more than two items ahead, and what it compares there is a small extra. */
export const PADDING = 2;
export const MAX_ADDED_COMPARISONS = 6;

/** Every entry remembers some of its comparisons for mutation, so they add up. */
export const MAX_KEPT_COMPARISONS = 128;

/** Substitution nearly always works at a comparison's first visits, or not at all. */
export const MAX_FRESH_PROPOSALS = 24;
export const MAX_LATER_PROPOSALS = 4;

/** A large table or pattern is covered over several visits. */
export const MAX_MEMBERS_TRIED = 12;
export const SAMPLES_OF_PATTERN = 4;

/** A short operand such as 0 is found all over an input, and nearly always by chance. */
export const MAX_PLACES_TRIED = 12;
export const MAX_OCCURRENCES_TRIED = 3;

/** Looking through more of a long input than this costs more than running it. */
export const MAX_OCCURRENCES_SOUGHT = 64;

/** Texts are decoded for every comparison, and few turn out to hold its operand. */
export const MAX_TEXTS_DECODED = 3;
export const MAX_DECODED_LENGTH = 512;

/** Enough for an IPv6 address, and for an id that is printed digit by digit. */
export const MAX_NUMERALS = 8;
export const MAX_NUMBERS_SOUGHT = 32;

/** A length is taken to be behind an operand that is within this of it, as after a header. */
export const MAX_LENGTH_OFFSET = 16;

/**
 * A greater length costs as much as hundreds of other inputs. Unless the code names it, it is mostly a random
 * length field of the input, which is sooner changed than met.
 */
export const LONGEST_ALWAYS_TRIED = 2048;
export const CHANCE_OF_GREAT_LENGTH = 0.15;

/** Each pair of a number and a comparison costs several traced runs, and later visits choose others. */
export const MAX_NUMBERS_NUDGED = 8;
export const MAX_AIMS_OF_INPUT = 4;

/** Each nudge is this much larger than the last, to get past rounding such as milliseconds to years. */
export const NUDGE_GROWTH = 128;
export const MAX_NUDGES = 7;

/** A slope that has not brought the operands across each other by then leads nowhere. */
export const MAX_SLOPE_STEPS = 8;

/** Enough to close in on any 64-bit value, with a step along the slope between each two. */
export const MAX_BRACKETED_STEPS = 96;

/** A length, a checksum over it, and one more. The proposals multiply with each. */
export const MAX_REPAIRS_IN_A_ROW = 3;
export const MAX_REPAIR_PROPOSALS = 6;
