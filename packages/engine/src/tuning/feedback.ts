// What is kept in the corpus, and for how long a comparison is measured.

/** Up to this, each higher count is progress, as in a loop that checks a signature byte by byte. */
export const MAX_RECORD = 64;

/** How common a feature is gets counted in one run of this many, since counting slows the loop over branches. */
export const RUNS_BETWEEN_COUNTS = 13;

/** A few are enough to judge how rare an entry is, which is asked for every parent. */
export const MAX_FEATURES_OF_ENTRY = 8;

/** Runs after which a site that has matched is no longer measured: the other side may not exist. */
export const PATIENCE_ONCE_MATCHED = 200;

/**
 * The same for a site that has never matched and no longer comes closer, divided by the sites being
 * measured: a few cost nothing, and a hundred slow every run.
 */
export const PATIENCE_OF_SITES = 600_000;

/** Runs after which distances count as stalled, if no site has come closer. */
export const PATIENCE_OF_ALL = 500;

/** Labels are the user's to invent, and one made from a value would otherwise keep every input. */
export const MAX_TARGETS = 64;
export const MAX_EVENTS = 1024;

/** Code that asks for keys made from its input would otherwise keep every input. */
export const MAX_KEYS = 64;
