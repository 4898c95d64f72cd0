/**
 * Where no code tells a new example from a stored failure, the commits still can: two examples of one bug fail on
 * the same ones. So a new example waits until it has been run where the failure is known to fail or to pass.
 */
import type { Outcome } from '@longcheck/protocol/api/failures';
import type { Finding } from '@longcheck/protocol/finding';
import { exampleId } from '@longcheck/protocol/ids';
import type { CommitNode, CommitHistory } from './history.ts';
import { isFailing } from './outcomes.ts';
import type { CommitTrial } from './trials.ts';

export interface WaitingExample {
  /** Where it was met. */
  readonly commit: CommitNode | undefined;
  readonly base: CommitNode | undefined;
  /** A variant is one of many unshrunk inputs, and is kept only if it shows another bug. */
  readonly kind: 'steady' | 'flaky' | 'variant';
  /** What it did when replayed, by the commit's key. */
  readonly runs: Readonly<Record<number, Outcome>>;
}

export interface Candidate {
  readonly id: string;
  readonly reproducible: boolean;
  readonly trials: ReadonlyMap<CommitNode, CommitTrial>;
}

export type Admission =
  | { readonly type: 'probe'; readonly commits: readonly CommitNode[] }
  | { readonly type: 'join'; readonly failureId: string }
  | { readonly type: 'apart' | 'drop' };

interface Staged {
  readonly finding: Pick<Finding, 'example' | 'reproducible' | 'strategy'>;
  readonly stage: 'seen' | 'final' | 'variant';
}

/** What an ordinary run met has failed twice with no instrumentation, so it counts as steady until it is seen not to be. */
export function kindOfExample({ finding, stage }: Staged): WaitingExample['kind'] {
  if (stage === 'variant') {
    return 'variant';
  }
  return stage === 'seen' || finding.reproducible || finding.strategy === 'ordinary-run' ? 'steady' : 'flaky';
}

/** False where replays on other commits could not change which failure the example belongs to. */
export function mustWait(
  sighting: Staged,
  failure: { readonly exampleIds: readonly string[]; readonly hasShrunkExample: boolean },
  { failsHere, hasOtherCommits }: { readonly failsHere: boolean; readonly hasOtherCommits: boolean },
): boolean {
  const { finding, stage } = sighting;
  if (failure.exampleIds.includes(exampleId(finding.example)) || kindOfExample(sighting) === 'flaky') {
    return false;
  }
  if (stage === 'seen') {
    // Shrinking may yet show another cause.
    return !failsHere;
  }
  return hasOtherCommits && (stage === 'variant' || failure.hasShrunkExample || !failsHere);
}

/** `candidates` has the likeliest first. A probe replays the example and all of them. */
export function admit(
  example: WaitingExample,
  candidates: readonly Candidate[],
  history: CommitHistory,
): Admission {
  const { commit, base, kind, runs } = example;
  const join = (candidate: Candidate | undefined): Admission =>
    kind === 'variant'
      ? { type: 'drop' }
      : candidate
        ? { type: 'join', failureId: candidate.id }
        : { type: 'apart' };
  if (kind === 'flaky' || candidates.length === 0) {
    return join(candidates[0]);
  }
  const compared = chooseCommits(example, candidates, history);
  const untried = compared.filter(
    (other) =>
      runs[other.key] === undefined || (other === base && candidates.some(({ trials }) => !trials.has(base))),
  );
  if (untried.length > 0) {
    return { type: 'probe', commits: untried };
  }
  const agreeing = candidates.find(
    (candidate) => !compared.some((other) => differs(example, candidate, other)),
  );
  if (agreeing !== undefined) {
    return join(agreeing);
  }
  if (commit?.runnable !== true) {
    return kind === 'steady' ? { type: 'apart' } : { type: 'drop' };
  }
  // One that passes now and then would pass on another commit by luck.
  const here = runs[commit.key];
  if (here === undefined) {
    return { type: 'probe', commits: [commit] };
  }
  return here === 'fails' ? { type: 'apart' } : join(candidates[0]);
}

function differs(
  { commit, runs }: WaitingExample,
  { trials, reproducible }: Candidate,
  on: CommitNode,
): boolean {
  const theirs = trials.get(on);
  const own = runs[on.key];
  if (theirs?.outcome === 'fails') {
    return own === 'passes';
  }
  // If the failure's own examples no longer fail here, this may be what a fix for them left over.
  const here = commit && trials.get(commit);
  const failsHere = here?.outcome === 'fails' && theirs !== undefined && theirs.generation >= here.generation;
  return reproducible && failsHere && theirs.outcome === 'passes' && own === 'fails';
}

/** The base, the commit nearest to it on which each candidate fails, and one on which the candidates differ. */
function chooseCommits(
  example: WaitingExample,
  candidates: readonly Candidate[],
  history: CommitHistory,
): CommitNode[] {
  const { commit, base } = example;
  // On a later commit, a fix may handle one example and not another.
  const isUsable = (other: CommitNode): boolean =>
    other.runnable && (commit === undefined || (other !== commit && !history.descends(other, commit)));
  const failing = candidates.map(({ trials }) => {
    const fails = (other: CommitNode): boolean => trials.get(other)?.outcome === 'fails' && isUsable(other);
    return (
      (base && history.nearest(base.id, fails)) ??
      (commit && history.nearest(commit.id, fails)) ??
      [...trials.keys()].findLast(fails)
    );
  });
  const telling = candidates.slice(1).map((candidate, at) =>
    [...candidate.trials.keys()].findLast((other) => {
      const outcomes = candidates.slice(0, at + 2).map(({ trials }) => trials.get(other)?.outcome);
      const own = candidate.trials.get(other)?.outcome;
      const opposite = own === 'passes' ? 'fails' : isFailing(own) ? 'passes' : undefined;
      return opposite !== undefined && outcomes.includes(opposite) && isUsable(other);
    }),
  );
  const chosen = [base && isUsable(base) ? base : undefined, ...failing, ...telling];
  return [...new Set(chosen)].filter((other) => other !== undefined);
}
