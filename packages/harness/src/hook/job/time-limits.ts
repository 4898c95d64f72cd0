import timers from 'node:timers';
import { runnerPattern } from '@longcheck/runners/in-process/in-process-adapters';
import { callerFiles } from '../call-sites.ts';

const RUNNER_CODE = runnerPattern('testCaller');
const JSDOM = /[\\/]node_modules[\\/]jsdom[\\/]/;
/** jsdom's `setTimeout` is up to three calls above Node's. */
const CALLER_DEPTH = 4;
/** A shorter timer is a runner's way to yield, not a limit. */
const SHORTEST_LIMIT_MILLISECONDS = 5;

let isWorking = false;
let finishedWorks = 0;

/**
 * No flag lifts a time limit that a test sets for itself. So a runner's timer that would fire during
 * a search, or that a search has used up, starts again. A test stuck for any other reason still times out.
 */
export function holdTimeLimitsDuringWork(): void {
  const original = timers.setTimeout;

  function setTimeout(
    callback: (...args: unknown[]) => void,
    delay?: number,
    ...args: unknown[]
  ): NodeJS.Timeout {
    const mayBeLimit =
      !isWorking && typeof callback === 'function' && Number(delay) >= SHORTEST_LIMIT_MILLISECONDS;
    const caller = mayBeLimit
      ? callerFiles(setTimeout, CALLER_DEPTH).find((file) => !JSDOM.test(file))
      : undefined;
    if (!RUNNER_CODE.test(caller ?? '')) {
      return original(callback, delay, ...args);
    }
    let worksAtStart = finishedWorks;
    const timer = original(() => {
      if (isWorking || finishedWorks !== worksAtStart) {
        worksAtStart = finishedWorks;
        timer.refresh();
      } else {
        callback.apply(timer, args);
      }
    }, delay);
    return timer;
  }

  // `util.promisify` looks for a symbol on the original.
  for (const key of Object.getOwnPropertySymbols(original)) {
    Object.defineProperty(setTimeout, key, Object.getOwnPropertyDescriptor(original, key) ?? {});
  }
  Object.assign(timers, { setTimeout });
  Object.assign(globalThis, { setTimeout });
}

export function beginWork(): void {
  isWorking = true;
}

export function endWork(): void {
  isWorking = false;
  finishedWorks += 1;
}
