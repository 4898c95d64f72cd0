import type { Ancestry, StartCampaign } from '@longcheck/protocol/api/campaigns';
import type { FindingsRequest } from '@longcheck/protocol/api/examples';
import { dropCoverage } from '../coverage/record.ts';
import type { Columns, Database } from '../database.ts';
import { ensureProjectState, learnDefaultBranch } from '../projects/settings.ts';
import { first, json, one, run, value } from '../statement.ts';

/** Records the commit of an upload and returns its key. Needs the project's lock. */
export async function registerUpload(
  transaction: Database,
  projectId: string,
  upload: StartCampaign,
): Promise<number> {
  const { sha, dirty, branch, message, author, ancestry, checkout = null } = upload.commit;
  // Uncommitted changes are not the commit, so each such tree is a commit of its own, with that one as parent.
  const id = dirty ? `${sha}+${upload.snapshot.slice(0, 8)}` : sha;
  const committedAt = dirty ? null : (upload.commit.committedAt ?? null);
  const key = await addCommit(transaction, projectId, { id, sha, dirty, branch, ancestry });
  await learnDefaultBranch(transaction, projectId, {
    branch,
    defaultBranch: upload.defaultBranch ?? (await baseBranchOfFirstUpload(transaction, projectId, upload)),
  });
  const before = await one<Columns<'commits', 'snapshotId'>>(transaction)`
    select snapshot_id from commits where key = ${key}`;
  if (before.snapshotId !== upload.snapshot) {
    // Branches are numbered within one snapshot.
    await dropCoverage(transaction, [key]);
  }
  await run(transaction)`
    update commits set
      message = ${message}, author = ${author}, snapshot_id = ${upload.snapshot}, detail_dropped = false,
      settings = ${json(upload.settings)}, base_sha = coalesce(${upload.base?.sha ?? null}, base_sha),
      checkouts = array_remove(array_remove(checkouts, ${checkout}) || ${checkout}::text, null),
      committed_at = coalesce(${committedAt}::timestamptz, uploaded_at, clock_timestamp()),
      uploaded_at = coalesce(uploaded_at, clock_timestamp())
    where key = ${key}`;
  await run(transaction)`delete from changed_lines where commit_key = ${key}`;
  await run(transaction)`
    insert into changed_lines (commit_key, path, lines)
    select ${key}, path, lines from jsonb_to_recordset(${json(upload.changedLines)}) as file(path text, lines integer[])
    on conflict do nothing`;
  return key;
}

/** Records the commit that an ordinary test run was on, and returns its key. Needs the project's lock. */
export function registerCheckout(
  transaction: Database,
  projectId: string,
  checkout: NonNullable<FindingsRequest['commit']>,
): Promise<number> {
  const id = checkout.dirty ? `${checkout.sha}+local` : checkout.sha;
  return addCommit(transaction, projectId, { ...checkout, id, onlyIfNew: true });
}

/** A project whose first upload is a pull request has the branch that it is for as its default. */
async function baseBranchOfFirstUpload(
  transaction: Database,
  projectId: string,
  upload: StartCampaign,
): Promise<string | undefined> {
  const known = await first(transaction)`
    select from project_states where project_id = ${projectId} and default_branch is not null`;
  return known === undefined ? upload.base?.branch : undefined;
}

interface NewCommit {
  readonly id: string;
  readonly sha: string;
  readonly dirty: boolean;
  readonly branch: string | null;
  readonly ancestry: Ancestry;
  /** Only an upload may put a known commit on another branch, because that decides what counts as a fix. */
  readonly onlyIfNew?: boolean;
}

async function addCommit(transaction: Database, projectId: string, commit: NewCommit): Promise<number> {
  await ensureProjectState(transaction, projectId);
  // A shallow clone shows its oldest commit without parents, so the longer list is the true one.
  await run(transaction)`
    insert into ancestors (project_id, sha, parents)
    select distinct on (sha) ${projectId}, sha, parents
    from jsonb_to_recordset(${json(commit.ancestry)}) as link(sha text, parents text[])
    where not exists (
      select from ancestors known where known.project_id = ${projectId} and known.sha = link.sha
        and cardinality(known.parents) >= cardinality(link.parents))
    on conflict (project_id, sha) do update set parents = excluded.parents`;
  await run(transaction)`
    update project_states set history_version = history_version + 1 where project_id = ${projectId}`;
  return value<number>(transaction)`
    insert into commits (project_id, id, sha, dirty, branches)
    values (${projectId}, ${commit.id}, ${commit.sha}, ${commit.dirty}, ${commit.branch === null ? [] : [commit.branch]})
    on conflict (project_id, id) do update set branches = case
      when ${commit.onlyIfNew ?? false} then commits.branches
      when commits.uploaded_at is null then excluded.branches
      when excluded.branches <@ commits.branches then commits.branches
      else commits.branches || excluded.branches end
    returning key`;
}
