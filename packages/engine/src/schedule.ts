import type { Attempt, JudgedRun } from './attempt.ts';
import type { SearchState, Stage, StageSteps } from './stages/stage.ts';

/** What a stage is charged when it has nothing to do, and for a draft that was rejected. */
const EFFORT_OF_IDLING = 1500;
const EFFORT_OF_REJECTION = 40;

/** Tracing makes a run several times slower, and each comparison is then worked on. */
const COST_OF_TRACING = 8;
const EFFORT_OF_COMPARISON = 20;

/** How much slower a run is in which some distance was measured. */
const COST_OF_MEASURING = 1.5;

/** After this much effort with no gain, about a fifth of a second, a stage's energy is halfway to its lowest. */
const PATIENCE_OF_STAGE = 2_000_000;

/** A stage, and its account of effort. The stage whose clock is furthest behind goes next. */
export class ScheduledStage {
  clock = 0;
  readonly #steps: StageSteps;
  readonly #energy: Stage['energy'];
  #pending: Attempt | undefined;
  #effortSinceGain = 0;

  constructor(stage: Stage, state: SearchState) {
    this.#steps = stage.run(state);
    this.#energy = stage.energy;
  }

  /** Undefined where the stage has nothing to do just now. */
  take(): Attempt | undefined {
    return this.#pending ?? this.#advance(undefined);
  }

  /** The stage must see the run at once, before another run overwrites its observation. */
  give(run: JudgedRun | undefined): void {
    if (run === undefined) {
      this.#charge(EFFORT_OF_REJECTION);
    } else if (this.#pending?.watch === 'comparisons') {
      this.#charge(run.effort * COST_OF_TRACING + run.observation.comparisons.length * EFFORT_OF_COMPARISON);
    } else {
      this.#charge(run.observation.siteCount > 0 ? run.effort * COST_OF_MEASURING : run.effort);
    }
    if (run !== undefined && run.gain !== 'none') {
      this.#effortSinceGain = 0;
    }
    this.#advance(run);
  }

  #advance(run: JudgedRun | undefined): Attempt | undefined {
    this.#pending = this.#steps.next(run).value;
    if (this.#pending === undefined) {
      this.#charge(EFFORT_OF_IDLING);
    }
    return this.#pending;
  }

  #charge(effort: number): void {
    const { gaining, stalled } = this.#energy;
    this.#effortSinceGain += effort;
    this.clock +=
      effort /
      (stalled + ((gaining - stalled) * PATIENCE_OF_STAGE) / (PATIENCE_OF_STAGE + this.#effortSinceGain));
  }
}
