import type { Execution } from '@longcheck/engine/attempt';
import type { Observation, Watch } from '@longcheck/engine/observation';
import type { Built, Executor, Ran } from '../executor.ts';
import { failingRunOf, type FailingRun } from '../failing-run.ts';
import type { Eventually, RunResult, SearchHost } from '../subject.ts';
import type { Task } from '../task.ts';

/** An input that takes this long is not made larger. A fiftieth of the default limit for a hang. */
const SLOW_RUN_MILLISECONDS = 100;

export interface ObservedRun extends Execution {
  readonly args: readonly unknown[];
  /** Set where the run failed. */
  readonly failingRun: FailingRun | undefined;
  readonly startedAt: number;
  readonly endedAt: number;
}

/** Runs the predicate under the sensors. */
export class Observer {
  readonly #executor: Executor;
  readonly #host: SearchHost;
  #startedAt = 0;

  constructor(executor: Executor, host: SearchHost) {
    this.#executor = executor;
    this.#host = host;
  }

  *observe(built: Built, watch: Watch = 'distances'): Task<ObservedRun | undefined> {
    const pending = this.start(built, watch);
    return this.finish(built, pending instanceof Promise ? yield pending : pending);
  }

  /** With `finish`, this is `observe` for the search's own loop, where a generator for each run would show. */
  start(built: Built, watch: Watch): Eventually<RunResult> {
    const host = this.#host;
    host.beforeRun(built.input);
    this.#startedAt = host.now();
    host.sensors.begin(watch);
    return this.#executor.subject.run(built.args);
  }

  finish(built: Built, result: RunResult): ObservedRun | undefined {
    const observation = this.#host.sensors.end();
    const startedAt = this.#startedAt;
    const endedAt = this.#host.now();
    const ran = this.#executor.finish(built, result);
    if (ran === undefined) {
      return undefined;
    }
    return {
      status: result.status,
      input: ran.input,
      observation,
      isSlow: endedAt - startedAt > SLOW_RUN_MILLISECONDS,
      args: ran.args,
      failingRun: result.status === 'failed' ? this.#failingRunOf(ran, observation) : undefined,
      startedAt,
      endedAt,
    };
  }

  #failingRunOf(ran: Ran, observation: Observation): FailingRun | undefined {
    return failingRunOf(this.#executor, ran, () => ({
      notes: observation.notes.slice(),
      branches: Array.from(observation.branches.subarray(0, observation.branchCount)),
    }));
  }
}
