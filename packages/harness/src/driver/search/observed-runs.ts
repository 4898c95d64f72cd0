import type { Execution } from '@longcheck/engine/attempt';
import type { Built, Executor } from '../executor.ts';
import { sightingOf } from '../sighting.ts';
import type { Sighting } from '../sighting.ts';
import type { SearchHost } from '../subject.ts';
import type { Task } from '../task.ts';

/** An input that takes this long is not made larger. A fiftieth of the default limit for a hang. */
const SLOW_RUN_MILLISECONDS = 100;

export interface ObservedRun extends Execution {
  readonly args: readonly unknown[];
  /** Set where the run failed. */
  readonly sighting: Sighting | undefined;
  readonly startedAt: number;
  readonly endedAt: number;
}

/** Runs the predicate under the sensors. */
export function* observeRun(
  executor: Executor,
  host: SearchHost,
  built: Built,
  trace: boolean,
): Task<ObservedRun | undefined> {
  host.beforeRun(built.input);
  const startedAt = host.now();
  host.sensors.begin(trace);
  const pending = executor.subject.run(built.args);
  const result = pending instanceof Promise ? yield pending : pending;
  const observation = host.sensors.end();
  const endedAt = host.now();
  const ran = executor.finish(built, result);
  if (ran === undefined) {
    return undefined;
  }
  const sighting =
    result.status === 'failed'
      ? sightingOf(executor, ran, () => ({
          notes: observation.notes.slice(),
          branches: Array.from(observation.branches.subarray(0, observation.branchCount)),
        }))
      : undefined;
  const isSlow = endedAt - startedAt > SLOW_RUN_MILLISECONDS;
  return {
    status: result.status,
    input: ran.input,
    observation,
    isSlow,
    args: ran.args,
    sighting,
    startedAt,
    endedAt,
  };
}
