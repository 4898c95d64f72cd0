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

let installed: Emit | undefined;

/**
 * Hands a run the process events that it causes, before the runner's listeners see them. `process.exit` is
 * caught at its `exit` event, below any wrapper, so a suite's own stub of it is left to work.
 */
export function interceptProcessEvents(): void {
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
      return scope.stray('unhandled-rejection', value);
    case 'uncaughtException':
      return scope.stray(origin === 'unhandledRejection' ? 'unhandled-rejection' : 'crash', value);
    case 'rejectionHandled':
      // Node would otherwise warn about a rejection that the runner never saw.
      return true;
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
