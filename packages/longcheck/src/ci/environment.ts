import { isRecord, readJson } from '../local/files.ts';

/** What a CI service says about the job. An empty variable counts as not set. */
export interface CiJob {
  /** The commit that it checks out: for a pull request, often a merge that is on no branch. */
  readonly sha: string | undefined;
  readonly branch: string | undefined;
  readonly defaultBranch: string | undefined;
  readonly request?: PullRequest | undefined;
}

export interface PullRequest {
  readonly branch: string | undefined;
  readonly headSha: string | undefined;
  readonly baseBranch: string | undefined;
  readonly baseSha: string | undefined;
  /** Whether the job's commit is the request merged into its base. */
  readonly merged: boolean;
}

function textAt(value: unknown, path: string): string | undefined {
  const found = path.split('.').reduce((parent, key) => (isRecord(parent) ? parent[key] : undefined), value);
  return typeof found === 'number' || (typeof found === 'string' && found !== '') ? String(found) : undefined;
}

/** A fork's `main` must not pass for the project's own, where a pass means "fixed". */
function nameBranch(
  branch: string | undefined,
  fromFork: boolean,
  number: string | undefined,
): string | undefined {
  return fromFork ? `pull/${number}` : branch;
}

function readGitHub(env: NodeJS.ProcessEnv): CiJob {
  const event = env.GITHUB_EVENT_PATH ? readJson(env.GITHUB_EVENT_PATH) : undefined;
  const ofRequest = (path: string): string | undefined => textAt(event, `pull_request.${path}`);
  const mergeNumber = /^refs\/pull\/(\d+)\/merge$/.exec(env.GITHUB_REF ?? '')?.[1];
  const branch = env.GITHUB_HEAD_REF || ofRequest('head.ref');
  const baseBranch = env.GITHUB_BASE_REF || ofRequest('base.ref');
  const fromFork =
    ofRequest('head.repo.full_name') !== ofRequest('base.repo.full_name') || branch === baseBranch;
  const request = {
    branch: nameBranch(branch, fromFork, ofRequest('number') ?? mergeNumber),
    headSha: ofRequest('head.sha'),
    baseBranch,
    baseSha: ofRequest('base.sha'),
    merged: mergeNumber !== undefined || env.GITHUB_EVENT_NAME === 'pull_request',
  };
  return {
    sha: env.GITHUB_SHA || undefined,
    branch: /^refs\/heads\/(.+)/.exec(env.GITHUB_REF ?? '')?.[1],
    defaultBranch: textAt(event, 'repository.default_branch'),
    request: branch === undefined ? undefined : request,
  };
}

function readGitLab(env: NodeJS.ProcessEnv): CiJob {
  const ofRequest = (name: string): string | undefined => env[`CI_MERGE_REQUEST_${name}`] || undefined;
  const branch = ofRequest('SOURCE_BRANCH_NAME');
  const fromFork = ofRequest('SOURCE_PROJECT_ID') !== ofRequest('PROJECT_ID');
  // Only merged-results pipelines and merge trains set the two hashes of the branches.
  const request = {
    branch: nameBranch(branch, fromFork, ofRequest('IID')),
    headSha: ofRequest('SOURCE_BRANCH_SHA') ?? env.CI_COMMIT_SHA,
    baseBranch: ofRequest('TARGET_BRANCH_NAME'),
    baseSha: ofRequest('TARGET_BRANCH_SHA') ?? ofRequest('DIFF_BASE_SHA'),
    merged: ofRequest('SOURCE_BRANCH_SHA') !== undefined,
  };
  return {
    sha: env.CI_COMMIT_SHA || undefined,
    branch: env.CI_COMMIT_BRANCH || undefined,
    defaultBranch: env.CI_DEFAULT_BRANCH || undefined,
    request: branch === undefined ? undefined : request,
  };
}

export function readCiJob(env: NodeJS.ProcessEnv): CiJob | undefined {
  if (env.GITHUB_ACTIONS === 'true') {
    return readGitHub(env);
  }
  return env.GITLAB_CI === 'true' ? readGitLab(env) : undefined;
}
