import type { FailureKind } from '../finding.ts';

/** A loop that never ends and keeps what it makes breaks whichever limit it reaches first. */
export const OVERRUNS = ['hang', 'out-of-memory'] as const;
export type Overrun = (typeof OVERRUNS)[number];

export interface Limits {
  readonly hangSeconds: number;
  readonly memoryMegabytes: number;
}

/** A run that may include set-up, such as compiling a schema on first use, gets this many times `hangSeconds`. */
export const SET_UP_STRETCH = 4;
/** For an input that is known to end without instrumentation, which can make set-up several times slower. */
export const KNOWN_SET_UP_STRETCH = 16;

export function isOverrun(kind: FailureKind | undefined): kind is Overrun {
  return OVERRUNS.some((overrun) => overrun === kind);
}

export function overrunMessage(overrun: Overrun, limits: Limits): string {
  return overrun === 'hang'
    ? `The run did not end within ${limits.hangSeconds} s (hangSeconds).`
    : `The run took more than ${limits.memoryMegabytes} MB of memory (memoryMegabytes).`;
}
