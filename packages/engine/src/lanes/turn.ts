import type { Attempt, Outcome } from '../attempt.ts';
import type { Lane } from './lane.ts';

/** What a lane is charged for a turn in which it had nothing to do, and for a draft that was rejected. */
const EFFORT_OF_IDLING = 1500;
const EFFORT_OF_REJECTION = 40;

/** Tracing makes a run several times slower, and each comparison is then worked on. */
const COST_OF_TRACING = 8;
const EFFORT_OF_COMPARISON = 20;

/** How much slower a run is in which some distance was measured. */
const COST_OF_MEASURING = 1.5;

/** After this much effort with no gain, about a fifth of a second, a lane's share is halfway to its lowest. */
const PATIENCE = 2_000_000;

/** A lane's part of the effort, against the other lanes' parts. */
export interface Share {
  readonly gaining: number;
  readonly barren: number;
}

/** A lane, and its account of effort. The lane whose clock is furthest behind goes next. */
export class Turn {
  clock = 0;
  readonly #lane: Lane;
  readonly #share: Share;
  #pending: Attempt | undefined;
  #effortSinceGain = 0;

  constructor(lane: Lane, share: Share) {
    this.#lane = lane;
    this.#share = share;
  }

  /** Undefined where the lane has nothing to do just now. */
  take(): Attempt | undefined {
    return this.#pending ?? this.#advance(undefined);
  }

  /** The lane must see the outcome at once, before another run overwrites its observation. */
  give(outcome: Outcome | undefined): void {
    if (outcome === undefined) {
      this.#charge(EFFORT_OF_REJECTION);
    } else if (this.#pending?.watch === 'comparisons') {
      this.#charge(
        outcome.effort * COST_OF_TRACING + outcome.observation.comparisons.length * EFFORT_OF_COMPARISON,
      );
    } else {
      this.#charge(outcome.observation.siteCount > 0 ? outcome.effort * COST_OF_MEASURING : outcome.effort);
    }
    if (outcome !== undefined && outcome.gain !== 'none') {
      this.#effortSinceGain = 0;
    }
    this.#advance(outcome);
  }

  #advance(outcome: Outcome | undefined): Attempt | undefined {
    this.#pending = this.#lane.next(outcome).value;
    if (this.#pending === undefined) {
      this.#charge(EFFORT_OF_IDLING);
    }
    return this.#pending;
  }

  #charge(effort: number): void {
    const { gaining, barren } = this.#share;
    this.#effortSinceGain += effort;
    this.clock += effort / (barren + ((gaining - barren) * PATIENCE) / (PATIENCE + this.#effortSinceGain));
  }
}
