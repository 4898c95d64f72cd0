import type { Attempt, JudgedRun } from './attempt.ts';
import type { SearchState, Stage, StageSteps } from './stages/stage.ts';
import * as tuning from './tuning/effort.ts';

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
      this.#charge(tuning.EFFORT_OF_REJECTION);
    } else if (this.#pending?.watch === 'comparisons') {
      this.#charge(
        run.effort * tuning.COST_OF_TRACING +
          run.observation.comparisons.length * tuning.EFFORT_OF_COMPARISON,
      );
    } else {
      this.#charge(run.observation.siteCount > 0 ? run.effort * tuning.COST_OF_MEASURING : run.effort);
    }
    if (run !== undefined && run.gain !== 'none') {
      this.#effortSinceGain = 0;
    }
    this.#advance(run);
  }

  #advance(run: JudgedRun | undefined): Attempt | undefined {
    this.#pending = this.#steps.next(run).value;
    if (this.#pending === undefined) {
      this.#charge(tuning.EFFORT_OF_IDLING);
    }
    return this.#pending;
  }

  #charge(effort: number): void {
    const { gaining, stalled } = this.#energy;
    this.#effortSinceGain += effort;
    const patience = tuning.PATIENCE_OF_STAGE;
    const energy = stalled + ((gaining - stalled) * patience) / (patience + this.#effortSinceGain);
    this.clock += effort / energy;
  }
}
