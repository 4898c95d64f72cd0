import type { Episode } from '@longcheck/protocol/api/failures';
import type { Judgement, Review } from '@longcheck/store/failures/review';
import { isFailing, worstOutcome } from '@longcheck/store/failures/verdicts';
import { type Evidence, findEarlierFix, findOrigin } from './bisect.ts';
import type { Commit, History } from './history.ts';
import { live, type Stretch, type Trial } from './life.ts';

export interface Decision {
  /** Undefined where nothing can be said until the probes are back. */
  readonly judgement: Judgement | undefined;
  /** The commits to replay the failure on. */
  readonly probes: readonly Commit[];
}

/** What a failure's verdicts mean, and what to try next. */
export function judge(review: Review, history: History): Decision {
  const trials = listTrials(review, history);
  const evidence = {
    history,
    reproducible: review.reproducible,
    trials: new Map(trials.map((trial) => [trial.commit, trial])),
  };
  const isOverruled = ({ key }: Commit): boolean =>
    key >= (review.overruledFrom ?? Infinity) && key <= (review.overruledTo ?? 0);
  const stretches = live(trials, { ...evidence, isOverruled });
  const last = stretches.at(-1);
  if (last === undefined) {
    return judgeWithoutCommit(review, trials, evidence, isOverruled);
  }
  const doubted = stretches.flatMap((stretch) => stretch.doubted).find(({ runnable }) => runnable);
  if (doubted !== undefined) {
    return { judgement: undefined, probes: [doubted] };
  }
  const probes = [findUnconfirmed(review, history), ...findUntriedHeads(last, evidence)];
  const episodes = stretches.map((stretch, at): Episode => {
    const { probe, ...origin } = findOrigin(stretch, stretches[at - 1]?.fix, evidence);
    probes.push(probe, findEarlierFix(stretch, evidence));
    return { firstBadCommit: stretch.bad[0].id, ...origin, fixedInCommit: stretch.fix?.id ?? null };
  });
  return {
    judgement: {
      state: last.fix === undefined ? 'open' : 'fixed',
      episodes,
      fixedIn: last.fix?.id ?? null,
      branches: [...new Set(last.bad.flatMap(({ branches }) => branches))].toSorted(),
      onDefaultBranch: last.lastOnDefault !== undefined,
      fixedOnBranches: [...last.fixedOnBranches]
        .filter(([branch]) => branch !== '')
        .map(([branch, commit]) => ({ branch, commit: commit.id })),
      branchFixes: stretches.flatMap(({ branchFixes }) => branchFixes.map(({ id }) => id)),
    },
    probes: [...new Set(probes)].filter((commit) => commit !== undefined),
  };
}

/** Ancestors first. A commit on which only some of the merged failures were tried counts as not tried. */
function listTrials(review: Review, history: History): Trial[] {
  return review.verdicts
    .flatMap(({ commitKey, outcomes, generation }) => {
      const commit = history.byKey(commitKey);
      const outcome = worstOutcome(outcomes);
      const isWhole = isFailing(outcome) || outcomes.length === review.memberCount;
      return commit !== undefined && isWhole ? [{ commit, outcome, generation }] : [];
    })
    .toSorted((left, right) => history.compare(left.commit, right.commit));
}

/** A commit where it was seen and not confirmed. Replaying it there also measures how often it reproduces. */
function findUnconfirmed(review: Review, history: History): Commit | undefined {
  return review.verdicts
    .filter(({ outcomes, replayed }) => !replayed && worstOutcome(outcomes) === 'flaky')
    .map(({ commitKey }) => history.byKey(commitKey))
    .findLast((commit) => commit?.runnable);
}

/** An open failure is tried where a fix would be: it may have been found after those commits were searched. */
function findUntriedHeads(stretch: Stretch, { history, trials }: Evidence): Commit[] {
  const branches = stretch.fix === undefined ? [history.defaultBranch, ...stretch.standing.keys()] : [];
  return branches
    .flatMap((branch) => history.head(branch) ?? [])
    .filter((head) => {
      const trial = trials.get(head);
      const isKnown =
        trial !== undefined && (isFailing(trial.outcome) || trial.generation >= stretch.generation);
      return head.runnable && !isKnown;
    });
}

/** An ordinary test run outside git names no commit. A pass on anything uploaded since then is its fix. */
function judgeWithoutCommit(
  review: Review,
  trials: readonly Trial[],
  { history, trials: tried }: Evidence,
  isOverruled: (commit: Commit) => boolean,
): Decision {
  const fix = trials.find(
    ({ commit, outcome }) =>
      outcome === 'passes' &&
      history.isOnDefault(commit) &&
      !isOverruled(commit) &&
      commit.uploadedAt !== null &&
      commit.uploadedAt > review.firstSeenAt,
  );
  const head = history.head(history.defaultBranch);
  return {
    judgement: {
      state: fix === undefined ? 'open' : 'fixed',
      episodes: [],
      fixedIn: fix?.commit.id ?? null,
      branches: [],
      onDefaultBranch: false,
      fixedOnBranches: [],
      branchFixes: [],
    },
    probes: fix === undefined && head?.runnable && !tried.has(head) ? [head] : [],
  };
}
