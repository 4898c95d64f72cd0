import { bitOf } from './cells.ts';
import type { Limits, Overrun } from './cells.ts';

const MEGABYTE = 1024 * 1024;

/** A process that got less of a core than this is waiting, and not merely starved. */
const BUSY_SHARE = 0.03;
/** Long enough for a starved process to get a turn. */
const WINDOW_MILLISECONDS = 250;
/** A longer gap between two looks means that the machine was stopped or asleep. */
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

/** What the watchdog sees at one moment. */
export interface Look {
  readonly run: number;
  readonly met: number;
  readonly wallMilliseconds: number;
  readonly cpuMilliseconds: number;
  readonly residentBytes: number;
  readonly slowdown: number;
}

export interface Ruling {
  /** `stuck`: the run was condemned, and has not ended. */
  readonly stage: 'condemned' | 'stuck';
  readonly overrun: Overrun;
}

/**
 * Decides from a series of looks whether a run is over a limit. A run is charged its CPU time while it
 * computes, and wall time, less the machine's slowdown, while it waits. So load never makes a hang.
 */
export class Judge {
  readonly #limits: Limits;
  #previous: Look;
  #window: Look;
  #windowWaited = 0;
  #settledMilliseconds = 0;
  #milliseconds = 0;
  #slowestMilliseconds = 0;
  #startBytes: number;
  #sentence: { overrun: Overrun; milliseconds: number; bytes: number } | undefined;

  constructor(limits: Limits, first: Look) {
    this.#limits = limits;
    this.#previous = first;
    this.#window = first;
    this.#startBytes = first.residentBytes;
  }

  look(look: Look): Ruling | undefined {
    const previous = this.#previous;
    this.#previous = look;
    if (look.run === 0 || look.run !== previous.run) {
      this.#beginRun(look, previous);
      return undefined;
    }
    this.#charge(look, previous);
    this.#startBytes = Math.min(this.#startBytes, look.residentBytes);
    const bytes = look.residentBytes - this.#startBytes;
    const sentence = this.#sentence;
    if (sentence !== undefined) {
      const stuck =
        this.#milliseconds - sentence.milliseconds > GRACE_MILLISECONDS ||
        bytes - sentence.bytes > this.#limits.memoryMegabytes * MEGABYTE;
      return stuck ? { stage: 'stuck', overrun: sentence.overrun } : undefined;
    }
    const overrun = this.#overrun(look, bytes);
    if (overrun === undefined) {
      return undefined;
    }
    this.#sentence = { overrun, milliseconds: this.#milliseconds, bytes };
    return { stage: 'condemned', overrun };
  }

  #beginRun(look: Look, previous: Look): void {
    if (this.#sentence === undefined) {
      this.#slowestMilliseconds = Math.max(this.#slowestMilliseconds, this.#milliseconds);
    }
    this.#sentence = undefined;
    this.#window = look;
    this.#windowWaited = 0;
    this.#settledMilliseconds = 0;
    this.#milliseconds = 0;
    this.#startBytes = previous.residentBytes;
  }

  #charge(look: Look, previous: Look): void {
    const gap = Math.min(look.wallMilliseconds - previous.wallMilliseconds, MAX_GAP_MILLISECONDS);
    this.#windowWaited += gap / look.slowdown;
    const wall = look.wallMilliseconds - this.#window.wallMilliseconds;
    // The collector's and the compiler's threads can make CPU time pass faster than the clock.
    const cpu = Math.min(look.cpuMilliseconds - this.#window.cpuMilliseconds, wall);
    this.#milliseconds = this.#settledMilliseconds + cpu;
    if (wall >= WINDOW_MILLISECONDS) {
      this.#settledMilliseconds += cpu < wall * BUSY_SHARE ? this.#windowWaited : cpu;
      this.#milliseconds = this.#settledMilliseconds;
      this.#window = look;
      this.#windowWaited = 0;
    }
  }

  #overrun({ met, run }: Look, bytes: number): Overrun | undefined {
    const maxBytes = this.#limits.memoryMegabytes * MEGABYTE;
    const repeatBytes = Math.max(MIN_REPEAT_MEMORY_BYTES, maxBytes * REPEAT_MEMORY_SHARE);
    if (bytes > maxBytes || (met & bitOf('out-of-memory') && bytes > repeatBytes)) {
      return 'out-of-memory';
    }
    const maxMilliseconds = this.#limits.hangSeconds * 1000;
    const repeatMilliseconds = Math.max(
      MIN_REPEAT_HANG_MILLISECONDS + this.#slowestMilliseconds * REPEAT_HANG_FACTOR,
      run < TELLING_RUNS ? maxMilliseconds / 10 : 0,
    );
    // A run that is filling memory may be another bug, so it gets the whole time.
    const mayRepeat = met & bitOf('hang') && bytes < MIN_REPEAT_MEMORY_BYTES / 4;
    if (this.#milliseconds > maxMilliseconds || (mayRepeat && this.#milliseconds > repeatMilliseconds)) {
      return 'hang';
    }
    return undefined;
  }
}
