import type { FailureKind } from '@longcheck/protocol/finding';
import { isOverrun, overrunMessage, type Overrun } from '@longcheck/protocol/session/overruns';
import type { Eventually, RunResult, Subject } from '../../driver/subject.ts';
import { isThenable } from '../../hook/eventually.ts';
import { clearInterval, now, setImmediate, setInterval } from '../clock.ts';
import type { Watchdog } from '../watchdog/watchdog.ts';
import { collectGarbage } from './collect-garbage.ts';
import { exitError, withExitAsCrash } from './fatal-errors.ts';
import { Leftovers } from './leftovers.ts';
import { interceptProcessEvents, scopes, type RunScope } from './process-events.ts';

export type Failed = Extract<RunResult, { status: 'failed' }>;

const POLL_MILLISECONDS = 10;
/** How long a patient guard waits for the timers and I/O that a run left behind. */
const MAX_LINGER_MILLISECONDS = 1000;
/** For all of a property's runs, each of which may leave a long timer that does nothing. */
const PATIENCE_MILLISECONDS = 5000;

export interface GuardOptions<Label> {
  /** Ends loops that have no instrumentation too, at a price for each run. */
  readonly interruptible: boolean;
  /** An asynchronous run lasts until the work that it left behind has ended. */
  readonly patient: boolean;
  /** Told of each limit as it is first broken. */
  overran?(overrun: Overrun): void;
  /** Says which run is about to start, for `late`. */
  label(): Label;
  /** Takes an error of a run that had already ended. False leaves it to the test runner. */
  late(label: Label, failure: Failed): boolean;
}

interface Run extends RunScope {
  /** The first fatal thing that it did. Catching the error that we threw for it changes nothing. */
  fatal: Failed | undefined;
  resolve: ((result: RunResult) => void) | undefined;
  /** The predicate's result, while we wait for errors that nothing catches. */
  result: RunResult | undefined;
  /** When that wait began, or the wait for a run that has left a rejection to end. */
  waitingSince: number;
  /** It has been reported as failed, so what it does afterwards is no news. */
  reported: boolean;
}

/** Turns what would end or stall the process into a failed run, wherever the process can be saved. */
export class Guard<Label> {
  readonly subject: Subject;
  readonly #inner: Subject;
  readonly #watchdog: Watchdog;
  readonly #options: GuardOptions<Label>;
  readonly #met = new Set<Overrun>();
  /** It also keeps the process alive while a promise that never settles is all that is left. */
  readonly #polling: NodeJS.Timeout;
  readonly #leftovers = new Leftovers();
  #patient: boolean;
  #patienceMilliseconds = PATIENCE_MILLISECONDS;
  #current: Run | undefined;
  #open = true;

  constructor(subject: Subject, watchdog: Watchdog, options: GuardOptions<Label>) {
    this.#inner = subject;
    this.#watchdog = watchdog;
    this.#options = options;
    this.#patient = options.patient;
    this.subject = { ...subject, run: (args) => this.#run(args) };
    this.#polling = setInterval(() => this.#poll(), POLL_MILLISECONDS);
    watchdog.expect(this.#met);
    interceptProcessEvents();
  }

  /** For instrumented loops: throws if the run that they belong to has to end. */
  readonly checkLoop = (): void => {
    const run = scopes.getStore() as Run | undefined;
    if (run !== undefined && run === this.#current) {
      this.#noteOverrun(run);
    }
    if (run?.fatal !== undefined && run.fatal.kind !== 'unhandled-rejection') {
      throw run.fatal.error;
    }
  };

  /** Applies sooner the limits that this property is known to break. */
  expect(overruns: readonly Overrun[]): void {
    for (const overrun of overruns) {
      this.#met.add(overrun);
    }
    this.#watchdog.expect(this.#met);
  }

  /** Gives the next run this many times the limit for a hang. */
  stretchNextRun(stretch: number): void {
    this.#watchdog.stretchNextRun(stretch);
  }

  /** Whether the latest run needed its stretch. */
  wasSlow(): boolean {
    return this.#watchdog.wasSlow();
  }

  close(): void {
    this.#open = false;
    this.#leftovers.stop();
    clearInterval(this.#polling);
  }

  #run(args: unknown[]): Eventually<RunResult> {
    const run = this.#begin();
    const result = this.#options.interruptible
      ? scopes.run(run, () => this.#watchdog.interruptibly(() => this.#inner.run(args)))
      : scopes.run(run, () => this.#inner.run(args));
    if (result === undefined || !isThenable(result)) {
      return this.#end(run, result ?? { status: 'discarded' });
    }
    return new Promise((resolve) => {
      run.resolve = resolve;
      // Node reports a rejection only once no microtask is left, so each run ends on a new turn of the loop.
      void result.then((settled) => setImmediate(() => this.#settle(run, settled)));
    });
  }

  #begin(): Run {
    const label = this.#options.label();
    const run: Run = {
      fatal: undefined,
      resolve: undefined,
      result: undefined,
      waitingSince: 0,
      reported: false,
      stray: (kind, error) => this.#stray(run, label, failed(kind, error)),
      exit: (code) => {
        if (!this.#open) {
          return undefined;
        }
        const error = exitError(code);
        this.#stray(run, label, failed('crash', error));
        return error;
      },
    };
    if (this.#patient) {
      this.#leftovers.follow(run);
    }
    this.#current = run;
    this.#watchdog.beginRun();
    return run;
  }

  #stray(run: Run, label: Label, failure: Failed): boolean {
    if (run.fatal !== undefined || run.reported) {
      return true;
    }
    run.fatal = failure;
    if (run === this.#current) {
      run.waitingSince = now();
      return true;
    }
    this.#patient = this.#patienceMilliseconds > 0;
    return this.#options.late(label, failure);
  }

  #noteOverrun(run: Run): void {
    const overrun = this.#watchdog.overrun();
    if (overrun !== undefined && run.fatal === undefined && run.result === undefined) {
      run.fatal = failed(overrun, new Error(overrunMessage(overrun, this.#watchdog.limits)));
    }
  }

  #settle(run: Run, result: RunResult): void {
    if (run !== this.#current) {
      return;
    }
    if (run.fatal === undefined && result.status !== 'failed' && this.#leftovers.any()) {
      this.#noteOverrun(run);
      this.#watchdog.endRun();
      run.result = result;
      run.waitingSince = now();
      return;
    }
    run.resolve?.(this.#end(run, result));
  }

  #poll(): void {
    const run = this.#current;
    if (run === undefined) {
      return;
    }
    this.#noteOverrun(run);
    const waited = now() - run.waitingSince;
    const isWaitOver = waited > MAX_LINGER_MILLISECONDS;
    if (run.fatal !== undefined) {
      // A predicate goes on after a rejection, and must not overlap the next run.
      const isStillRunning = run.fatal.kind === 'unhandled-rejection' && run.result === undefined;
      if (!isStillRunning || isWaitOver || this.#watchdog.overrun() !== undefined) {
        run.resolve?.(this.#end(run, run.fatal));
      }
    } else if (run.result !== undefined && (isWaitOver || !this.#leftovers.any())) {
      this.#spendPatience(waited);
      run.resolve?.(this.#end(run, run.result));
    }
  }

  #spendPatience(milliseconds: number): void {
    this.#patienceMilliseconds -= milliseconds;
    if (this.#patienceMilliseconds <= 0) {
      this.#patient = false;
      this.#leftovers.stop();
    }
  }

  #end(run: Run, result: RunResult): RunResult {
    this.#noteOverrun(run);
    this.#watchdog.endRun();
    this.#current = undefined;
    run.reported = result.status === 'failed';
    const kind = run.fatal?.kind;
    if (isOverrun(kind) && !this.#met.has(kind)) {
      this.#options.overran?.(kind);
    }
    if (kind === 'out-of-memory') {
      collectGarbage();
    }
    // A predicate that fails often abandons promises on its way out. Its own failure is the one to report.
    const failsByItself = result.status === 'failed' && kind === 'unhandled-rejection';
    return run.fatal === undefined || failsByItself ? withExitAsCrash(result) : run.fatal;
  }
}

function failed(kind: FailureKind, error: unknown): Failed {
  return { status: 'failed', kind, error };
}
