/**
 * The life of a failure, as one state machine. It is run afresh over all of the failure's verdicts, ancestors
 * first, so the order in which uploads and results arrived makes no difference.
 *
 *                    fails                          passes, on a later commit of the default branch
 *   (no episode) ───────────► open ───────────────────────────────────────────────► fixed
 *                             │  ▲  ◄───────────────────────────────────────────────┘ │
 *        passes, on a later   ▼  │ fails there again    fails, on a commit that        │ fails, on a commit
 *        commit of a branch   fixed on that branch      has the fix: a new episode     ▼ without the fix: no change
 *
 * No other verdict moves it: stale, absent, masked and untried are never a fix.
 */
import type { Outcome } from '@longcheck/protocol/api/failures';
import { isFailing } from '@longcheck/store/failures/verdicts';
import { branchesOf, type Commit, type History, isLocal } from './history.ts';

/** A flaky failure passes by luck, so it must pass on this many commits in a row. */
const FLAKY_PASSES_TO_FIX = 3;

export interface Trial {
  readonly commit: Commit;
  readonly outcome: Outcome;
  /** A pass speaks only for the examples that the failure had then. */
  readonly generation: number;
}

/** An episode, while it is being worked out. */
export interface Stretch {
  readonly bad: [Commit, ...Commit[]];
  generation: number;
  lastOnDefault: Commit | undefined;
  /** Whether the default branch has had the bug, if only through a merged commit. */
  reachedDefault: boolean;
  /** The latest failing commit of each other branch that has not passed since. */
  readonly standing: Map<string, Commit>;
  readonly fixedOnBranches: Map<string, Commit>;
  /** Unlike `fixedOnBranches`, this keeps a fix that its branch has since lost. */
  readonly branchFixes: Commit[];
  passes: Commit[];
  fix: Commit | undefined;
  /** Passes that would be a fix, had they been made with the present examples. */
  doubted: Commit[];
}

export interface Rules {
  readonly history: History;
  readonly reproducible: boolean;
  /** Whether a person has said that this commit's pass is no fix. */
  readonly isOverruled: (commit: Commit) => boolean;
}

/** `trials` has ancestors first. Only the last stretch can be without a fix. */
export function live(trials: readonly Trial[], rules: Rules): Stretch[] {
  const stretches: Stretch[] = [];
  for (const trial of trials) {
    let stretch = stretches.at(-1);
    if (isFailing(trial.outcome)) {
      if (stretch === undefined || isRegression(stretch, trial.commit, rules.history)) {
        stretch = begin(trial.commit);
        stretches.push(stretch);
      }
      if (stretch.fix === undefined) {
        fail(stretch, trial, rules.history);
      }
    } else if (trial.outcome === 'passes' && stretch !== undefined && stretch.fix === undefined) {
      pass(stretch, trial, rules);
    }
  }
  return stretches;
}

function begin(commit: Commit): Stretch {
  return {
    bad: [commit],
    generation: 0,
    lastOnDefault: undefined,
    reachedDefault: false,
    standing: new Map(),
    fixedOnBranches: new Map(),
    branchFixes: [],
    passes: [],
    fix: undefined,
    doubted: [],
  };
}

/** A branch that forked before the fix still has the old bug, unless there was none on the default branch to fork. */
function isRegression({ fix, reachedDefault }: Stretch, commit: Commit, history: History): boolean {
  return fix !== undefined && (history.isLater(commit, fix) || (!reachedDefault && commit.key > fix.key));
}

function fail(stretch: Stretch, { commit, generation }: Trial, history: History): void {
  if (stretch.bad[0] !== commit) {
    stretch.bad.push(commit);
  }
  stretch.generation = Math.max(stretch.generation, generation);
  if (history.isOnDefault(commit)) {
    stretch.lastOnDefault = commit;
    stretch.reachedDefault = true;
  }
  if (history.isOnDefault(commit) || stretch.lastOnDefault === undefined) {
    stretch.passes = [];
    stretch.doubted = [];
  }
  for (const branch of branchesOf(commit)) {
    const standing = stretch.standing.get(branch);
    if (!isLocal(commit) || standing === undefined) {
      stretch.standing.set(branch, commit);
    }
    if (!isLocal(commit)) {
      stretch.fixedOnBranches.delete(branch);
    }
  }
}

function pass(stretch: Stretch, { commit, generation }: Trial, rules: Rules): void {
  const { history } = rules;
  const isOutdated = generation < stretch.generation;
  if (history.isOnDefault(commit) && !rules.isOverruled(commit) && ends(stretch, commit, history)) {
    (isOutdated ? stretch.doubted : stretch.passes).push(commit);
    if (stretch.passes.length >= (rules.reproducible ? 1 : FLAKY_PASSES_TO_FIX)) {
      stretch.fix = stretch.passes[0];
      stretch.reachedDefault ||= stretch.bad.some((bad) => history.descends(commit, bad));
    }
  }
  if (isLocal(commit) || isOutdated) {
    return;
  }
  for (const branch of branchesOf(commit).filter((name) => name !== history.defaultBranch)) {
    const standing = stretch.standing.get(branch);
    const mends =
      standing === undefined
        ? !stretch.fixedOnBranches.has(branch) && stretch.bad.some((bad) => history.descends(commit, bad))
        : history.isLater(commit, standing);
    if (mends) {
      stretch.standing.delete(branch);
      stretch.fixedOnBranches.set(branch, commit);
      stretch.branchFixes.push(commit);
    }
  }
}

/** Whether a pass on the default branch comes after the bug. */
function ends(stretch: Stretch, commit: Commit, history: History): boolean {
  if (stretch.lastOnDefault !== undefined) {
    return history.isLater(commit, stretch.lastOnDefault);
  }
  // A squash merge keeps no ancestry, and work in progress may never be pushed: it is enough that nothing
  // which was uploaded still fails.
  return [...stretch.standing.values()].every((bad) =>
    isLocal(bad) ? commit.key > bad.key && !history.descends(bad, commit) : history.isLater(commit, bad),
  );
}
