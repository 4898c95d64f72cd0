import type { Episode } from '@longcheck/protocol/api/failures';
import type { CommitNode, CommitHistory, Since } from './history.ts';
import type { EpisodeDraft } from './life.ts';
import { isFailing } from './outcomes.ts';
import type { CommitTrial } from './trials.ts';

/** Past this many commits that say nothing, such as those on which the example is stale, a range will do. */
const MAX_INCONCLUSIVE = 6;

export interface BisectionEvidence {
  readonly history: CommitHistory;
  readonly trials: ReadonlyMap<CommitNode, CommitTrial>;
  /** A pass says nothing about a failure that does not reproduce, so that is not bisected. */
  readonly reproducible: boolean;
}

/** Undefined for a pass that was made with other examples than the draft's. */
function outcomeIn(draft: EpisodeDraft, trial: CommitTrial | undefined): CommitTrial['outcome'] | undefined {
  const counts = trial !== undefined && (isFailing(trial.outcome) || trial.generation >= draft.generation);
  return counts ? trial.outcome : undefined;
}

/** The commits before `bad` that come after the last good ones. */
function lookBack(
  draft: EpisodeDraft,
  bad: CommitNode,
  earlierFix: CommitNode | undefined,
  evidence: BisectionEvidence,
): Since {
  return evidence.history.since(bad, (commit) => {
    const outcome = outcomeIn(draft, evidence.trials.get(commit));
    return commit === earlierFix || outcome === 'passes' || outcome === 'absent';
  });
}

/**
 * Once the default branch has the bug, this is a commit in its history. A branch's commit that was merged is
 * there. One that was squashed or rebased is not.
 */
export function findFirstBad(
  draft: EpisodeDraft,
  earlierFix: CommitNode | undefined,
  evidence: BisectionEvidence,
): CommitNode {
  const { bad, firstOnDefault } = draft;
  if (firstOnDefault === undefined || firstOnDefault === bad[0].commit) {
    return bad[0].commit;
  }
  const { between } = lookBack(draft, firstOnDefault, earlierFix, evidence);
  return bad.find(({ commit }) => between.includes(commit))?.commit ?? firstOnDefault;
}

/** Where an episode began, and the commit to try next if that can be narrowed down. */
export function findOrigin(
  draft: EpisodeDraft,
  firstBad: CommitNode,
  earlierFix: CommitNode | undefined,
  evidence: BisectionEvidence,
): Pick<Episode, 'origin' | 'lastGoodCommit'> & { probe: CommitNode | undefined } {
  const outcomeOn = (commit: CommitNode): CommitTrial['outcome'] | undefined =>
    outcomeIn(draft, evidence.trials.get(commit));
  const { between, boundaries, isAdjacent } = lookBack(draft, firstBad, earlierFix, evidence);
  const [lastGood] = boundaries;
  const lastGoodCommit = lastGood?.id ?? null;
  const untried = between.filter((commit) => commit.runnable && outcomeOn(commit) === undefined);
  const inconclusive = between.filter((commit) => outcomeOn(commit) !== undefined).length;
  if (evidence.reproducible && untried.length > 0 && inconclusive < MAX_INCONCLUSIVE) {
    // Most bugs are found on the commit that brought them, so its parent is tried before the middle.
    const isFirstProbe = draft.bad.every(({ commit }) => commit.key <= firstBad.key) && inconclusive === 0;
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
export function findEarlierFix(
  { fix, lastOnDefault, bad }: EpisodeDraft,
  evidence: BisectionEvidence,
): CommitNode | undefined {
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

function middle(commits: readonly CommitNode[]): CommitNode | undefined {
  return commits[Math.floor(commits.length / 2)];
}
