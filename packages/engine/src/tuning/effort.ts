// What work costs. The engine reads no clock, so effort stands for time, in about tenths of a microsecond.

/** The parts of one run, as measured on ordinary code. A failure costs an error with its stack. */
export const EFFORT_OF_RUN = 20;
export const EFFORT_OF_CHOICE = 2;
export const EFFORT_OF_BRANCH = 0.5;
export const EFFORT_OF_FAILURE = 500;
export const HITS_FOR_EACH_EFFORT = 6;

/** Runs beyond this effort, some tens of milliseconds, are not made any larger. */
export const HEAVY_EFFORT = 400_000;

/** What a failing input is taken to cost as a parent. Most of its mutants fail too, which is slow. */
export const EFFORT_OF_FAILING_PARENT = 600;

/** A stage is charged when it has nothing to do and for a rejected draft, or it would be asked for ever. */
export const EFFORT_OF_IDLING = 1500;
export const EFFORT_OF_REJECTION = 40;

/** Tracing makes a run several times slower, and each comparison is then worked on. */
export const COST_OF_TRACING = 8;
export const EFFORT_OF_COMPARISON = 20;

/** How much slower a run is in which some distance was measured. */
export const COST_OF_MEASURING = 1.5;

/** After this much effort with no gain, about a fifth of a second, a stage's energy is halfway to its lowest. */
export const PATIENCE_OF_STAGE = 2_000_000;
