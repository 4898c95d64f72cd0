import { join } from 'node:path';
import { createContext, Script } from 'node:vm';
import { isMainThread, Worker } from 'node:worker_threads';
import { OVERRUNS, type Limits, type Overrun } from '@longcheck/protocol/session/overruns';
import { bitOf, Cell, CELL_COUNT, type WatchdogData } from './cells.ts';
import { ownTimesPath } from './thread-times.ts';

const MAX_RUN_NUMBER = 2 ** 31 - 1;

/** The watched thread's end of the watchdog. A run costs it a few loads and stores. */
export class Watchdog {
  readonly limits: Limits;
  readonly #cells = new Int32Array(new SharedArrayBuffer(CELL_COUNT * Int32Array.BYTES_PER_ELEMENT));
  readonly #thread: Worker;
  #run = 0;
  #frame: { readonly script: Script; readonly scope: { call?: () => void } } | undefined;

  constructor(runtime: string, limits: Limits, supervisor?: WatchdogData['supervisor']) {
    this.limits = limits;
    const workerData: WatchdogData = {
      cells: this.#cells,
      limits,
      timesPath: ownTimesPath(),
      watchesMainThread: isMainThread,
      supervisor,
    };
    // Without the suite's flags and NODE_OPTIONS, which would load its set-up files there.
    this.#thread = new Worker(join(runtime, 'watchdog.cjs'), { workerData, execArgv: [], env: {} });
    this.#thread.unref();
  }

  beginRun(): void {
    this.#run = this.#nextRun();
    Atomics.store(this.#cells, Cell.run, this.#run);
  }

  endRun(): void {
    Atomics.store(this.#cells, Cell.run, 0);
  }

  stretchNextRun(stretch: number): void {
    Atomics.store(this.#cells, Cell.stretchPercent, Math.round(stretch * 100));
    Atomics.store(this.#cells, Cell.stretched, this.#nextRun());
  }

  /** Whether the latest run went on beyond the limit for a hang, as its stretch allowed. */
  wasSlow(): boolean {
    return Atomics.load(this.#cells, Cell.slow) === this.#run;
  }

  /** The limit that the latest run has gone over, if any. */
  overrun(): Overrun | undefined {
    return Atomics.load(this.#cells, Cell.condemned) === this.#run
      ? OVERRUNS[Atomics.load(this.#cells, Cell.overrun)]
      : undefined;
  }

  /** Shortens these limits, and gives the others their full length. */
  expect(overruns: Iterable<Overrun>): void {
    let bits = 0;
    for (const overrun of overruns) {
      bits |= bitOf(overrun);
    }
    Atomics.store(this.#cells, Cell.met, bits);
  }

  /**
   * Calls `work` so that the watchdog can end it anywhere, even inside a regular expression, and then
   * returns undefined. It costs about 40 µs.
   */
  interruptibly<T>(work: () => T): T | undefined {
    // There, sending SIGINT kills the process.
    if (process.platform === 'win32') {
      return work();
    }
    const { script, scope } = (this.#frame ??= { script: new Script('call()'), scope: createContext({}) });
    let result: T | undefined;
    scope.call = () => {
      Atomics.store(this.#cells, Cell.interruptible, this.#run);
      try {
        result = work();
      } finally {
        // A signal that is on its way must land in here: outside, it would end the process.
        while (Atomics.compareExchange(this.#cells, Cell.interruptible, this.#run, 0) < 0) {
          result = undefined;
        }
      }
    };
    try {
      script.runInContext(scope, { breakOnSigint: true, displayErrors: false });
    } catch (error) {
      if ((error as NodeJS.ErrnoException | undefined)?.code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') {
        throw error;
      }
      if (Atomics.exchange(this.#cells, Cell.interruptible, 0) >= 0) {
        // Not the watchdog's signal, but someone's Ctrl-C.
        process.kill(process.pid, 'SIGINT');
      }
    }
    return result;
  }

  close(): void {
    void this.#thread.terminate();
  }

  #nextRun(): number {
    return (this.#run % MAX_RUN_NUMBER) + 1;
  }
}
