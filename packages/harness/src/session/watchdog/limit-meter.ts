import type { Limits, Overrun } from '@longcheck/protocol/session/overruns';
import { bitOf } from './cells.ts';
import type { ThreadTimes } from './thread-times.ts';

const MEGABYTE = 1024 * 1024;

/** Where the system does not tell, a run that got more of a core than this is starved, and not waiting. */
const BUSY_SHARE = 0.1;
/** A longer gap between two readings means that the machine was stopped or asleep. */
const MAX_GAP_MILLISECONDS = 100;

/** Once a property has hung, a run this much slower than its slowest other run is the same hang. */
const REPEAT_HANG_FACTOR = 4;
const MIN_REPEAT_HANG_MILLISECONDS = 50;
/** Before this many runs the slowest is not known, and a tenth of the limit stands in for it. */
const TELLING_RUNS = 100;
/** Once a property has run out of memory, this share of the limit is enough to know it again. */
const REPEAT_MEMORY_SHARE = 1 / 8;
/** More than the young generation grows by in ordinary work. */
const MIN_REPEAT_MEMORY_BYTES = 64 * MEGABYTE;

/** How long a condemned run has to reach a loop guard or a timer, which end it without a restart. */
const GRACE_MILLISECONDS = 500;

/** What the watchdog sees of a run at one moment. */
export interface RunReading extends ThreadTimes {
  readonly run: number;
  readonly met: number;
  /** How many times the limit for a hang this run may take. */
  readonly stretch: number;
  readonly wallMilliseconds: number;
  readonly residentBytes: number;
  readonly slowdown: number;
}

export interface LimitAlarm {
  /** `slow`: only its stretch lets the run go on. `stuck`: it was condemned, and has not ended. */
  readonly stage: 'slow' | 'condemned' | 'stuck';
  readonly overrun: Overrun;
}

interface Account {
  readonly first: RunReading;
  latest: RunReading;
  awakeMilliseconds: number;
  chargedMilliseconds: number;
  lowestBytes: number;
  condemned?: { readonly overrun: Overrun; readonly milliseconds: number; readonly bytes: number };
}

/**
 * Decides from a series of readings whether a run is over a limit. A run is charged its CPU time, nothing for
 * queueing for a core, and other waiting less the machine's slowdown. So load does not make a hang.
 */
export class LimitMeter {
  readonly #limits: Limits;
  #account: Account | undefined;
  #slowestMilliseconds = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  take(reading: RunReading): LimitAlarm | undefined {
    const account = this.#account;
    if (account?.first.run !== reading.run) {
      this.#open(reading);
      return undefined;
    }
    charge(account, reading);
    const { chargedMilliseconds: milliseconds, condemned } = account;
    const bytes = reading.residentBytes - account.lowestBytes;
    if (condemned !== undefined) {
      const stuck =
        milliseconds - condemned.milliseconds > GRACE_MILLISECONDS ||
        bytes - condemned.bytes > this.#limits.memoryMegabytes * MEGABYTE;
      return stuck ? { stage: 'stuck', overrun: condemned.overrun } : undefined;
    }
    const overrun = this.#overrun(reading, milliseconds, bytes);
    if (overrun === undefined) {
      return milliseconds > this.#limits.hangSeconds * 1000 ? { stage: 'slow', overrun: 'hang' } : undefined;
    }
    account.condemned = { overrun, milliseconds, bytes };
    return { stage: 'condemned', overrun };
  }

  #open(reading: RunReading): void {
    // A run that may have done set-up says nothing of the others' pace.
    if (this.#account?.first.stretch === 1 && this.#account.condemned === undefined) {
      this.#slowestMilliseconds = Math.max(this.#slowestMilliseconds, this.#account.chargedMilliseconds);
    }
    this.#account = {
      first: reading,
      latest: reading,
      awakeMilliseconds: 0,
      chargedMilliseconds: 0,
      lowestBytes: reading.residentBytes,
    };
  }

  #overrun({ met, run, stretch }: RunReading, milliseconds: number, bytes: number): Overrun | undefined {
    const maxBytes = this.#limits.memoryMegabytes * MEGABYTE;
    const repeatBytes = Math.max(MIN_REPEAT_MEMORY_BYTES, maxBytes * REPEAT_MEMORY_SHARE);
    if (bytes > maxBytes || (met & bitOf('out-of-memory') && bytes > repeatBytes)) {
      return 'out-of-memory';
    }
    const maxMilliseconds = this.#limits.hangSeconds * 1000 * stretch;
    const repeatMilliseconds = Math.max(
      MIN_REPEAT_HANG_MILLISECONDS + this.#slowestMilliseconds * REPEAT_HANG_FACTOR,
      run < TELLING_RUNS ? maxMilliseconds / 10 : 0,
    );
    // A run that is filling memory may be another bug, so it gets the whole time.
    const mayRepeat = stretch === 1 && met & bitOf('hang') && bytes < MIN_REPEAT_MEMORY_BYTES / 4;
    const over = milliseconds > maxMilliseconds || (mayRepeat && milliseconds > repeatMilliseconds);
    return over ? 'hang' : undefined;
  }
}

function charge(account: Account, reading: RunReading): void {
  const { first, latest } = account;
  account.latest = reading;
  account.lowestBytes = Math.min(account.lowestBytes, reading.residentBytes);
  account.awakeMilliseconds += Math.min(
    reading.wallMilliseconds - latest.wallMilliseconds,
    MAX_GAP_MILLISECONDS,
  );
  // With the collector's threads, a process's CPU time can pass faster than the clock.
  const cpu = Math.min(reading.cpuMilliseconds - first.cpuMilliseconds, account.awakeMilliseconds);
  const idle = account.awakeMilliseconds - cpu;
  const guessedQueued = cpu >= account.awakeMilliseconds * BUSY_SHARE ? idle : 0;
  const queued =
    reading.queuedMilliseconds === undefined
      ? guessedQueued
      : reading.queuedMilliseconds - (first.queuedMilliseconds ?? 0);
  account.chargedMilliseconds = cpu + Math.max(0, idle - queued) / reading.slowdown;
}
