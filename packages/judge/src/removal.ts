import { branchesOf, type CommitNode, type CommitHistory, isLocal } from './history.ts';
import type { EpisodeDraft } from './life.ts';
import type { CommitTrial } from './trials.ts';

export function describeRemoval(where: string): string {
  return `Its test was deleted or skipped ${where}.`;
}

/** The commit since which a branch has been without the test, if its latest commit that says anything is. */
function removalOn(
  branch: string,
  lastBad: CommitNode,
  trials: readonly CommitTrial[],
  history: CommitHistory,
): CommitNode | undefined {
  const later = trials.filter(
    ({ commit, outcome, isEarly }) =>
      !isLocal(commit) &&
      branchesOf(commit).includes(branch) &&
      (outcome === 'absent' ? !isEarly : outcome !== 'untried') &&
      history.isLater(commit, lastBad),
  );
  return later[later.findLastIndex(({ outcome }) => outcome !== 'absent') + 1]?.commit;
}

/**
 * The commit that took an open failure's test away: from the default branch or, if the failure was never there,
 * from every branch that had it. A branch that brings the test back, and the failure with it, undoes that.
 */
export function findRemoval(
  draft: EpisodeDraft,
  trials: readonly CommitTrial[],
  history: CommitHistory,
): CommitNode | undefined {
  if (draft.lastOnDefault === undefined) {
    const removals = [...draft.standing].map(([branch, bad]) => removalOn(branch, bad, trials, history));
    return removals.includes(undefined) ? undefined : removals.at(-1);
  }
  const removal = removalOn(history.defaultBranch, draft.lastOnDefault, trials, history);
  const isRestored = [...draft.standing].some(
    ([branch, bad]) =>
      removal !== undefined && history.descends(bad, removal) && !removalOn(branch, bad, trials, history),
  );
  return isRestored ? undefined : removal;
}
