import type { Episode } from '@longcheck/protocol/api/failures';
import type { Commit, History, Since } from './history.ts';
import type { Stretch } from './life.ts';
import { isFailing } from './outcomes.ts';
import type { Trial } from './trials.ts';

/** Past this many commits that say nothing, such as those on which the example is stale, a range will do. */
const MAX_INCONCLUSIVE = 6;

export interface Evidence {
  readonly history: History;
  readonly trials: ReadonlyMap<Commit, Trial>;
  /** A pass says nothing about a failure that does not reproduce, so that is not bisected. */
  readonly reproducible: boolean;
}

/** Undefined for a pass that was made with other examples than the stretch's. */
function outcomeIn(stretch: Stretch, trial: Trial | undefined): Trial['outcome'] | undefined {
  const counts = trial !== undefined && (isFailing(trial.outcome) || trial.generation >= stretch.generation);
  return counts ? trial.outcome : undefined;
}

/** The commits before `bad` that come after the last good ones. */
function lookBack(stretch: Stretch, bad: Commit, earlierFix: Commit | undefined, evidence: Evidence): Since {
  return evidence.history.since(bad, (commit) => {
    const outcome = outcomeIn(stretch, evidence.trials.get(commit));
    return commit === earlierFix || outcome === 'passes' || outcome === 'absent';
  });
}

/**
 * Once the default branch has the bug, this is a commit in its history. A branch's commit that was merged is
 * there. One that was squashed or rebased is not.
 */
export function findFirstBad(stretch: Stretch, earlierFix: Commit | undefined, evidence: Evidence): Commit {
  const { bad, firstOnDefault } = stretch;
  if (firstOnDefault === undefined || firstOnDefault === bad[0].commit) {
    return bad[0].commit;
  }
  const { between } = lookBack(stretch, firstOnDefault, earlierFix, evidence);
  return bad.find(({ commit }) => between.includes(commit))?.commit ?? firstOnDefault;
}

/** Where an episode began, and the commit to try next if that can be narrowed down. */
export function findOrigin(
  stretch: Stretch,
  firstBad: Commit,
  earlierFix: Commit | undefined,
  evidence: Evidence,
): Pick<Episode, 'origin' | 'lastGoodCommit'> & { probe: Commit | undefined } {
  const outcomeOn = (commit: Commit): Trial['outcome'] | undefined =>
    outcomeIn(stretch, evidence.trials.get(commit));
  const { between, boundaries, isAdjacent } = lookBack(stretch, firstBad, earlierFix, evidence);
  const [lastGood] = boundaries;
  const lastGoodCommit = lastGood?.id ?? null;
  const untried = between.filter((commit) => commit.runnable && outcomeOn(commit) === undefined);
  const inconclusive = between.filter((commit) => outcomeOn(commit) !== undefined).length;
  if (evidence.reproducible && untried.length > 0 && inconclusive < MAX_INCONCLUSIVE) {
    // Most bugs are found on the commit that brought them, so its parent is tried before the middle.
    const isFirstProbe = stretch.bad.every(({ commit }) => commit.key <= firstBad.key) && inconclusive === 0;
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
export function findEarlierFix({ fix, lastOnDefault, bad }: Stretch, evidence: Evidence): Commit | undefined {
  const { history, trials } = evidence;
  if (fix === undefined || !evidence.reproducible) {
    return undefined;
  }
  // A branch may have been merged with the bug before anybody had found it.
  const lastBad = lastOnDefault ?? bad.findLast(({ commit }) => history.descends(fix, commit))?.commit;
  if (lastBad === undefined) {
    return undefined;
  }
  const between = history
    .since(fix, (commit) => commit === lastBad)
    .between.filter((commit) => history.isOnDefault(commit) && history.compare(commit, lastBad) > 0)
    .filter((commit) => lastOnDefault !== undefined || history.descends(commit, lastBad));
  const untried = between.filter((commit) => commit.runnable && !trials.has(commit));
  return between.filter((commit) => trials.has(commit)).length < MAX_INCONCLUSIVE
    ? middle(untried)
    : undefined;
}

function middle(commits: readonly Commit[]): Commit | undefined {
  return commits[Math.floor(commits.length / 2)];
}
