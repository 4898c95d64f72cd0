import { failure, summarize } from '../failure.ts';
import { FaultDealer, InjectedFault, type Fault } from './fault-plan.ts';
import { indented } from './verdicts.ts';
import { EPOCH, quiesce, type Clock } from './virtual-time.ts';

/** Far more than heartbeats make in one wait, and reached within a second by a storm or a busy loop. */
const MAX_EVENTS_PER_WAIT = 200_000;

export const REAL_IO_HINT =
  'It is deadlocked, or waits for real I/O, which never completes on the virtual clock.';

/** One life of a system, from its start to its crash. */
export interface Life {
  over: boolean;
}

/**
 * On whose behalf code is running. One event runs at a time, with all the promise callbacks that follow
 * from it, so a variable does the job of async context: each event passes it to those that it schedules.
 */
export interface Context {
  readonly life?: Life;
  readonly dealer: FaultDealer;
}

/** A discrete-event loop on a virtual clock. */
export class World {
  context: Context = { dealer: new FaultDealer() };
  /** Once set, nothing is struck by a fault. */
  calm = false;
  /** How many calls to dependencies have been made to fail, and how many delayed. */
  readonly struck = { failures: 0, delays: 0 };
  /** Runs after each event. */
  watch: () => void = () => {};
  readonly #clock: Clock;
  readonly #schedule: (action: () => void, milliseconds: number) => unknown;
  readonly #cancel: (timer: unknown) => void;
  readonly #log: { time: number; line: () => string }[] = [];
  #failure: Error | undefined;
  #hasTimers = false;

  /** @internal The clock's type is a bundled library's, so the published declarations leave this out. */
  constructor(clock: Clock) {
    this.#clock = clock;
    this.#schedule = clock.setTimeout.bind(clock);
    this.#cancel = clock.clearTimeout.bind(clock) as (timer: unknown) => void;
    for (const name of ['setTimeout', 'setInterval', 'setImmediate'] as const) {
      const original = clock[name] as ((...args: unknown[]) => unknown) | undefined;
      if (original === undefined) continue;
      const inContext = (callback: (...args: unknown[]) => unknown, ...rest: unknown[]): unknown => {
        const { context } = this;
        this.#hasTimers = true;
        const fire = (...args: unknown[]): void => this.enter(context, 'A timer', () => callback(...args));
        return original(fire, ...rest);
      };
      // The library keeps on each function what it needs to restore the real one.
      Reflect.set(clock, name, Object.assign(inContext, original));
    }
  }

  /** Counts the faults that are a fair reason for a call to throw. A delay is one only if it can set off a time-out. */
  get trouble(): number {
    return this.struck.failures + (this.#hasTimers ? this.struck.delays : 0);
  }

  get now(): number {
    return this.#clock.now - EPOCH;
  }

  /** Runs code of the system that nobody waits for, unless its life is over. An error in it fails the run. */
  enter(context: Context, what: string, action: () => unknown): void {
    if (context.life?.over === true) return;
    this.context = context;
    const report = (error: unknown): void => {
      if (error instanceof InjectedFault) return;
      this.fail(failure('UncaughtError', `${what} threw ${summarize(error)}`, indented(this.trace()), error));
    };
    try {
      const result = action();
      if (result !== undefined) Promise.resolve(result).catch(report);
    } catch (error) {
      report(error);
    }
  }

  /** Returns a function that cancels it. */
  after(milliseconds: number, context: Context, action: () => unknown, what = 'The system'): () => void {
    const timer = this.#schedule(() => this.enter(context, what, action), milliseconds);
    return () => this.#cancel(timer);
  }

  nextFault(): Fault | undefined {
    return this.calm ? undefined : this.context.dealer.next();
  }

  fail(error: Error): void {
    this.#failure ??= error;
  }

  log(line: () => string): void {
    this.#log.push({ time: this.now, line });
  }

  trace(): string[] {
    const width = String(this.#log.at(-1)?.time).length;
    return this.#log.map(({ time, line }) => `${String(time).padStart(width)} ms  ${line()}`);
  }

  /** Runs events until `done`, or for `milliseconds`. Says whether it was done. */
  async run(milliseconds: number, done: () => boolean = () => false): Promise<boolean> {
    const deadline = { passed: false };
    const timer = this.#schedule(() => (deadline.passed = true), milliseconds);
    for (let events = 0; events < MAX_EVENTS_PER_WAIT; events++) {
      await quiesce();
      if (this.#failure !== undefined) throw this.#failure;
      this.watch();
      const isDone = done();
      if (isDone || deadline.passed) {
        this.#cancel(timer);
        return isDone;
      }
      this.#clock.next();
    }
    throw failure('NoProgress', 'The system sets off timers or messages without end', indented(this.trace()));
  }
}
