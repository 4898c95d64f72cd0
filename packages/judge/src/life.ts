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
import { branchesOf, type CommitNode, type CommitHistory, isLocal } from './history.ts';
import { isFailing } from './outcomes.ts';
import type { CommitTrial } from './trials.ts';

/** An episode, while it is being worked out. */
export interface EpisodeDraft {
  readonly bad: [CommitTrial, ...CommitTrial[]];
  generation: number;
  firstOnDefault: CommitNode | undefined;
  lastOnDefault: CommitNode | undefined;
  /** The latest failing commit of each other branch that has not passed since. */
  readonly standing: Map<string, CommitNode>;
  readonly fixedOnBranches: Map<string, CommitNode>;
  /** Unlike `fixedOnBranches`, this keeps a fix that its branch has since lost. */
  readonly branchFixes: CommitNode[];
  passes: CommitNode[];
  fix: CommitNode | undefined;
  /** Replays without which a pass cannot be judged. */
  probes: CommitNode[];
  /** The latest pass that would be a fix, if the evidence were better. */
  doubt: { readonly commit: CommitNode; readonly reason: string } | undefined;
}

export interface Rules {
  readonly history: CommitHistory;
  readonly reproducible: boolean;
  /** Whether a person has said that this commit's pass is no fix. */
  readonly isOverruled: (commit: CommitNode) => boolean;
}

/** `trials` has ancestors first. Only the last draft can be without a fix. */
export function live(trials: readonly CommitTrial[], rules: Rules): EpisodeDraft[] {
  const drafts: EpisodeDraft[] = [];
  for (const trial of trials) {
    const last = drafts.at(-1);
    const open = last?.fix === undefined ? last : undefined;
    if (isFailing(trial.outcome) && !lacksFix(trial.commit, drafts, rules.history)) {
      const draft = open ?? begin(trial);
      drafts.push(...(open === undefined ? [draft] : []));
      fail(draft, trial, rules.history);
    } else if (trial.outcome === 'passes' && open !== undefined && (trial.isFix || !trial.isEarly)) {
      pass(open, trial, rules);
    }
  }
  return drafts;
}

/** A branch that forked before the default branch's fix still has the old bug. */
function lacksFix(commit: CommitNode, drafts: readonly EpisodeDraft[], history: CommitHistory): boolean {
  const fix = drafts.findLast((draft) => draft.lastOnDefault && draft.fix)?.fix;
  return fix !== undefined && !history.isLater(commit, fix);
}

function begin(trial: CommitTrial): EpisodeDraft {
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

function fail(draft: EpisodeDraft, trial: CommitTrial, history: CommitHistory): void {
  const { commit, generation } = trial;
  if (draft.bad[0] !== trial) {
    draft.bad.push(trial);
  }
  draft.generation = Math.max(draft.generation, generation);
  if (history.isOnDefault(commit)) {
    draft.firstOnDefault ??= commit;
    draft.lastOnDefault = commit;
  }
  if (history.isOnDefault(commit) || draft.lastOnDefault === undefined) {
    draft.passes = [];
    draft.doubt = undefined;
  }
  for (const branch of branchesOf(commit)) {
    const standing = draft.standing.get(branch);
    if (!isLocal(commit) || standing === undefined) {
      draft.standing.set(branch, commit);
    }
    if (!isLocal(commit)) {
      draft.fixedOnBranches.delete(branch);
    }
  }
}

function pass(draft: EpisodeDraft, trial: CommitTrial, rules: Rules): void {
  const { history } = rules;
  const { commit } = trial;
  const endsIt = history.isOnDefault(commit) && !rules.isOverruled(commit) && ends(draft, commit, history);
  const mended = isLocal(commit)
    ? []
    : branchesOf(commit).filter((branch) => mends(draft, commit, branch, history));
  if ((!endsIt && mended.length === 0) || !isProved(draft, trial, rules)) {
    return;
  }
  if (endsIt) {
    draft.passes.push(commit);
    if (trial.isFix || draft.passes.length >= passesToFix(rules.reproducible)) {
      draft.fix = draft.passes[0];
    }
  }
  for (const branch of mended) {
    draft.standing.delete(branch);
    draft.fixedOnBranches.set(branch, commit);
    draft.branchFixes.push(commit);
  }
}

/** Notes in the draft what a pass lacks to be a fix. */
function isProved(draft: EpisodeDraft, trial: CommitTrial, { history, reproducible }: Rules): boolean {
  const { commit } = trial;
  if (trial.generation < draft.generation) {
    // It was not tried with the present examples.
    draft.probes.push(...(commit.runnable ? [commit] : []));
    return false;
  }
  // The control is the commit that the pass is to be compared with: an ancestor, if one failed.
  const ancestor = draft.bad.findLast((bad) => bad.commit.runnable && history.descends(commit, bad.commit));
  const proof = proveFix(trial, ancestor === undefined ? draft.bad : [...draft.bad, ancestor], reproducible);
  if (proof.type === 'probe') {
    draft.probes.push(proof.commit);
  } else if (proof.type === 'doubt' && history.isOnDefault(commit)) {
    draft.doubt = { commit, reason: proof.reason };
  }
  return proof.type === 'fix';
}

/** Whether a pass on the default branch comes after the bug. */
function ends(draft: EpisodeDraft, commit: CommitNode, history: CommitHistory): boolean {
  if (draft.lastOnDefault !== undefined) {
    return history.isLater(commit, draft.lastOnDefault);
  }
  // A squash merge keeps no ancestry, and work in progress may never be pushed: it is enough that nothing
  // which was uploaded still fails.
  return [...draft.standing.values()].every((bad) =>
    isLocal(bad) ? commit.key > bad.key && !history.descends(bad, commit) : history.isLater(commit, bad),
  );
}

/** Whether a pass is the first on a branch after the bug. */
function mends(draft: EpisodeDraft, commit: CommitNode, branch: string, history: CommitHistory): boolean {
  if (branch === history.defaultBranch) {
    return false;
  }
  const standing = draft.standing.get(branch);
  return standing === undefined
    ? !draft.fixedOnBranches.has(branch) && draft.bad.some((bad) => history.descends(commit, bad.commit))
    : history.isLater(commit, standing);
}
