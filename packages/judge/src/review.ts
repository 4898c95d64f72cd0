import type { Episode, Failure } from '@longcheck/protocol/api/failures';
import { type BisectionEvidence, findEarlierFix, findFirstBad, findOrigin } from './bisect.ts';
import { type CommitNode, type CommitHistory, isUncommitted } from './history.ts';
import { live, type Rules, type EpisodeDraft } from './life.ts';
import { isFailing } from './outcomes.ts';
import { findRemoval } from './removal.ts';
import { byCommit, listTrials, type CommitTrial, type Tried } from './trials.ts';

/** All that is needed to judge one failure, with those merged into it. */
export interface Review extends Tried {
  readonly reproducible: boolean;
  readonly firstSeenAt: Date;
  /** Passes on the commits with keys in this range were overruled by a person. */
  readonly overruledFrom: number | null;
  readonly overruledTo: number | null;
  /** Null for a failure of the team's. Otherwise only uncommitted work has shown it, that of these checkouts. */
  readonly authors: readonly string[] | null;
  /** False where only ordinary test runs have sent examples. */
  readonly isFoundByWorker: boolean;
}

export interface Judgement extends Pick<Review, 'authors'> {
  readonly state: 'open' | 'fixed';
  readonly episodes: readonly Episode[];
  readonly fixedIn: string | null;
  readonly branches: readonly string[];
  readonly onDefaultBranch: boolean;
  readonly fixedOnBranches: Failure['fixedOnBranches'];
  /** Every commit that brought it, to the default branch or to another. */
  readonly breaks: readonly string[];
  /** Every commit that ever fixed it on a branch other than the default one. */
  readonly branchFixes: readonly string[];
  readonly removedIn: string | null;
  readonly doubt: Failure['doubt'];
}

export interface Decision {
  /** Undefined where nothing can be said until the probes are back. */
  readonly judgement: Judgement | undefined;
  /** The commits to replay the failure on. */
  readonly probes: readonly CommitNode[];
}

/** Where a branch's latest commits do not load, the one before them is asked. */
const MAX_BROKEN_HEADS = 10;

const NOTHING_KNOWN: Judgement = {
  state: 'open',
  episodes: [],
  fixedIn: null,
  branches: [],
  onDefaultBranch: false,
  fixedOnBranches: [],
  breaks: [],
  branchFixes: [],
  removedIn: null,
  doubt: null,
  authors: null,
};

/** What a failure's verdicts mean, and what to try next. */
export function judge(review: Review, history: CommitHistory): Decision {
  const all = listTrials(review, history);
  const isTeams = all.some(({ commit, outcome }) => isFailing(outcome) && !isUncommitted(commit));
  if (!isTeams && review.authors !== null) {
    return judgeUncommitted(all, history);
  }
  // What somebody has not committed says nothing about a failure that the team's commits have.
  const trials = isTeams ? all.filter(({ commit }) => !isUncommitted(commit)) : all;
  const evidence = {
    history,
    reproducible: review.reproducible,
    trials: byCommit(trials),
    isOverruled: ({ key }: CommitNode): boolean =>
      key >= (review.overruledFrom ?? Infinity) && key <= (review.overruledTo ?? 0),
  };
  const drafts = live(trials, evidence);
  const needed = drafts.flatMap(({ probes }) => probes).at(0);
  if (needed !== undefined) {
    return { judgement: undefined, probes: [needed] };
  }
  const shown = selectEpisodes(drafts);
  const last = shown.at(-1);
  if (last === undefined) {
    return judgeWithoutCommit(review, trials, evidence);
  }
  const probes = [findUnconfirmed(trials), ...findUntriedHeads(last, evidence)];
  const episodes = shown.map((draft, at): Episode => {
    const earlierFix = shown[at - 1]?.fix;
    const firstBad = findFirstBad(draft, earlierFix, evidence);
    const { probe, ...origin } = findOrigin(draft, firstBad, earlierFix, evidence);
    probes.push(probe, findEarlierFix(draft, evidence));
    return { firstBadCommit: firstBad.id, ...origin, fixedInCommit: draft.fix?.id ?? null };
  });
  const isOpen = last.fix === undefined;
  // A test that only ordinary runs have seen fail may be one that workers always skip.
  const isRunByWorkers = review.isFoundByWorker || last.bad.some(({ replay }) => isFailing(replay?.outcome));
  const doubt = isOpen ? last.doubt : undefined;
  return {
    judgement: {
      state: isOpen ? 'open' : 'fixed',
      episodes,
      fixedIn: last.fix?.id ?? null,
      branches: branchesIn(last.bad),
      onDefaultBranch: last.lastOnDefault !== undefined,
      fixedOnBranches: [...last.fixedOnBranches]
        .filter(([branch]) => branch !== '')
        .map(([branch, commit]) => ({ branch, commit: commit.id })),
      breaks: [
        ...episodes.map(({ firstBadCommit }) => firstBadCommit),
        ...drafts.flatMap(({ bad, firstOnDefault }) => [bad[0].commit.id, firstOnDefault?.id ?? []].flat()),
      ],
      branchFixes: drafts.flatMap(({ branchFixes }) => branchFixes.map(({ id }) => id)),
      removedIn: (isOpen && isRunByWorkers ? findRemoval(last, trials, history)?.id : null) ?? null,
      doubt:
        doubt === undefined ? null : { commit: doubt.commit.id, reason: `It passes, but ${doubt.reason}` },
      authors: null,
    },
    probes: [...new Set(probes)].filter((commit) => commit !== undefined),
  };
}

/** A bug that came and went on a branch is no part of the default branch's story. */
function selectEpisodes(drafts: readonly EpisodeDraft[]): EpisodeDraft[] {
  const lasting = drafts.filter(({ lastOnDefault, fix }) => lastOnDefault !== undefined || fix === undefined);
  return lasting.length > 0 ? lasting : drafts.slice(-1);
}

function branchesIn(trials: readonly CommitTrial[]): string[] {
  return [...new Set(trials.flatMap(({ commit }) => commit.branches))].toSorted();
}

/** A commit where it was seen and not confirmed. Replaying it there also measures how often it reproduces. */
function findUnconfirmed(trials: readonly CommitTrial[]): CommitNode | undefined {
  return trials.findLast(
    ({ commit, outcome, replayed }) => !replayed && outcome === 'flaky' && commit.runnable,
  )?.commit;
}

/** An open failure is tried where a fix would be: it may have been found after those commits were searched. */
function findUntriedHeads(draft: EpisodeDraft, { history, trials }: BisectionEvidence): CommitNode[] {
  const branches = draft.fix === undefined ? [history.defaultBranch, ...draft.standing.keys()] : [];
  return branches.flatMap((branch) => {
    let head = history.head(branch);
    for (
      let skipped = 0;
      head && trials.get(head)?.outcome === 'untried' && skipped < MAX_BROKEN_HEADS;
      skipped++
    ) {
      head = history.previous(head);
    }
    const trial = head && trials.get(head);
    const isKnown = trial !== undefined && (isFailing(trial.outcome) || trial.generation >= draft.generation);
    return head?.runnable && !isKnown ? [head] : [];
  });
}

/** It is its authors' until a committed version shows it. Only a later upload of theirs can show it to be gone. */
function judgeUncommitted(trials: readonly CommitTrial[], history: CommitHistory): Decision {
  const bad = trials.filter(({ outcome }) => isFailing(outcome));
  const authors = [...new Set(bad.flatMap(({ commit }) => commit.checkouts))];
  const generation = Math.max(0, ...bad.map((trial) => trial.generation));
  const current = trials.filter((trial) => trial.generation >= generation);
  const fix = current.find(
    ({ commit, outcome }) =>
      outcome === 'passes' &&
      commit.checkouts.some((checkout) => authors.includes(checkout)) &&
      bad.every((other) => commit.key > other.commit.key),
  );
  // The bug may be in the commit that the work rests on, or have been pushed since.
  const suspects = [
    ...bad.slice(-1).map(({ commit }) => history.previous(commit)),
    history.head(history.defaultBranch),
  ];
  return {
    judgement: {
      ...NOTHING_KNOWN,
      state: fix === undefined ? 'open' : 'fixed',
      fixedIn: fix?.commit.id ?? null,
      branches: branchesIn(bad),
      breaks: bad.slice(0, 1).map(({ commit }) => commit.id),
      authors,
    },
    probes: [...new Set([...suspects, findUnconfirmed(trials)])].filter(
      (commit): commit is CommitNode =>
        commit?.runnable === true && !current.some((trial) => trial.commit === commit && trial.replayed),
    ),
  };
}

/** An ordinary test run outside git names no commit, so no pass can be compared with it. */
function judgeWithoutCommit(
  review: Review,
  trials: readonly CommitTrial[],
  evidence: BisectionEvidence & Rules,
): Decision {
  const { history } = evidence;
  const passes = trials.filter(
    ({ commit, outcome }) =>
      outcome === 'passes' &&
      history.isOnDefault(commit) &&
      !evidence.isOverruled(commit) &&
      (commit.uploadedAt ?? review.firstSeenAt) > review.firstSeenAt,
  );
  const fix = passes.find(({ isFix }) => isFix)?.commit;
  const pass = passes.at(-1)?.commit;
  const reason = 'It passes, but the run that met it named no commit, so the code may be the same.';
  const head = history.head(history.defaultBranch);
  return {
    judgement: {
      ...NOTHING_KNOWN,
      state: fix === undefined ? 'open' : 'fixed',
      fixedIn: fix?.id ?? null,
      doubt: fix === undefined && pass !== undefined ? { commit: pass.id, reason } : null,
    },
    probes: fix === undefined && head?.runnable && !evidence.trials.has(head) ? [head] : [],
  };
}
