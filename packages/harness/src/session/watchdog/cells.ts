import { OVERRUNS, type Limits, type Overrun } from '@longcheck/protocol/session/overruns';

/** The 32-bit cells that the watched thread and the watchdog share. Runs are numbered from 1. */
export const Cell = {
  /** The run in progress, or 0. */
  run: 0,
  /** The latest run that went over a limit, and which limit: an index into `OVERRUNS`. */
  condemned: 1,
  overrun: 2,
  /** The run in progress while SIGINT can end it; negated once the signal is on its way. */
  interruptible: 3,
  /** A bit for each of `OVERRUNS` that this property has shown already. */
  met: 4,
  /** The latest run that may outlast the limit for a hang, and its own limit as a percentage of that. */
  stretched: 5,
  stretchPercent: 6,
  /** The latest run that has done so. */
  slow: 7,
} as const;

export const CELL_COUNT = Object.keys(Cell).length;

export function bitOf(overrun: Overrun): number {
  return 1 << OVERRUNS.indexOf(overrun);
}

/** The key of a global function that the watchdog calls, through the inspector, before it kills. */
export const LAST_WORDS = 'longcheck.lastWords';

export interface WatchdogData {
  readonly cells: Int32Array;
  readonly limits: Limits;
  readonly timesPath: string | undefined;
  /** The inspector reaches only the main thread. */
  readonly watchesMainThread: boolean;
  readonly supervisor: { readonly pid: number; readonly messagesPath: string } | undefined;
}
