/** A reported failure, with the causes that the oracle finds in its counterexample. */
export interface Labelled {
  readonly group: string;
  readonly causes: readonly string[];
}

export interface Score {
  /** Causes that are one group, with no other cause in it. */
  readonly right: number;
  /** Causes with failures in more than one group. */
  readonly split: number;
  /** Causes that share a group with another. A cause can be both split and merged. */
  readonly merged: number;
  /** Causes that no counterexample has: never found, or hidden behind another under one failure. */
  readonly missed: number;
  /** Failures with none of the known causes. */
  readonly other: number;
}

export function scoreOf(causes: readonly string[], failures: readonly Labelled[]): Score {
  const groupsOf = (cause: string): Set<string> =>
    new Set(failures.filter((failure) => failure.causes.includes(cause)).map(({ group }) => group));
  const isMerged = (cause: string): boolean =>
    failures.some(
      ({ group, causes: its }) => groupsOf(cause).has(group) && its.some((other) => other !== cause),
    );
  const count = (holds: (cause: string) => boolean): number => causes.filter(holds).length;
  return {
    right: count((cause) => groupsOf(cause).size === 1 && !isMerged(cause)),
    split: count((cause) => groupsOf(cause).size > 1),
    merged: count(isMerged),
    missed: count((cause) => groupsOf(cause).size === 0),
    other: failures.filter((failure) => failure.causes.length === 0).length,
  };
}
