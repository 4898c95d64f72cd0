import type { Comparison } from '@longcheck/engine/observation';
import { Rng } from '@longcheck/engine/random';
import { anyNeighbour, nearestNeighbours } from '@longcheck/engine/shrinker/neighbours';
import { substitutions } from '@longcheck/engine/solvers/substitutions';
import { hashOf } from '@longcheck/engine/tree/hash';
import { TreePlaces, replaceAll } from '@longcheck/engine/tree/places';
import { reachedCode } from '@longcheck/judge/reached-code';
import type { Cause } from '@longcheck/protocol/cause';
import { MAX_PIECES_OF_CAUSE } from '@longcheck/protocol/limits';
import type { Choice } from '@longcheck/protocol/tree';
import type { FailingRun } from '../failing-run.ts';
import type { Task } from '../task.ts';
import type { Experiments, IsOutOfTime } from './experiments.ts';
import { findTrigger } from './trigger.ts';

const NEAREST_NEIGHBOURS = 48;
const RANDOM_NEIGHBOURS = 64;
const SOLVED_NEIGHBOURS = 128;
const COMPARISONS_SOLVED = 32;

/** A slow predicate has time for only a few. With fewer than this, nothing is said of the cause. */
const FEWEST_NEIGHBOURS = 6;

/** Some neighbours of a true cause fail for another reason, but not more than this share. */
const SHARE_FAILING_WITHOUT = 0.25;

const COMMON_SHARE = 0.5;

/** What one failing input shows of its cause. The more passing runs there are, the less code is left to blame. */
export class CauseEvidence {
  readonly failingRun: FailingRun;
  readonly comparisons: readonly Comparison[];
  /** Its neighbours have been run, so its own code is not merely untried. */
  isExamined = false;
  readonly #experiments: Experiments;
  readonly #steps: readonly (readonly number[])[];
  readonly #incidental: Set<number>;
  /** Where the run reaches the project's code, the test's code is only the check on it. */
  readonly #ignoresTests: boolean;
  #reached: string | undefined;
  #trigger: number | undefined;

  /** `incidental` is the code that this signature has been seen to fail without. */
  private constructor(
    experiments: Experiments,
    incidental: Set<number>,
    failingRun: FailingRun,
    comparisons: readonly Comparison[],
  ) {
    const { sensors } = experiments.bench.host;
    this.failingRun = failingRun;
    this.comparisons = comparisons;
    this.#experiments = experiments;
    this.#incidental = incidental;
    this.#steps = sensors.order.steps;
    this.#ignoresTests = failingRun.branches.some((branch) => !sensors.factsOf(branch).isTest);
  }

  /** Runs the input again to see the order of its branches. Undefined unless it fails as before. */
  static *trace(
    experiments: Experiments,
    incidental: Set<number>,
    first: FailingRun,
  ): Task<CauseEvidence | undefined> {
    const { executor, host } = experiments.bench;
    const built = executor.rebuild(first.input);
    if (built === undefined) {
      return undefined;
    }
    host.sensors.order.watch(first.branches.filter((branch) => !experiments.hasPassed(branch)));
    const run = yield* experiments.run(built, 'comparisons');
    return run?.failingRun?.symptom.signature === first.symptom.signature
      ? new CauseEvidence(experiments, incidental, run.failingRun, run.observation.comparisons.slice())
      : undefined;
  }

  /** Whether only failing runs reach the branch, and it may be to blame. */
  isSuspect(branch: number): boolean {
    const experiments = this.#experiments;
    return (
      !experiments.hasPassed(branch) &&
      !this.#incidental.has(branch) &&
      !(this.#ignoresTests && experiments.bench.host.sensors.factsOf(branch).isTest)
    );
  }

  /** The suspect branches in the order reached. What follows an alarm only reports the error. */
  ownCode(): number[] {
    const { sensors } = this.#experiments.bench.host;
    const own: number[] = [];
    if (!this.#experiments.hasAnyPassed) {
      return own;
    }
    for (const step of this.#steps) {
      const unpassed = step.filter((branch) => !this.#experiments.hasPassed(branch));
      // Within a step, a caller comes before the functions that only it calls, and a throw after the rest.
      const rank = (branch: number): number => {
        const { entry, piece } = sensors.factsOf(branch);
        return (unpassed.includes(entry) ? 2 : 0) + Number(piece.isAlarm);
      };
      for (const branch of unpassed.sort((left, right) => rank(left) - rank(right) || left - right)) {
        if (this.isSuspect(branch)) {
          own.push(branch);
        }
        if (sensors.factsOf(branch).piece.isAlarm || own.length === MAX_PIECES_OF_CAUSE) {
          return own;
        }
      }
    }
    return own;
  }

  cause(): Cause {
    const { host, failingShare } = this.#experiments.bench;
    const pieceOf = (branch: number): Cause['code'][number] => host.sensors.factsOf(branch).piece;
    this.#reached ??= reachedCode(this.failingRun.branches.map(pieceOf));
    const code = this.ownCode().map(pieceOf);
    return {
      code,
      reached: this.#reached,
      isCommon: code.length > 0 && failingShare() > COMMON_SHARE,
      ...(this.#trigger !== undefined && { trigger: this.#trigger }),
    };
  }

  /** Runs inputs near this one: those that pass clear code, and those that fail without some code clear it too. */
  *examine(isOutOfTime: IsOutOfTime): Task<void> {
    if (this.isExamined) {
      return;
    }
    const { input } = this.failingRun;
    const rng = new Rng(hashOf(input.root));
    const places = new TreePlaces(input.root);
    const drafts = nearestNeighbours(rng, places, NEAREST_NEIGHBOURS);
    const neighbours: Neighbour[] = [];
    for (const [tried, draft] of drafts.entries()) {
      if (isOutOfTime()) {
        if (tried < FEWEST_NEIGHBOURS) {
          return;
        }
        break;
      }
      const run = yield* this.#experiments.runDraft(rng, draft, input.seed);
      const failsAlike = run?.failingRun?.symptom.signature === this.failingRun.symptom.signature;
      if (run !== undefined && (failsAlike || run.status === 'passed')) {
        const { branches, branchCount } = run.observation;
        neighbours.push({ failsAlike, branches: new Set(branches.subarray(0, branchCount)) });
      }
    }
    for (const draft of this.#solved(rng, places)) {
      if (!isOutOfTime()) {
        yield* this.#experiments.runDraft(rng, draft, input.seed, 'comparisons');
      }
    }
    for (let count = 0; count < RANDOM_NEIGHBOURS && !isOutOfTime(); count++) {
      yield* this.#experiments.runDraft(rng, anyNeighbour(rng, places), input.seed);
    }
    this.#clearIncidental(neighbours);
    const hasOwnCode = ({ branches }: FailingRun): boolean =>
      branches.some((branch) => this.isSuspect(branch));
    this.#trigger = yield* findTrigger(this.#experiments, this.failingRun, hasOwnCode, isOutOfTime);
    this.isExamined = true;
  }

  /** Drafts that turn one comparison each: another entry of a table, the other side of a bound. */
  #solved(rng: Rng, places: TreePlaces): Choice[] {
    const proposals = rng
      .sample(this.comparisons, COMPARISONS_SOLVED)
      .flatMap((comparison) => substitutions(rng, places, comparison));
    return rng
      .sample(proposals, SOLVED_NEIGHBOURS)
      .map((edits) => replaceAll(this.failingRun.input.root, edits));
  }

  /** Code is no cause if the nearest inputs that avoid it fail just the same, with no suspect code in its place. */
  #clearIncidental(neighbours: readonly Neighbour[]): void {
    const reached = new Set(this.failingRun.branches);
    const failsWithNothingNew = ({ failsAlike, branches }: Neighbour): boolean =>
      failsAlike && [...branches].every((branch) => reached.has(branch) || !this.isSuspect(branch));
    const unexplained = neighbours.filter(failsWithNothingNew);
    for (const branch of this.failingRun.branches.filter((candidate) => this.isSuspect(candidate))) {
      const avoiding = (all: readonly Neighbour[]): number =>
        all.filter(({ branches }) => !branches.has(branch)).length;
      if (avoiding(unexplained) > SHARE_FAILING_WITHOUT * avoiding(neighbours)) {
        this.#incidental.add(branch);
      }
    }
  }
}

/** A run that passed, or failed with the same signature. */
interface Neighbour {
  readonly failsAlike: boolean;
  readonly branches: ReadonlySet<number>;
}
