import { type Conditions, doubtPass } from './fixes.ts';
import type { CommitNode } from './history.ts';
import type { CommitTrial } from './trials.ts';

/** `doubt` ends the sentence "It passes, but". `probe` is a commit to replay the failure on first. */
export type Proof =
  | { readonly type: 'fix' }
  | { readonly type: 'doubt'; readonly reason: string }
  | { readonly type: 'probe'; readonly commit: CommitNode };

function conditionsOf({ commit, environments }: CommitTrial): Conditions[] {
  const code = commit.snapshotId ?? undefined;
  return environments.length === 0 ? [{ code }] : environments.map((environment) => ({ code, environment }));
}

/**
 * Whether a pass shows that the code was fixed, and not that the day, the workers or the luck changed. Where a
 * failing commit can still be run, that is the control: the failure must show on it again, now.
 */
export function proveFix(pass: CommitTrial, failing: readonly CommitTrial[], reproducible: boolean): Proof {
  if (pass.isFix) {
    return { type: 'fix' };
  }
  if (pass.replay === null && pass.commit.runnable) {
    // The first release's replays took other values for the stored one, and left no environment.
    return { type: 'probe', commit: pass.commit };
  }
  const control = reproducible ? failing.findLast(({ commit }) => commit.runnable) : undefined;
  if (control !== undefined && (control.replay?.at ?? -Infinity) < (pass.commit.uploadedAt?.getTime() ?? 0)) {
    return { type: 'probe', commit: control.commit };
  }
  const reason = doubtPass(conditionsOf(pass)[0] ?? {}, failing.flatMap(conditionsOf));
  if (reason !== undefined) {
    return { type: 'doubt', reason };
  }
  return control?.replay?.outcome === 'passes'
    ? {
        type: 'doubt',
        reason: `it now passes on ${control.commit.id.slice(0, 12)} too, where it had failed.`,
      }
    : { type: 'fix' };
}
