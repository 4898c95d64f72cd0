import type { CiJob, PullRequest } from '../ci/environment.ts';
import { askGit } from './git.ts';
import { readAncestry } from './history.ts';

/** Where a checkout stands in its project's history. */
export interface Position {
  readonly sha: string | undefined;
  readonly branch: string | undefined;
  readonly base: { readonly sha?: string | undefined; readonly branch?: string | undefined } | undefined;
  readonly defaultBranch: string | undefined;
  /** The files are those of a temporary merge, and may differ from the commit's own. */
  readonly differs: boolean;
}

/** A temporary merge is on no branch and soon gone, so it is recorded as the request's own last commit. */
function positionOfMerge(root: string, head: string, request: PullRequest): Omit<Position, 'defaultBranch'> {
  const parents = readAncestry(root, head, 1)[0]?.parents ?? [];
  const sha = request.headSha ?? parents[1] ?? head;
  const treeOf = (commit: string): string | undefined =>
    askGit(root, 'rev-parse', '--verify', '--quiet', '--end-of-options', `${commit}^{tree}`);
  return {
    sha,
    branch: request.branch,
    base: { sha: parents.length === 2 ? parents[0] : request.baseSha, branch: request.baseBranch },
    differs: treeOf(sha) !== treeOf(head),
  };
}

function mergeBase(root: string, other: string): string | undefined {
  return askGit(root, 'merge-base', '--end-of-options', 'HEAD', other);
}

/** For a job with no repository, where its own word is all there is. */
export function positionOfJob(job: CiJob | undefined): Position {
  const request = job?.request;
  return {
    sha: request?.headSha ?? job?.sha,
    branch: request?.branch ?? job?.branch,
    base: request && { sha: request.baseSha, branch: request.baseBranch },
    defaultBranch: job?.defaultBranch,
    differs: request?.merged ?? false,
  };
}

/** The job's word counts only for the commits that it is about: it may have checked out something else. */
export function findPosition(root: string, head: string, job: CiJob | undefined): Position {
  const request = job?.request;
  const ownJob = job?.sha === head || request?.headSha === head ? job : undefined;
  const remoteHead = askGit(root, 'symbolic-ref', '--quiet', 'refs/remotes/origin/HEAD');
  const defaultBranch = ownJob?.defaultBranch ?? remoteHead?.replace('refs/remotes/origin/', '');
  if (request?.headSha === head) {
    const sha = (request.baseSha && mergeBase(root, request.baseSha)) ?? request.baseSha;
    return {
      sha: head,
      branch: request.branch,
      base: { sha, branch: request.baseBranch },
      defaultBranch,
      differs: false,
    };
  }
  if (ownJob !== undefined && request?.merged) {
    return { ...positionOfMerge(root, head, request), defaultBranch };
  }
  const branch =
    askGit(root, 'symbolic-ref', '--quiet', 'HEAD')?.replace('refs/heads/', '') ?? ownJob?.branch;
  const base =
    defaultBranch === undefined || branch === undefined || branch === defaultBranch
      ? undefined
      : { sha: mergeBase(root, `refs/remotes/origin/${defaultBranch}`), branch: defaultBranch };
  return { sha: head, branch, base, defaultBranch, differs: false };
}
