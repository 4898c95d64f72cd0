import type { Blame } from '@longcheck/protocol/api/campaigns';
import type { Episode } from '@longcheck/protocol/api/failures';
import type { CommitNode, CommitHistory } from './history.ts';
import { isFailing } from './outcomes.ts';
import type { CommitTrial } from './trials.ts';

/** How far back to look for a commit that loads. Each step can cost a process. */
const MAX_ANCESTORS_ASKED = 30;
/** Arbitraries that cannot produce an example seldom could a few commits earlier. */
const MAX_STALE_ANCESTORS = 3;

export interface NamedBase {
  readonly sha?: string | undefined;
  readonly branch?: string | undefined;
}

/** The commit whose failures are not this one's fault. */
export function chooseBase(
  commit: CommitNode,
  base: NamedBase | null,
  history: CommitHistory,
): CommitNode | undefined {
  const isOther = (other: CommitNode | undefined): boolean => other !== undefined && other !== commit;
  const branch = base?.branch ?? history.defaultBranch;
  // A branch is compared with where it forked. Its own earlier commits would excuse what it broke itself.
  const fork = history.nearest(commit.id, (other) => isOther(other) && other.branches.includes(branch));
  const candidates =
    base === null
      ? [fork, history.previous(commit)]
      : [base.sha === undefined ? undefined : history.nearest(base.sha, isOther), fork, history.head(branch)];
  return candidates.find(isOther);
}

/** One failure that a campaign has met. */
export interface BlameEvidence {
  readonly commit: CommitNode;
  readonly base: CommitNode | undefined;
  readonly trials: ReadonlyMap<CommitNode, CommitTrial>;
  readonly exampleIds: readonly string[];
  readonly episodes: readonly Episode[];
}

/** `reason` says why it is unknown. `probe` is a commit to replay the failure on first. */
export type BlameRuling =
  | { readonly blame: Blame; readonly reason?: string }
  | { readonly probe: CommitNode };

function unknown(reason: string): BlameRuling {
  return { blame: 'unknown', reason };
}

/** A commit is to blame if some example fails on it and passes on its base, or on the nearest ancestor that ran it. */
export function assignBlame(evidence: BlameEvidence, history: CommitHistory): BlameRuling {
  const { commit, base, trials, exampleIds } = evidence;
  const lacksRuns = (on: CommitNode, ids: readonly string[]): boolean =>
    on.runnable && ids.some((id) => trials.get(on)?.runs[id] === undefined);
  // This also finds out a flaky failure whose confirmation was luck.
  if (lacksRuns(commit, exampleIds)) {
    return { probe: commit };
  }
  if (base === undefined) {
    return unknown('No earlier commit was uploaded to compare with.');
  }
  const steady = exampleIds.filter((id) => trials.get(commit)?.runs[id] === 'fails');
  if (steady.length === 0) {
    return lacksRuns(base, exampleIds) ? { probe: base } : blameFlaky(evidence, base, history);
  }
  let stale = 0;
  let ancestor: CommitNode | undefined = base;
  for (let asked = 0; ancestor && asked < MAX_ANCESTORS_ASKED && stale < MAX_STALE_ANCESTORS; asked++) {
    if (lacksRuns(ancestor, steady)) {
      return { probe: ancestor };
    }
    const trial = trials.get(ancestor);
    const outcomes = steady.map((id) => trial?.runs[id]);
    const isWithout = trial?.outcome === 'absent' || trial?.outcome === 'passes';
    if (isWithout || outcomes.includes('passes')) {
      return { blame: isRegression(evidence, history) ? 'regression' : 'new' };
    }
    if (isFailing(trial?.outcome) || outcomes.includes('masked')) {
      return { blame: 'old' };
    }
    stale += Number(outcomes.includes('stale'));
    ancestor = history.previous(ancestor);
  }
  return unknown(
    stale > 0
      ? "The base's arbitraries do not produce its example."
      : 'Its test could be run neither on the base nor on the commits before it.',
  );
}

/** It can pass on the base by luck, so any earlier sighting that was not fixed since makes it old. */
function blameFlaky(evidence: BlameEvidence, base: CommitNode, history: CommitHistory): BlameRuling {
  const seen = [...evidence.trials.values()].findLast(
    ({ commit, outcome }) => isFailing(outcome) && (commit === base || history.descends(base, commit)),
  );
  const isFixedSince = fixesBefore(evidence, history).some(
    (fix) => seen && history.descends(fix, seen.commit),
  );
  return seen === undefined || isFixedSince
    ? unknown('It does not fail every time, so a pass on the base shows nothing.')
    : { blame: 'old' };
}

function isRegression(evidence: BlameEvidence, history: CommitHistory): boolean {
  return fixesBefore(evidence, history).length > 0;
}

/** The fixes of the default branch that the commit has. */
function fixesBefore({ commit, episodes }: BlameEvidence, history: CommitHistory): CommitNode[] {
  return episodes
    .flatMap(({ fixedInCommit }) => history.byId(fixedInCommit ?? '') ?? [])
    .filter((fix) => history.descends(commit, fix));
}
