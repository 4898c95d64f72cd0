import type * as FastCheck from 'fast-check';
import type { RunResult } from '../driver/subject.ts';
import { withoutStubs, withStubs } from '../originals/prototypes.ts';
import type { AssertCall, FailedRun, Generation, RawProperty, RawResult } from './assert-call.ts';
import { ensuring, isThenable } from './eventually.ts';
import type { Original } from './fast-check-patch.ts';
import { runsAlone } from './nesting.ts';
import { timeoutError, toRunResult, withRecordedError } from './run-result.ts';

type WatchedCall = Pick<AssertCall, 'copy' | 'scope' | 'parameters'>;

/** One call of the predicate by the real assert. */
interface PredicateCall {
  readonly args: unknown[];
  readonly printed: string | undefined;
  /** Undefined until it has ended. */
  raw: RawResult | undefined;
  recorded: unknown;
}

/** What the real assert is given, and hands on to `check`. */
const views = new WeakSet<object>();

export function isWatchedView(property: unknown): boolean {
  return views.has(property as object);
}

function print({ copy }: WatchedCall, args: unknown[]): string | undefined {
  try {
    return copy.module.stringify(args);
  } catch {
    return undefined;
  }
}

/** Tells of the runs that fail, and changes nothing of them. It returns what to call once the assert has ended. */
function watchRuns(
  view: RawProperty,
  call: WatchedCall,
  report: (failure: Omit<FailedRun, 'generation'>) => void,
  onAbandonedRun: (() => void) | undefined,
): () => void {
  const property = Object.getPrototypeOf(view) as RawProperty;
  const { scope, parameters } = call;
  let latest: PredicateCall | undefined;
  let isShrinking = false;
  let unfinishedRuns = 0;

  function resultOf({ raw, recorded }: PredicateCall): RunResult {
    // fast-check goes on without a run's result only when a time limit has ended it.
    const result = toRunResult(call, raw === undefined ? { error: timeoutError(parameters.timeout) } : raw);
    return recorded === undefined ? result : withRecordedError(scope, result, recorded);
  }

  function blame(run: PredicateCall, value?: FastCheck.Value<unknown[]>): void {
    const result = resultOf(run);
    const { args, printed, recorded } = run;
    if (result.status === 'failed') {
      const shrunk = value !== undefined && printed !== undefined ? { printed, value } : undefined;
      const manner =
        recorded === undefined ? 'thrown' : run.raw === null ? 'recorded' : 'thrown-and-recorded';
      report({ error: result.error, manner, args, shrunk });
    }
  }

  view.run = (args, extra) => {
    // Printed beforehand, because a predicate may change its arguments.
    const printed = isShrinking ? withoutStubs(() => print(call, args)) : undefined;
    const run: PredicateCall = { args, printed, raw: undefined, recorded: undefined };
    latest = run;
    unfinishedRuns += 1;
    const softFailures = scope.test?.watchSoftFailures?.();
    const end = (raw: RawResult): void => {
      const recorded = softFailures?.firstError();
      run.raw = raw;
      unfinishedRuns -= 1;
      if (recorded !== undefined && run === latest && runsAlone(scope)) {
        run.recorded = recorded;
        if (!isShrinking && (raw === null || call.copy.module.PreconditionFailure.isFailure(raw))) {
          withoutStubs(() => blame({ ...run, raw: null }));
        }
      }
    };
    const result = property.run(args, extra);
    // Beside the promise and not in its chain, so that no run takes a microtask more.
    void (isThenable(result) ? result.then(end, () => {}) : end(result));
    return result;
  };
  // fast-check shrinks just what it takes for a failure, once its plugins and time limits have had their say.
  view.shrink = (value) => {
    if (latest !== undefined) {
      const run = latest;
      withoutStubs(() => blame(run, value));
      isShrinking = true;
    }
    return property.shrink(value);
  };
  return () => {
    const isUnreported = latest?.raw === undefined ? parameters.timeout !== undefined : latest.raw !== null;
    if (parameters.endOnFailure === true && latest !== undefined && isUnreported) {
      const run = latest;
      withoutStubs(() => blame(run));
    }
    latest = undefined;
    if (unfinishedRuns > 0) {
      onAbandonedRun?.();
    }
  };
}

/** The real assert, on a view of the property that remembers the last input's source. */
export function watchedAssert(
  original: Original,
  args: unknown[],
  call: WatchedCall,
): Pick<AssertCall, 'proceed' | 'lastGeneration'> {
  const [property, given] = args as [RawProperty, object | undefined];
  const view = Object.create(property) as RawProperty;
  views.add(view);
  // This runs for every input of an ordinary run, so it does as little as it can.
  let random: Generation['random'];
  let runId: Generation['runId'];
  let value: Generation['value'] | undefined;
  view.generate = (source, id) => {
    random = source.clone();
    runId = id;
    value = undefined;
    return (value = property.generate(source, id));
  };
  const lastGeneration = (): Generation | undefined => value && { random, runId, value };
  return {
    lastGeneration,
    proceed({ onFailure, onAbandonedRun, numRuns } = {}) {
      const run = (): unknown =>
        withStubs(() => original(view, numRuns === undefined ? given : { ...given, numRuns }));
      if (onFailure === undefined) {
        return run();
      }
      const report = (failure: Omit<FailedRun, 'generation'>): void =>
        onFailure({ ...failure, generation: lastGeneration() });
      return ensuring(run, watchRuns(view, call, report, onAbandonedRun));
    },
  };
}
