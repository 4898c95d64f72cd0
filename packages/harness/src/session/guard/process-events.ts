import { AsyncLocalStorage } from 'node:async_hooks';

/** One run, as the promises, timers and callbacks that it started remember it. */
export interface RunScope {
  /** Takes an error that nothing caught. False leaves it to the test runner. */
  stray(kind: 'crash' | 'unhandled-rejection', error: unknown): boolean;
  /** Returns what to throw in place of exiting, or undefined to let the process go. */
  exit(code: unknown): Error | undefined;
}

export const scopes = new AsyncLocalStorage<RunScope>();

type Emit = (event: string | symbol, ...values: unknown[]) => boolean;

interface ProcessInternals {
  emit: Emit;
  _exiting: boolean;
}

const ERROR_EVENTS = ['unhandledRejection', 'uncaughtException'] as const;

let installed: Emit | undefined;
let runnerListeners: Set<unknown> | undefined;

/** Takes the listeners for errors so far to be the runner's. A test that adds its own expects such errors. */
export function noteRunnerListeners(): void {
  runnerListeners ??= new Set(ERROR_EVENTS.flatMap((event) => listenersOf(event)));
}

function listenersOf(event: string): unknown[] {
  return (process as NodeJS.EventEmitter).listeners(event);
}

function isExpected(event: string): boolean {
  return listenersOf(event).some((listener) => runnerListeners?.has(listener) !== true);
}

/**
 * Hands a run the process events that it causes, before the runner's listeners see them. `process.exit` is
 * caught at its `exit` event, below any wrapper, so a suite's own stub of it is left to work.
 */
export function interceptProcessEvents(): void {
  noteRunnerListeners();
  const target = process as unknown as ProcessInternals;
  const emit = target.emit;
  if (emit === installed) {
    return;
  }
  installed = function (this: unknown, event, ...values) {
    const scope = scopes.getStore();
    const taken = scope !== undefined && offer(scope, event, values);
    return taken || emit.call(this, event, ...values);
  };
  target.emit = installed;
}

function offer(scope: RunScope, event: string | symbol, [value, origin]: unknown[]): boolean {
  switch (event) {
    case 'unhandledRejection':
      return !isExpected(event) && scope.stray('unhandled-rejection', value);
    case 'uncaughtException':
      return (
        !isExpected(event) &&
        scope.stray(origin === 'unhandledRejection' ? 'unhandled-rejection' : 'crash', value)
      );
    case 'exit': {
      const error = scope.exit(value);
      if (error === undefined) {
        return false;
      }
      (process as unknown as ProcessInternals)._exiting = false;
      process.exitCode = undefined;
      throw error;
    }
    default:
      return false;
  }
}
