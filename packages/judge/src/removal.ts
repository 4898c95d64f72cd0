import { branchesOf, type Commit, type History, isLocal } from './history.ts';
import type { Stretch } from './life.ts';
import type { Trial } from './trials.ts';

export function describeRemoval(where: string): string {
  return `Its test was deleted or skipped ${where}.`;
}

/** The commit since which a branch has been without the test, if its latest commit that says anything is. */
function removalOn(
  branch: string,
  lastBad: Commit,
  trials: readonly Trial[],
  history: History,
): Commit | undefined {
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
  stretch: Stretch,
  trials: readonly Trial[],
  history: History,
): Commit | undefined {
  if (stretch.lastOnDefault === undefined) {
    const removals = [...stretch.standing].map(([branch, bad]) => removalOn(branch, bad, trials, history));
    return removals.includes(undefined) ? undefined : removals.at(-1);
  }
  const removal = removalOn(history.defaultBranch, stretch.lastOnDefault, trials, history);
  const isRestored = [...stretch.standing].some(
    ([branch, bad]) =>
      removal !== undefined && history.descends(bad, removal) && !removalOn(branch, bad, trials, history),
  );
  return isRestored ? undefined : removal;
}
