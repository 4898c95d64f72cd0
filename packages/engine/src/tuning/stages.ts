// How the search opens, and how long each stage stays with one input. Their shares are in `stages/table.ts`.

/** What an ordinary run would do comes first, and is the baseline for coverage. */
export const BASELINE_RUNS = 100;

/** Until then two runs in three are plain, so a bug that fast-check finds soon takes half as many runs again. */
export const OPENING_RUNS = 3000;

/** Gathering the code's literals walks every module that has run. */
export const RUNS_BETWEEN_DICTIONARIES = 256;

/**
 * Until then plain runs' bias fades just as in one long fast-check run. After that, all its strengths stay in
 * the mix.
 */
export const RUNS_IN_ORDER = 1000;

/** The estimate of a typical plain input settles within a few hundred runs. */
export const MEDIAN_STEP = 1.02;

/** Each parent gets about this effort at a time, so that a heavy one gets fewer runs and not more time. */
export const EFFORT_OF_PARENT = 2000;

/** How likely a mutant is to be mutated in its turn, though it showed nothing new. */
export const CHANCE_TO_WALK_ON = 0.55;

/** Kept inputs are the smallest of their kind, and code that is not instrumented keeps none. Plain ones vary. */
export const CHANCE_OF_PLAIN_PARENT = 0.15;

/** Choosing a parent, and sifting the corpus for light ones, each cost more than a light run. */
export const RUNS_OF_LIGHT_PARENT = 32;
export const PARENTS_BETWEEN_SIFTINGS = 16;

/** A small input has few neighbours, so walks are long, or most runs would repeat an earlier one. */
export const CHANCE_OF_LONG_WALK = 0.8;

/** Where plain inputs are the cheapest of all, this many entries still count as light. */
export const FEWEST_PARENTS = 4;

/** About half of all mutants are no larger than their parent. */
export const MAX_TRIES_TO_FIT = 16;

/** A climb is short until it gains, or until several have failed. */
export const STEPS_OF_CLIMB = 100;
export const STEPS_AFTER_GAIN = 400;

/** Once climbs have failed, a step down is sometimes taken, to get off a peak that is not the highest. */
export const CHANCE_TO_STEP_DOWN = 0.02;

/** With fewer leaves single steps do as well, and with more it takes too long to find the free ones. */
export const FEWEST_LEAVES = 4;
export const MOST_LEAVES = 256;

/** About as many runs as a climb that has failed a few times. */
export const ROUNDS_OF_SCATTER = 300;

/** Growth starts at four times fast-check's usual length. It goes past the maximum only where a comparison asks. */
export const FIRST_REACH = 40;
export const MAX_REACH = 5000;
