import { sql } from 'kysely';
import type { Failure, FailureList, FailureQuery } from '@longcheck/protocol/api/failures';
import { failureLink } from '@longcheck/protocol/links';
import type { Database } from '../database.ts';
import type { ProjectView } from '../projects/lock.ts';
import { all, containing, filter, type Fragment, one, page, value } from '../statement.ts';
import { countFailures, failedOn } from './tallies.ts';

/** The property `p`, as the API names it. */
export const PROPERTY_IDENTITY = sql`json_build_object('id', p.id, 'file', p.file, 'name', p.name, 'position', p.position)`;

/** One failure for each row before it. The limit keeps Postgres from reading all of a project's to join a few. */
export function lookUpFailure(projectId: string, id: Fragment): Fragment {
  return sql`lateral (select * from failures where project_id = ${projectId} and id = ${id} limit 1)`;
}

/** A `FailureRow` of the failure `f`. With `whole`, its counterexample and message are not cut. */
export function failureColumns({ whole }: { whole: boolean }): Fragment {
  const texts = whole
    ? sql`false as truncated,
      case when f.truncated then (select example->>'printed' from failure_examples where id = f.best_example_id)
        else f.counterexample end as counterexample,
      case when f.truncated then (select symptom->>'message' from failure_examples where id = f.best_example_id)
        else f.message end as message`
    : sql`f.truncated, f.counterexample, f.message`;
  return sql`f.id, f.kind, ${texts}, f.reproducible, f.shrinking_in is not null as shrinking, f.status, f.version,
      (select ${PROPERTY_IDENTITY} from properties p where (p.project_id, p.id) = (f.project_id, f.property_id)) as property,
      f.episodes->0->>'firstBadCommit' as first_bad_commit, f.fixed_in as fixed_in_commit,
      (select message from commits where project_id = f.project_id and id = f.episodes->0->>'firstBadCommit')
        as first_bad_message,
      case when jsonb_array_length(f.episodes) > 1 then f.episodes->-1->>'firstBadCommit' end as regressed_in_commit,
      f.branches, f.fixed_on_branches, f.on_default_branch, f.authors is not null as uncommitted, f.doubt,
      f.removed_in as removed_in_commit, coalesce(f.group_id, f.id) as "group",
      case when f.group_id is null then '[]' else (
        select coalesce(json_agg(symptom), '[]') from (
          select id, counterexample, message, status, version from failures other
          where (other.project_id, other.group_id, other.state) = (f.project_id, f.group_id, f.state) and other.id <> f.id
          order by first_seen_at, id) symptom) end as symptoms,
      case when f.assignee_id is not null then (
        select json_build_object('id', id, 'name', name) from users where id = f.assignee_id) end as assignee,
      case when f.mute_reason is not null then json_build_object('reason', f.mute_reason, 'until', f.muted_until) end as mute,
      to_json(f.first_seen_at) as first_seen_at, to_json(f.last_seen_at) as last_seen_at`;
}

export type FailureRow = Omit<Failure, 'url'>;

/** In the order of `ids`. */
export async function loadFailures(
  database: Database,
  { projectId, publicUrl }: ProjectView,
  ids: readonly string[],
  texts: { whole: boolean },
): Promise<Failure[]> {
  const rows = await all<FailureRow>(database)`
    select ${failureColumns(texts)} from unnest(${ids}::text[]) with ordinality as wanted(id, place)
    cross join ${lookUpFailure(projectId, sql`wanted.id`)} f order by place`;
  return rows.map((row) => ({ ...row, url: publicUrl + failureLink(projectId, row.id) }));
}

/** Sorting this many takes a few milliseconds. */
const FEW_MATCHES = 2000;
/** Counting all the matches of a common word would read every failure that the project ever had. */
const MATCHES_COUNTED_AHEAD = 10_000;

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
): Promise<FailureList> {
  const { projectId } = view;
  const { q, status, kind, assignee, branch, property, uncommitted } = query;
  const ofProperty = sql`f.id = any(array(
    select root_id from failures where project_id = ${projectId}
      and lineage = (select lineage from properties where project_id = ${projectId} and id = ${property})))`;
  const teamsAndOwn = sql`(f.authors is null or ${uncommitted ?? null} = any(f.authors))`;
  const owned = uncommitted === 'only' ? sql`f.authors is not null` : teamsAndOwn;
  const wanted = sql`from failures f where f.project_id = ${projectId} and f.is_root
    and ${uncommitted === undefined ? sql`f.authors is null` : owned}
    ${filter(status === 'all' ? undefined : status, sql`f.status = ${status}`)}
    ${filter(kind, sql`f.kind = ${kind}`)}
    ${filter(assignee, assignee === 'none' ? sql`f.assignee_id is null` : sql`f.assignee_id = ${assignee}`)}
    ${failedOn(branch)}
    ${filter(property, ofProperty)}
    ${filter(q, sql`f.search_text like ${containing(q?.toLowerCase() ?? '')}`)}`;
  const isBeneath = sql`f.group_id <> f.id and f.group_id in (select f.id ${wanted} and f.group_id is not null)`;
  const matching = query.grouped === 'true' ? sql`${wanted} and not coalesce(${isBeneath}, false)` : wanted;
  const pageOf = (source: Fragment): Fragment =>
    sql`array(select f.id ${source} order by ${ORDERS[query.sort]} ${page(query)}) as ids`;
  // A few matches are found once and sorted, where Postgres might walk the whole order in the hope of meeting them.
  const few = await one<{ ids: string[]; total: number }>(database)`
    with few as (select id, first_seen_at, last_seen_at, property_label ${matching} limit ${FEW_MATCHES + 1})
    select count(*) as total, ${pageOf(sql`from few f`)} from few`;
  const load = (ids: readonly string[]): Promise<Failure[]> =>
    loadFailures(database, view, ids, { whole: query.full === 'true' });
  if (few.total <= FEW_MATCHES) {
    return { failures: await load(few.ids), total: few.total };
  }
  const ids = await value<string[]>(database)`select ${pageOf(matching)}`;
  const failures = await load(ids);
  if (!q && property === undefined && uncommitted !== 'only') {
    // The tallies have each of the team's failures. Those in groups and those of uncommitted changes are few.
    const correction = await value<number>(database)`
      select (select count(*) ${matching} and f.authors is not null) - (
        select count(*) ${wanted} and f.group_id is not null and f.authors is null
          and ${query.grouped === 'true'} and ${isBeneath})`;
    return { failures, total: (await countFailures(database, projectId, query)) + correction };
  }
  const most = q ? query.offset + MATCHES_COUNTED_AHEAD : Number.MAX_SAFE_INTEGER - 1;
  const total = await value<number>(database)`
    select count(*) from (select ${matching} limit ${most + 1}) counted`;
  return total > most ? { failures, total: most, more: true } : { failures, total };
}
