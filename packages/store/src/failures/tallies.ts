import { sql } from 'kysely';
import type { Overview } from '@longcheck/protocol/api/commits';
import type { FailureQuery } from '@longcheck/protocol/api/failures';
import type { Database } from '../database.ts';
import { filter, type Fragment, one, value } from '../statement.ts';

function talliesOf(projectId: string, branch: string | undefined): Fragment {
  return sql`from failure_tallies where project_id = ${projectId} and branch = ${branch ?? ''}`;
}

/** Whether the failure `f` has failed on the branch, in the form that its index answers. */
export function failedOn(branch: string | undefined): Fragment {
  return filter(branch, sql`f.branches @> array[${branch}::text]`);
}

export function countFailures(
  database: Database,
  projectId: string,
  { status, kind, assignee, branch }: Pick<FailureQuery, 'status' | 'kind' | 'assignee' | 'branch'>,
): Promise<number> {
  return value<number>(database)`
    select coalesce(sum(count), 0) ${talliesOf(projectId, branch)}
    ${filter(status === 'all' ? undefined : status, sql`status = ${status}`)} ${filter(kind, sql`kind = ${kind}`)}
    ${filter(assignee, assignee === 'none' ? sql`assignee_id = ''` : sql`nullif(assignee_id, '') = ${assignee}`)}`;
}

export function countByStatus(
  database: Database,
  projectId: string,
  branch: string | undefined,
): Promise<Overview['failures']> {
  const count = (status: string): Fragment => sql`coalesce(sum(count) filter (where status = ${status}), 0)`;
  return one<Overview['failures']>(database)`
    select ${count('open')} as open, ${count('fixed')} as fixed, ${count('muted')} as muted, (
      select count(*) from failures f where project_id = ${projectId} and is_root and authors is null and f.status = 'open'
        and opened_at > now() - interval '1 day' ${failedOn(branch)}) as new
    ${talliesOf(projectId, branch)}`;
}
