import type { Failure, FailureQuery } from '@longcheck/protocol/api/failures';
import { failureLink } from '@longcheck/protocol/links';
import { sql } from 'kysely';
import type { Database } from '../database.ts';
import type { ProjectView } from '../projects/lock.ts';
import { all, filter, type Fragment, one, page } from '../statement.ts';

/** The property `p`, as the API names it. */
export const PROPERTY_IDENTITY = sql`json_build_object('id', p.id, 'file', p.file, 'name', p.name, 'position', p.position)`;

/** One failure for each row before it. The limit keeps Postgres from reading all of a project's to join a few. */
export function lookUpFailure(projectId: string, id: Fragment): Fragment {
  return sql`lateral (select * from failures where project_id = ${projectId} and id = ${id} limit 1)`;
}

/** In the order of `ids`. With `whole`, counterexamples and messages are not cut. */
export async function loadFailures(
  database: Database,
  { projectId, publicUrl }: ProjectView,
  ids: readonly string[],
  { whole }: { whole: boolean },
): Promise<Failure[]> {
  const texts = whole
    ? sql`false as truncated,
      case when f.truncated then (select example->>'printed' from failure_examples where id = f.best_example_id)
        else f.counterexample end as counterexample,
      case when f.truncated then (select symptom->>'message' from failure_examples where id = f.best_example_id)
        else f.message end as message`
    : sql`f.truncated, f.counterexample, f.message`;
  const rows = await all<Omit<Failure, 'url'>>(database)`
    select f.id, f.kind, ${texts}, f.reproducible, f.shrinking_in is not null as shrinking, f.status, f.version,
      (select ${PROPERTY_IDENTITY} from properties p where (p.project_id, p.id) = (f.project_id, f.property_id)) as property,
      f.episodes->0->>'firstBadCommit' as first_bad_commit, f.fixed_in as fixed_in_commit,
      (select message from commits where project_id = f.project_id and id = f.episodes->0->>'firstBadCommit')
        as first_bad_message,
      case when jsonb_array_length(f.episodes) > 1 then f.episodes->-1->>'firstBadCommit' end as regressed_in_commit,
      f.branches, f.fixed_on_branches,
      (select json_build_object('id', id, 'name', name) from users where id = f.assignee_id) as assignee,
      case when f.mute_reason is not null then json_build_object('reason', f.mute_reason, 'until', f.muted_until) end as mute,
      to_json(f.first_seen_at) as first_seen_at, to_json(f.last_seen_at) as last_seen_at
    from unnest(${ids}::text[]) with ordinality as wanted(id, place)
    cross join ${lookUpFailure(projectId, sql`wanted.id`)} f order by place`;
  return rows.map((row) => ({ ...row, url: publicUrl + failureLink(projectId, row.id) }));
}

const ORDERS: Record<FailureQuery['sort'], Fragment> = {
  newest: sql`f.first_seen_at desc, f.id desc`,
  oldest: sql`f.first_seen_at, f.id`,
  'last-seen': sql`f.last_seen_at desc, f.id desc`,
  property: sql`f.property_label collate "C", f.id collate "C"`,
};

/** `query.assignee` is a user's id or `none`. */
export async function listFailures(
  database: Database,
  view: ProjectView,
  query: FailureQuery,
): Promise<{ failures: Failure[]; total: number }> {
  const { projectId } = view;
  const { q, status, kind, assignee, branch, property } = query;
  const ofProperty = sql`f.id = any(array(
    select root_id from failures where project_id = ${projectId}
      and lineage = (select lineage from properties where project_id = ${projectId} and id = ${property})))`;
  const matching = sql`from failures f where f.project_id = ${projectId} and f.root_id = f.id
    ${filter(status === 'all' ? undefined : status, sql`f.status = ${status}`)}
    ${filter(kind, sql`f.kind = ${kind}`)}
    ${filter(assignee, assignee === 'none' ? sql`f.assignee_id is null` : sql`f.assignee_id = ${assignee}`)}
    ${filter(branch, sql`${branch} = any(f.branches)`)}
    ${filter(property, ofProperty)}
    ${filter(q, sql`strpos(f.search_text, ${q?.toLowerCase()}) > 0`)}`;
  const [ids, { total }] = await Promise.all([
    all<{ id: string }>(database)`select f.id ${matching} order by ${ORDERS[query.sort]} ${page(query)}`,
    one<{ total: number }>(database)`select count(*) as total ${matching}`,
  ]);
  const wanted = ids.map(({ id }) => id);
  return { failures: await loadFailures(database, view, wanted, { whole: query.full === 'true' }), total };
}
