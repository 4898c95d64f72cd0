import type { Outcome } from '@longcheck/protocol/api/failures';
import type { CommitNode, CommitHistory } from './history.ts';
import { isFailing, worstOutcome } from './outcomes.ts';
import type { CommitVerdict } from './verdicts.ts';

export interface RecordedVerdict extends Omit<CommitVerdict, 'attempts' | 'failedAttempts'> {
  readonly commitKey: number;
  /** Its latest replay there, with the time in milliseconds. The first release did not keep it. */
  readonly replay: { readonly at: number; readonly outcome: Outcome } | null;
  /**
   * True of a pass until the property has had a turn on the commit, since a fix that handles only the stored examples
   * is often found out at once. True of an absence until the commit is listed, since that may show a rename.
   */
  readonly isEarly: boolean;
}

/** What a failure, with those merged into it, did on one commit. */
export interface CommitTrial extends Omit<RecordedVerdict, 'commitKey' | 'failureId'> {
  readonly commit: CommitNode;
}

export interface Tried {
  /** Itself, and the failures merged into it. */
  readonly memberCount: number;
  readonly verdicts: readonly RecordedVerdict[];
}

function toTrial(commit: CommitNode, verdicts: readonly RecordedVerdict[]): CommitTrial {
  const outcome = worstOutcome(verdicts.map((verdict) => verdict.outcome));
  const telling = verdicts.filter((verdict) => isFailing(verdict.outcome) === isFailing(outcome));
  const replays = verdicts.flatMap(({ replay }) => replay ?? []);
  const replay = {
    at: Math.min(...replays.map(({ at }) => at)),
    outcome: worstOutcome(replays.map((each) => each.outcome)),
  };
  return {
    commit,
    outcome,
    generation: verdicts.reduce((sum, { generation }) => sum + generation, 0),
    replayed: verdicts.every(({ replayed }) => replayed),
    isFix: verdicts.every(({ isFix }) => isFix === true),
    isEarly: verdicts.some(({ isEarly }) => isEarly),
    // Two members can have one example, and it fails if it fails for either.
    runs: Object.fromEntries(
      verdicts
        .flatMap(({ runs }) => Object.entries(runs))
        .toSorted(([, left], [, right]) => Number(isFailing(left)) - Number(isFailing(right))),
    ),
    environments: telling.flatMap(({ environments }) => environments),
    replay: replays.length === verdicts.length ? replay : null,
  };
}

/** Ancestors first. A commit on which only some of the merged failures were tried counts as not tried. */
export function listTrials({ verdicts, memberCount }: Tried, history: CommitHistory): CommitTrial[] {
  const byCommit = new Map<number, RecordedVerdict[]>();
  for (const verdict of verdicts) {
    byCommit.set(verdict.commitKey, [...(byCommit.get(verdict.commitKey) ?? []), verdict]);
  }
  return [...byCommit]
    .flatMap(([key, own]) => {
      const commit = history.byKey(key);
      const isWhole = own.length === memberCount || own.some(({ outcome }) => isFailing(outcome));
      return commit !== undefined && isWhole ? [toTrial(commit, own)] : [];
    })
    .toSorted((left, right) => history.compare(left.commit, right.commit));
}

export function byCommit(trials: readonly CommitTrial[]): ReadonlyMap<CommitNode, CommitTrial> {
  return new Map(trials.map((trial) => [trial.commit, trial]));
}
