import type { StartCampaign } from '@longcheck/protocol/api/campaigns';
import type { FindingsRequest } from '@longcheck/protocol/api/examples';
import { readCiJob } from '../ci/environment.ts';
import { CommandError } from '../errors.ts';
import { checkoutId } from '../project/checkout-id.ts';
import { findWorkspace, isWithin } from '../project/root.ts';
import { isDirty, readChangedLines } from './changes.ts';
import { askGit, findRepository, resolveCommit } from './git.ts';
import { readAncestry, readLabel } from './history.ts';
import { findPosition, positionOfJob, type Position } from './position.ts';

/** The server joins these to the ancestry of earlier uploads, so they need only reach the nearest one. */
const UPLOAD_ANCESTORS = 1000;
const FINDING_ANCESTORS = 200;

export interface CheckoutFlags {
  readonly commit?: string;
  readonly branch?: string;
  readonly base?: string;
}

export type Checkout = Pick<StartCampaign, 'commit' | 'base' | 'defaultBranch' | 'changedLines'>;

function isWorkspaceDirty(root: string, top: string): boolean {
  const workspace = findWorkspace(root);
  return isDirty(isWithin(top, workspace) ? workspace : root);
}

function resolveBase(root: string, name: string): Position['base'] {
  const branch = name.replace(/^origin\//, '');
  const tip = resolveCommit(root, name) ?? resolveCommit(root, `refs/remotes/origin/${branch}`);
  const sha = tip && (askGit(root, 'merge-base', 'HEAD', tip) ?? tip);
  const isBranch = [`refs/heads/${branch}`, `refs/remotes/origin/${branch}`].some((ref) =>
    resolveCommit(root, ref),
  );
  if (sha !== undefined) {
    return { sha, branch: isBranch ? branch : undefined };
  }
  return /^[0-9a-f]{7,64}$/.test(name) ? { sha: name } : { branch };
}

/** What an upload says about its commit. Flags beat the CI service, which beats git. */
export function describeCheckout(root: string, flags: CheckoutFlags, env: NodeJS.ProcessEnv): Checkout {
  const repository = findRepository(root);
  const head = repository.top === undefined ? undefined : resolveCommit(root, 'HEAD');
  const job = readCiJob(env);
  const position = head === undefined ? positionOfJob(job) : findPosition(root, head, job);
  const name = flags.commit ?? position.sha;
  if (name === undefined) {
    throw new CommandError(
      `An upload needs a commit, but ${repository.top === undefined ? repository.reason : 'this git repository has none yet'}.`,
      'Commit the project with git, or name this version yourself with --commit and --branch.',
    );
  }
  const branch = flags.branch ?? position.branch ?? null;
  const base = flags.base === undefined ? position.base : resolveBase(root, flags.base);
  const { defaultBranch } = position;
  if (repository.top === undefined || head === undefined) {
    const commit = { sha: name, branch, dirty: position.differs, message: '', author: '', ancestry: [] };
    return { commit, base, defaultBranch, changedLines: [] };
  }
  const sha = resolveCommit(root, name) ?? name;
  const edited = isWorkspaceDirty(root, repository.top);
  const dirty = edited || (position.differs && sha !== head);
  const ancestry = readAncestry(root, sha, UPLOAD_ANCESTORS);
  const changedLines = readChangedLines(root, base?.sha ?? (edited ? head : `${head}^`));
  return {
    commit: {
      sha,
      branch,
      dirty,
      ...readLabel(root, sha),
      ancestry,
      ...(job === undefined && { checkout: checkoutId(root) }),
    },
    base,
    defaultBranch,
    changedLines,
  };
}

/** The commit on which an ordinary test run met a failure, if it is on one. */
export function describeFindingCommit(root: string, env: NodeJS.ProcessEnv): FindingsRequest['commit'] {
  const { top } = findRepository(root);
  const head = top === undefined ? undefined : resolveCommit(root, 'HEAD');
  if (top === undefined || head === undefined) {
    return undefined;
  }
  const { sha = head, branch = null, differs } = findPosition(root, head, readCiJob(env));
  return {
    sha,
    branch,
    dirty: differs || isWorkspaceDirty(root, top),
    ancestry: readAncestry(root, sha, FINDING_ANCESTORS),
  };
}
