import { sizeOf } from '@longcheck/protocol/tree';
import type { Attempt, Execution } from './attempt.ts';
import { Entry } from './feedback/entry.ts';
import { Feedback } from './feedback/feedback.ts';
import type { Judgement } from './feedback/feedback.ts';
import { climbLane, pickComparison, pickTarget } from './lanes/climb.ts';
import { glanceLane } from './lanes/glance.ts';
import { growLane } from './lanes/grow.ts';
import type { Workbench } from './lanes/lane.ts';
import { mutateLane } from './lanes/mutate.ts';
import { plainLane } from './lanes/plain.ts';
import { solveLane } from './lanes/solve.ts';
import { summitLane } from './lanes/summits.ts';
import { Sweep } from './lanes/sweep.ts';
import { Turn } from './lanes/turn.ts';
import { varyLane } from './lanes/vary.ts';
import { Dictionary } from './mutators/dictionary.ts';
import { MutatorPicker } from './mutators/picker.ts';
import type { Sensors } from './observation.ts';
import { Rng } from './random.ts';
import type { Domain } from './tree/domain.ts';
import type { Input } from './tree/node.ts';

/** What an ordinary run would do comes first, and is the baseline for coverage. */
export const BASELINE_RUNS = 100;

/** Until then two runs in three are plain, so a bug that fast-check finds soon takes half as many runs again. */
const OPENING_RUNS = 3000;

/** Old news is dropped from the solver's queue before it can grow without bound. */
const MAX_UNSOLVED = 4096;

/** With more entries waiting than this, the solver may never get to a new one. */
const LONG_QUEUE = 16;

const RUNS_BETWEEN_DICTIONARIES = 256;

/** What a failing input is taken to cost as a parent. Most of its mutants fail too, which is slow. */
const EFFORT_OF_FAILING_PARENT = 600;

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
  readonly #sweep: Sweep | undefined;
  readonly #earlierRuns: number;
  #current: Turn | undefined;
  #attempts = 0;
  #branchesInDictionary = 0;

  /** `earlierRuns` are those of the property's earlier turns, so that each turn does not open all over again. */
  constructor(seed: number, sensors: Sensors, domain: Domain | undefined, earlierRuns: number) {
    const rng = new Rng(seed);
    const feedback = new Feedback(sensors);
    const bench: Workbench = {
      rng,
      sensors,
      feedback,
      dictionary: new Dictionary(rng),
      picker: new MutatorPicker(),
      unsolved: [],
      overdue: [],
      latestPlain: undefined,
      usual: { size: 0, effort: 0 },
      stability: this.stability,
    };
    this.feedback = feedback;
    this.#bench = bench;
    this.#earlierRuns = earlierRuns;
    this.#sweep = domain && new Sweep(domain);
    this.#plain = new Turn(plainLane(bench, earlierRuns), { gaining: 1.5, barren: 1.5 });
    this.#turns = [
      this.#plain,
      new Turn(varyLane(bench), { gaining: 3, barren: 5 }),
      new Turn(mutateLane(bench), { gaining: 3, barren: 2 }),
      new Turn(solveLane(bench), { gaining: 3, barren: 0.7 }),
      new Turn(glanceLane(bench), { gaining: 2, barren: 1 }),
      new Turn(climbLane(bench, pickComparison), { gaining: 2, barren: 0.5 }),
      // Somebody has said that a target leads to bugs, so it keeps its share through a long plateau.
      new Turn(climbLane(bench, pickTarget), { gaining: 2, barren: 2 }),
      new Turn(summitLane(bench), { gaining: 1, barren: 0.7 }),
      new Turn(growLane(bench), { gaining: 0.5, barren: 0.2 }),
    ];
    sensors.unsettleAll();
  }

  next(): Attempt {
    const number = this.#attempts++;
    this.#refreshDictionary(number);
    if (this.#sweep !== undefined && !this.#sweep.isDone && isTurnOfSweep(number, this.#sweep.size)) {
      this.#current = undefined;
      return this.#sweep.next();
    }
    const mustBePlain = isPlainInOpening(this.#earlierRuns + number);
    for (;;) {
      this.#current = mustBePlain ? this.#plain : this.#furthestBehind();
      const attempt = this.#current.take();
      if (attempt !== undefined) {
        return attempt;
      }
    }
  }

  /** Takes the result of the last attempt: undefined where the arbitraries rejected its draft. */
  record(execution: Execution | undefined): Judgement | undefined {
    const judgement = execution && this.adopt(execution);
    this.#current?.give(judgement?.outcome);
    return judgement;
  }

  /** Judges a run that the search did not ask for, such as that of a stored example. */
  adopt(execution: Execution): Judgement {
    const judgement = this.feedback.judge(execution);
    const { entry, outcome } = judgement;
    if (entry === undefined) {
      return judgement;
    }
    const { unsolved, overdue } = this.#bench;
    // A smaller input at a known branch is no news, but what is solved from it comes out smaller too.
    if (outcome.gain !== 'none' || (entry.features.length > 0 && unsolved.length < LONG_QUEUE)) {
      this.#queue(entry);
    }
    if (entry.isLeastAtBranch && unsolved.length > LONG_QUEUE && overdue.length < MAX_UNSOLVED) {
      overdue.push(entry);
    }
    return judgement;
  }

  /** Keeps a failing input as a parent, since one bug often stands next to another. */
  keepFailing(input: Input): void {
    const entry = new Entry(input, sizeOf(input.root), EFFORT_OF_FAILING_PARENT);
    this.feedback.corpus.transfer(undefined, entry);
    this.#queue(entry);
  }

  #queue(entry: Entry): void {
    if (this.#bench.unsolved.push(entry) > MAX_UNSOLVED) {
      this.#bench.unsolved.shift();
    }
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
    // Often at first, for a turn of few runs.
    const isDue =
      (number & (number - 1)) === 0 || number === BASELINE_RUNS || number % RUNS_BETWEEN_DICTIONARIES === 0;
    if (isDue && reached.length > this.#branchesInDictionary) {
      this.#branchesInDictionary = reached.length;
      this.#bench.dictionary.everywhere = this.#bench.sensors.constantsNear(reached);
    }
  }
}

function isPlainInOpening(number: number): boolean {
  return number < BASELINE_RUNS || (number < OPENING_RUNS && number % 3 > 0);
}

/** A tiny domain is swept at once. A larger one gets most runs, once the lanes have looked for a short cut. */
function isTurnOfSweep(number: number, size: number): boolean {
  if (size <= BASELINE_RUNS) {
    return true;
  }
  return number > OPENING_RUNS ? number % 4 > 0 : number > BASELINE_RUNS && number % 4 === 3;
}
