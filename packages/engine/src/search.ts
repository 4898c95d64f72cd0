import { sizeOf } from '@longcheck/protocol/tree';
import type { Attempt, Execution, JudgedRun } from './attempt.ts';
import { Entry } from './feedback/entry.ts';
import { Feedback } from './feedback/feedback.ts';
import { Dictionary } from './mutators/dictionary.ts';
import { MutatorPicker } from './mutators/picker.ts';
import type { Sensors } from './observation.ts';
import { Rng } from './random.ts';
import { ScheduledStage } from './schedule.ts';
import type { SearchState } from './stages/stage.ts';
import { STAGES } from './stages/table.ts';
import { Sweep } from './sweep.ts';
import type { Domain } from './tree/domain.ts';
import type { Input } from './tree/node.ts';
import { EFFORT_OF_FAILING_PARENT } from './tuning/effort.ts';
import { LONG_QUEUE, MAX_UNSOLVED } from './tuning/solving.ts';
import { BASELINE_RUNS, OPENING_RUNS, RUNS_BETWEEN_DICTIONARIES } from './tuning/stages.ts';

/**
 * The search of one property. The caller takes an attempt from `next`, runs it, and gives the result to
 * `record`. There is no clock and no I/O here: the seed and those results decide everything.
 */
export class Search {
  readonly feedback: Feedback;
  readonly stability = { reruns: 0, changed: 0 };
  readonly #state: SearchState;
  readonly #plain: ScheduledStage;
  readonly #stages: ScheduledStage[];
  readonly #sweep: Sweep | undefined;
  #current: ScheduledStage | undefined;
  #attempts = 0;
  #branchesInDictionary = 0;

  /** `earlierRuns` are those of the property's earlier slices, so that each slice does not open all over again. */
  constructor(seed: number, sensors: Sensors, domain: Domain | undefined, earlierRuns: number) {
    const rng = new Rng(seed);
    const feedback = new Feedback(sensors);
    const state: SearchState = {
      rng,
      sensors,
      feedback,
      dictionary: new Dictionary(rng),
      picker: new MutatorPicker(),
      earlierRuns,
      unsolved: [],
      latestPlain: undefined,
      usual: { size: 0, effort: 0 },
      stability: this.stability,
    };
    this.feedback = feedback;
    this.#state = state;
    this.#sweep = domain && new Sweep(domain);
    this.#stages = STAGES.map((stage) => new ScheduledStage(stage, state));
    this.#plain = this.#stages[0] as ScheduledStage;
    sensors.unsettleAll();
  }

  next(): Attempt {
    const number = this.#attempts++;
    this.#refreshDictionary(number);
    if (this.#sweep !== undefined && !this.#sweep.isDone && isRunOfSweep(number, this.#sweep.size)) {
      this.#current = undefined;
      return this.#sweep.next();
    }
    const mustBePlain = isPlainInOpening(this.#state.earlierRuns + number);
    for (;;) {
      this.#current = mustBePlain ? this.#plain : this.#furthestBehind();
      const attempt = this.#current.take();
      if (attempt !== undefined) {
        return attempt;
      }
    }
  }

  /** Takes the result of the last attempt: undefined where the arbitraries rejected its draft. */
  record(execution: Execution | undefined): JudgedRun | undefined {
    const run = execution && this.adopt(execution);
    this.#current?.give(run);
    return run;
  }

  /** Judges a run that the search did not ask for, such as that of a stored example. */
  adopt(execution: Execution): JudgedRun {
    const run = this.feedback.judge(execution);
    const { entry } = run;
    if (entry === undefined) {
      return run;
    }
    const { unsolved } = this.#state;
    // A smaller input at a known branch is no news, but what is solved from it comes out smaller too.
    if (run.gain !== 'none' || (entry.features.length > 0 && unsolved.length < LONG_QUEUE)) {
      this.#queue(entry);
    }
    return run;
  }

  /** Keeps a failing input as a parent, since one bug often stands next to another. */
  keepFailing(input: Input): void {
    const entry = new Entry(input, sizeOf(input.root), EFFORT_OF_FAILING_PARENT);
    this.feedback.corpus.transfer(undefined, entry);
    this.#queue(entry);
  }

  #queue(entry: Entry): void {
    if (this.#state.unsolved.push(entry) > MAX_UNSOLVED) {
      this.#state.unsolved.shift();
    }
  }

  #furthestBehind(): ScheduledStage {
    let chosen = this.#plain;
    for (const stage of this.#stages) {
      if (stage.clock < chosen.clock) {
        chosen = stage;
      }
    }
    return chosen;
  }

  #refreshDictionary(number: number): void {
    const { reached } = this.feedback.branches;
    // Often at first, for a slice of few runs.
    const isDue =
      (number & (number - 1)) === 0 || number === BASELINE_RUNS || number % RUNS_BETWEEN_DICTIONARIES === 0;
    if (isDue && reached.length > this.#branchesInDictionary) {
      this.#branchesInDictionary = reached.length;
      this.#state.dictionary.everywhere = this.#state.sensors.constantsNear(reached);
    }
  }
}

function isPlainInOpening(number: number): boolean {
  return number < BASELINE_RUNS || (number < OPENING_RUNS && number % 3 > 0);
}

/** A tiny domain is swept at once. A larger one gets most runs, once the stages have looked for a short cut. */
function isRunOfSweep(number: number, size: number): boolean {
  if (size <= BASELINE_RUNS) {
    return true;
  }
  return number > OPENING_RUNS ? number % 4 > 0 : number > BASELINE_RUNS && number % 4 === 3;
}
