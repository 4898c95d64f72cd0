import type { Episode } from '@longcheck/protocol/api/failures';
import { isFailing } from '@longcheck/store/failures/verdicts';
import type { Commit, History } from './history.ts';
import type { Stretch, Trial } from './life.ts';

/** Past this many commits that say nothing, such as those on which the example is stale, a range will do. */
const MAX_INCONCLUSIVE = 6;

export interface Evidence {
  readonly history: History;
  readonly trials: ReadonlyMap<Commit, Trial>;
  /** A pass says nothing about a failure that does not reproduce, so that is not bisected. */
  readonly reproducible: boolean;
}

/** Where an episode began, and the commit to try next if that can be narrowed down. */
export function findOrigin(
  stretch: Stretch,
  earlierFix: Commit | undefined,
  evidence: Evidence,
): Pick<Episode, 'origin' | 'lastGoodCommit'> & { probe: Commit | undefined } {
  const { history, trials } = evidence;
  const [firstBad] = stretch.bad;
  const outcomeOn = (commit: Commit): Trial['outcome'] | undefined => {
    const trial = trials.get(commit);
    const counts =
      trial !== undefined && (isFailing(trial.outcome) || trial.generation >= stretch.generation);
    return counts ? trial.outcome : undefined;
  };
  const isGood = (commit: Commit): boolean =>
    commit === earlierFix || outcomeOn(commit) === 'passes' || outcomeOn(commit) === 'absent';
  const { between, boundaries, isAdjacent } = history.since(firstBad, isGood);
  const [lastGood] = boundaries;
  const lastGoodCommit = lastGood?.id ?? null;
  const untried = between.filter((commit) => commit.runnable && outcomeOn(commit) === undefined);
  const inconclusive = between.filter((commit) => outcomeOn(commit) !== undefined).length;
  if (evidence.reproducible && untried.length > 0 && inconclusive < MAX_INCONCLUSIVE) {
    // Most bugs are found on the commit that brought them, so its parent is tried before the middle.
    const isFirstProbe = stretch.bad.every((commit) => commit.key <= firstBad.key) && inconclusive === 0;
    return { origin: 'bisecting', lastGoodCommit, probe: isFirstProbe ? untried.at(-1) : middle(untried) };
  }
  if (lastGood === undefined) {
    return { origin: between.length === 0 ? 'first-upload' : 'range', lastGoodCommit, probe: undefined };
  }
  if (outcomeOn(lastGood) === 'absent' && between.length === 0) {
    return { origin: 'property-added', lastGoodCommit, probe: undefined };
  }
  const isExact = evidence.reproducible && isAdjacent;
  return { origin: isExact ? 'exact' : 'range', lastGoodCommit, probe: undefined };
}

/** A commit between the last failure and the fix that was never tried, as when its campaign was replaced. */
export function findEarlierFix({ fix, lastOnDefault }: Stretch, evidence: Evidence): Commit | undefined {
  const { history, trials } = evidence;
  if (fix === undefined || lastOnDefault === undefined || !evidence.reproducible) {
    return undefined;
  }
  const between = history
    .since(fix, (commit) => commit === lastOnDefault)
    .between.filter((commit) => history.isOnDefault(commit) && history.compare(commit, lastOnDefault) > 0);
  const untried = between.filter((commit) => commit.runnable && !trials.has(commit));
  return between.filter((commit) => trials.has(commit)).length < MAX_INCONCLUSIVE
    ? middle(untried)
    : undefined;
}

function middle(commits: readonly Commit[]): Commit | undefined {
  return commits[Math.floor(commits.length / 2)];
}
