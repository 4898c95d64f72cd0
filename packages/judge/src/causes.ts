import type { Cause } from '@longcheck/protocol/cause';

export type Likeness = 'same' | 'different' | 'unclear';

/** Whether two failures of one property, perhaps found by different searches, come from the same code. */
export function compareCauses(first: Cause | undefined, second: Cause | undefined): Likeness {
  if (!first?.code.length || !second?.code.length) {
    return 'unclear';
  }
  return first.code.some((piece) => second.code.includes(piece)) ? 'same' : 'different';
}

export interface Caused {
  readonly id: string;
  readonly signature: string;
  readonly cause: Cause | undefined;
}

/** Maps each failure of one property to its group: the id of the first failure, in the order given, with its cause. */
export function groupByCause(failures: readonly Caused[]): Map<string, string> {
  return new Map(
    failures.map(({ id, cause }) => [
      id,
      failures.find((other) => compareCauses(other.cause, cause) === 'same')?.id ?? id,
    ]),
  );
}
