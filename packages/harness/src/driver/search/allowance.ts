import type { SearchHost } from '../subject.ts';
import type { Task } from '../task.ts';

/** On top of the search time: for one piece of work, and for all of a search's. */
const WORK_SECONDS = 5;
const ALLOWANCE_SECONDS = 15;

/** The time for shrinking and explaining failures. */
export class Allowance {
  spentMilliseconds = 0;
  readonly #host: SearchHost;

  constructor(host: SearchHost) {
    this.#host = host;
  }

  get secondsLeft(): number {
    return Math.max(0, ALLOWANCE_SECONDS - this.spentMilliseconds / 1000);
  }

  /** Gives the work half of what is left, so that every failure gets some. */
  *spend<Result>(work: (seconds: number) => Task<Result>): Task<Result> {
    const startedAt = this.#host.now();
    const result = yield* work(Math.min(WORK_SECONDS, this.secondsLeft / 2));
    this.spentMilliseconds += this.#host.now() - startedAt;
    return result;
  }
}
