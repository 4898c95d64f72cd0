import type { Attempt, Execution, Outcome } from './attempt.ts';
import { Entry } from './feedback/entry.ts';
import { Feedback } from './feedback/feedback.ts';
import { climbLane } from './lanes/climb.ts';
import { growLane } from './lanes/grow.ts';
import type { Lane, Workbench } from './lanes/lane.ts';
import { mutateLane } from './lanes/mutate.ts';
import { plainLane } from './lanes/plain.ts';
import { solveLane } from './lanes/solve.ts';
import { Dictionary } from './mutators/dictionary.ts';
import { MutatorPicker } from './mutators/picker.ts';
import type { Sensors } from './observation.ts';
import { Rng } from './random.ts';
import type { Domain } from './tree/domain.ts';
import type { Input } from './tree/node.ts';
import { sizeOf } from '@longcheck/protocol/tree';

/** What an ordinary run would do comes first, and is the baseline for coverage. */
export const BASELINE_RUNS = 100;

/** Until then every other run is plain, so a bug that fast-check finds soon takes at most twice the runs. */
const OPENING_RUNS = 4000;

/** What a lane is charged for a turn in which it had nothing to do, and for a draft that was rejected. */
const EFFORT_OF_IDLING = 1500;
const EFFORT_OF_REJECTION = 30;

/** Tracing makes a run this much slower. */
const COST_OF_TRACING = 2;

/** Old news is dropped from the solver's queue before it can grow without bound. */
const MAX_UNSOLVED = 4096;

const RUNS_BETWEEN_DICTIONARIES = 256;

/** A prime above the largest domain, so that stepping by it visits every member, in no regular order. */
const SWEEP_STRIDE = 1_000_003;

interface Turn {
  readonly lane: Lane;
  /** Its part of the effort, against the other lanes' parts. */
  readonly share: number;
  /** The effort spent, divided by the share. The lane that is furthest behind goes next. */
  clock: number;
  /** What the lane will ask for next, or undefined where it has not been asked. */
  pending: Attempt | undefined;
}

/**
 * The search of one property. The caller takes an attempt from `next`, runs it, and gives the result to
 * `record`. There is no clock and no I/O here: the seed and those results decide everything.
 */
export class Search {
  readonly feedback: Feedback;
  readonly stability = { reruns: 0, changed: 0 };
  readonly #bench: Workbench;
  readonly #plain: Turn;
  readonly #turns: Turn[];
  readonly #domain: Domain | undefined;
  #current: Turn | undefined;
  #attempts = 0;
  #swept = 0;
  #branchesInDictionary = 0;

  constructor(seed: number, sensors: Sensors, domain: Domain | undefined) {
    const rng = new Rng(seed);
    const feedback = new Feedback(sensors);
    const dictionary = new Dictionary(rng);
    const bench = {
      rng,
      sensors,
      feedback,
      dictionary,
      picker: new MutatorPicker(),
      unsolved: [],
      stability: this.stability,
    };
    const turn = (lane: Lane, share: number): Turn => ({ lane, share, clock: 0, pending: undefined });
    this.feedback = feedback;
    this.#bench = bench;
    this.#domain = domain;
    this.#plain = turn(plainLane(rng), 1.5);
    this.#turns = [
      this.#plain,
      turn(solveLane(bench), 3),
      turn(mutateLane(bench), 4),
      turn(climbLane(bench), 2),
      turn(growLane(bench), 0.5),
    ];
    sensors.unsettleAll();
  }

  /** Whether every input of a small domain has been tried. */
  get isExhausted(): boolean {
    return this.#domain !== undefined && this.#swept >= this.#domain.size;
  }

  next(): Attempt {
    const number = this.#attempts++;
    this.#refreshDictionary(number);
    this.#current = undefined;
    const domain = this.#domain;
    // A tiny domain is swept at once. A larger one gets most runs, while the lanes look for a short cut.
    if (
      domain !== undefined &&
      !this.isExhausted &&
      (domain.size <= BASELINE_RUNS ||
        (number > BASELINE_RUNS && number % 4 === 3) ||
        (number > OPENING_RUNS && number % 4 > 0))
    ) {
      return { draft: domain.at((this.#swept++ * SWEEP_STRIDE) % domain.size), strategy: 'sweep' };
    }
    const mustBePlain = number < BASELINE_RUNS || (number < OPENING_RUNS && number % 2 === 0);
    for (;;) {
      const turn = mustBePlain ? this.#plain : this.#furthestBehind();
      turn.pending ??= turn.lane.next(undefined).value;
      if (turn.pending !== undefined) {
        this.#current = turn;
        return turn.pending;
      }
      turn.clock += EFFORT_OF_IDLING / turn.share;
    }
  }

  /** Takes the result of the last attempt: undefined where the arbitraries rejected its draft. */
  record(execution: Execution | undefined): { outcome: Outcome; entry: Entry | undefined } | undefined {
    const judged = execution && this.adopt(execution);
    const turn = this.#current;
    if (turn !== undefined) {
      const effort = judged?.outcome.effort ?? EFFORT_OF_REJECTION;
      turn.clock += (turn.pending?.trace === true ? effort * COST_OF_TRACING : effort) / turn.share;
      // The lane must see the observation now, before the next run overwrites it.
      turn.pending = turn.lane.next(judged?.outcome).value;
      if (turn.pending === undefined) {
        turn.clock += EFFORT_OF_IDLING / turn.share;
      }
    }
    return judged;
  }

  /** Judges a run that the search did not ask for, such as that of a stored example. */
  adopt(execution: Execution): { outcome: Outcome; entry: Entry | undefined } {
    const judged = this.feedback.judge(execution);
    const { unsolved } = this.#bench;
    if (
      judged.entry !== undefined &&
      judged.outcome.gain !== 'none' &&
      unsolved.push(judged.entry) > MAX_UNSOLVED
    ) {
      unsolved.shift();
    }
    return judged;
  }

  /** Keeps a failing input as a parent, since one bug often stands next to another. */
  keepFailing(input: Input, effort: number): void {
    const entry = new Entry(input, sizeOf(input.root), effort);
    this.feedback.corpus.transfer(undefined, entry);
    this.#bench.unsolved.push(entry);
  }

  #furthestBehind(): Turn {
    let chosen = this.#plain;
    for (const turn of this.#turns) {
      if (turn.clock < chosen.clock) {
        chosen = turn;
      }
    }
    return chosen;
  }

  #refreshDictionary(number: number): void {
    const { reached } = this.feedback.branches;
    const isDue = number === BASELINE_RUNS || number % RUNS_BETWEEN_DICTIONARIES === 0;
    if (isDue && reached.length > this.#branchesInDictionary) {
      this.#branchesInDictionary = reached.length;
      this.#bench.dictionary.everywhere = this.#bench.sensors.constantsNear(reached);
    }
  }
}
