/**
 * The life of a failure, as one state machine. It is run afresh over all of the failure's verdicts, ancestors
 * first, so the order in which uploads and results arrived makes no difference.
 *
 *                    fails                     is proved fixed, on a later commit of the default branch
 *   (no episode) ───────────► open ───────────────────────────────────────────────► fixed
 *                             │  ▲  ◄───────────────────────────────────────────────┘ │
 *   is proved fixed, on a     ▼  │ fails there again    fails, on a commit that        │ fails, on a commit
 *   later commit of a branch  fixed on that branch      has the fix: a new episode     ▼ without the fix: no change
 *
 * Stale, absent, masked and untried are never a fix.
 */
import { proveFix } from './control.ts';
import { passesToFix } from './fixes.ts';
import { branchesOf, type Commit, type History, isLocal } from './history.ts';
import { isFailing } from './outcomes.ts';
import type { Trial } from './trials.ts';

/** An episode, while it is being worked out. */
export interface Stretch {
  readonly bad: [Trial, ...Trial[]];
  generation: number;
  firstOnDefault: Commit | undefined;
  lastOnDefault: Commit | undefined;
  /** The latest failing commit of each other branch that has not passed since. */
  readonly standing: Map<string, Commit>;
  readonly fixedOnBranches: Map<string, Commit>;
  /** Unlike `fixedOnBranches`, this keeps a fix that its branch has since lost. */
  readonly branchFixes: Commit[];
  passes: Commit[];
  fix: Commit | undefined;
  /** Replays without which a pass cannot be judged. */
  probes: Commit[];
  /** The latest pass that would be a fix, if the evidence were better. */
  doubt: { readonly commit: Commit; readonly reason: string } | undefined;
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
    const last = stretches.at(-1);
    const open = last?.fix === undefined ? last : undefined;
    if (isFailing(trial.outcome) && !lacksFix(trial.commit, stretches, rules.history)) {
      const stretch = open ?? begin(trial);
      stretches.push(...(open === undefined ? [stretch] : []));
      fail(stretch, trial, rules.history);
    } else if (trial.outcome === 'passes' && open !== undefined && (trial.isFix || !trial.isEarly)) {
      pass(open, trial, rules);
    }
  }
  return stretches;
}

/** A branch that forked before the default branch's fix still has the old bug. */
function lacksFix(commit: Commit, stretches: readonly Stretch[], history: History): boolean {
  const fix = stretches.findLast((stretch) => stretch.lastOnDefault && stretch.fix)?.fix;
  return fix !== undefined && !history.isLater(commit, fix);
}

function begin(trial: Trial): Stretch {
  return {
    bad: [trial],
    generation: 0,
    firstOnDefault: undefined,
    lastOnDefault: undefined,
    standing: new Map(),
    fixedOnBranches: new Map(),
    branchFixes: [],
    passes: [],
    fix: undefined,
    probes: [],
    doubt: undefined,
  };
}

function fail(stretch: Stretch, trial: Trial, history: History): void {
  const { commit, generation } = trial;
  if (stretch.bad[0] !== trial) {
    stretch.bad.push(trial);
  }
  stretch.generation = Math.max(stretch.generation, generation);
  if (history.isOnDefault(commit)) {
    stretch.firstOnDefault ??= commit;
    stretch.lastOnDefault = commit;
  }
  if (history.isOnDefault(commit) || stretch.lastOnDefault === undefined) {
    stretch.passes = [];
    stretch.doubt = undefined;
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

function pass(stretch: Stretch, trial: Trial, rules: Rules): void {
  const { history } = rules;
  const { commit } = trial;
  const endsIt = history.isOnDefault(commit) && !rules.isOverruled(commit) && ends(stretch, commit, history);
  const mended = isLocal(commit)
    ? []
    : branchesOf(commit).filter((branch) => mends(stretch, commit, branch, history));
  if ((!endsIt && mended.length === 0) || !isProved(stretch, trial, rules)) {
    return;
  }
  if (endsIt) {
    stretch.passes.push(commit);
    if (trial.isFix || stretch.passes.length >= passesToFix(rules.reproducible)) {
      stretch.fix = stretch.passes[0];
    }
  }
  for (const branch of mended) {
    stretch.standing.delete(branch);
    stretch.fixedOnBranches.set(branch, commit);
    stretch.branchFixes.push(commit);
  }
}

/** Notes in the stretch what a pass lacks to be a fix. */
function isProved(stretch: Stretch, trial: Trial, { history, reproducible }: Rules): boolean {
  const { commit } = trial;
  if (trial.generation < stretch.generation) {
    // It was not tried with the present examples.
    stretch.probes.push(...(commit.runnable ? [commit] : []));
    return false;
  }
  // The control is the commit that the pass is to be compared with: an ancestor, if one failed.
  const ancestor = stretch.bad.findLast((bad) => bad.commit.runnable && history.descends(commit, bad.commit));
  const proof = proveFix(
    trial,
    ancestor === undefined ? stretch.bad : [...stretch.bad, ancestor],
    reproducible,
  );
  if (proof.type === 'probe') {
    stretch.probes.push(proof.commit);
  } else if (proof.type === 'doubt' && history.isOnDefault(commit)) {
    stretch.doubt = { commit, reason: proof.reason };
  }
  return proof.type === 'fix';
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

/** Whether a pass is the first on a branch after the bug. */
function mends(stretch: Stretch, commit: Commit, branch: string, history: History): boolean {
  if (branch === history.defaultBranch) {
    return false;
  }
  const standing = stretch.standing.get(branch);
  return standing === undefined
    ? !stretch.fixedOnBranches.has(branch) && stretch.bad.some((bad) => history.descends(commit, bad.commit))
    : history.isLater(commit, standing);
}
