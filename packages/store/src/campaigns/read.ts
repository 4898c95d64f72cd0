import { sql } from 'kysely';
import type { Campaign, SliceSummary } from '@longcheck/protocol/api/campaigns';
import { campaignLink } from '@longcheck/protocol/links';
import { COMMIT_LABEL } from '../commits/label.ts';
import type { Database } from '../database.ts';
import type { ProjectView } from '../projects/lock.ts';
import { found } from '../refusal.ts';
import { all, filter, type Fragment, page, type Page, value } from '../statement.ts';

/** The budget of the campaign `k`, within its project's limit. `least` passes over a null. */
export const BUDGET = sql`least(k.budget_seconds,
  (select max_campaign_seconds from project_states where project_id = k.project_id))`;

/** The `SliceSummary` of the slice `s`. */
export const SLICE_SUMMARY = sql`s.id, s.purpose, s.file, s.seed, s.state, s.attempts, s.worker_name as worker,
  s.searched_seconds, s.error, to_json(s.started_at) as started_at, to_json(s.ended_at) as ended_at`;

/** The failures that were merged into others. They are few, so it pays to read them all, once. */
export function mergedFailures(projectId: string): Fragment {
  return sql`merged as materialized (
    select id, root_id from failures where project_id = ${projectId} and not is_root)`;
}

/** The failures that the campaign `k` met, merged ones as one. It corrects a plain count, which needs no sorting. */
const FAILURE_COUNT = sql`(select count(*) from campaign_failures where campaign_id = k.id) + (
  select count(distinct root_id) filter (where not exists (
    select from campaign_failures where campaign_id = k.id and failure_id = merged.root_id)) - count(*)
  from merged join campaign_failures on campaign_id = k.id and failure_id = merged.id)`;

/** Newest first. `where` speaks of the campaign `k`. */
export async function selectCampaigns(
  database: Database,
  { projectId, publicUrl }: ProjectView,
  where: Fragment,
  range: Page,
): Promise<Campaign[]> {
  const rows = await all<Omit<Campaign, 'url'>>(database)`
    with ${mergedFailures(projectId)}
    select k.id, ${COMMIT_LABEL} as commit, k.branch, k.reason, k.replaced_by, k.seed,
      case when k.paused and k.ended_at is null then 'paused' else k.state end as state,
      ${BUDGET} as budget_seconds, k.searched_seconds + live.seconds as searched_seconds,
      (k.runs + live.runs)::float8 as runs,
      coalesce(k.property_count, (select count(*) from campaign_properties where campaign_id = k.id)) as property_count,
      ${FAILURE_COUNT} as failure_count,
      json_build_object('waiting', live.waiting, 'running', live.running) as slices,
      to_json(k.created_at) as created_at, to_json(k.ended_at) as ended_at
    from (
      select * from campaigns k where k.project_id = ${projectId} and ${where}
      order by k.created_at desc ${page(range)}) k
    join commits c on c.key = k.commit_key
    cross join lateral (
      select coalesce(sum(progress_seconds), 0) as seconds, coalesce(sum(progress_runs), 0) as runs,
        count(distinct s.id) filter (where s.state = 'waiting') as waiting,
        count(distinct s.id) filter (where s.state = 'running') as running
      from slices s left join slice_assignments on slice_id = s.id
      where s.project_id = k.project_id and s.campaign_id = k.id and s.ended_at is null) live
    order by k.created_at desc`;
  return rows.map((row) => ({ ...row, url: publicUrl + campaignLink(projectId, row.id) }));
}

export async function getCampaign(database: Database, view: ProjectView, id: string): Promise<Campaign> {
  const [campaign] = await selectCampaigns(database, view, sql`k.id = ${id}`, { limit: 1, offset: 0 });
  return found(campaign, 'campaign');
}

export async function listCampaigns(
  database: Database,
  view: ProjectView,
  query: Page & { branch?: string | undefined; state: 'active' | 'ended' | 'all' },
): Promise<{ campaigns: Campaign[]; total: number }> {
  const state = { active: sql`k.ended_at is null`, ended: sql`k.ended_at is not null`, all: sql`true` }[
    query.state
  ];
  const where = sql`${state} ${filter(query.branch, sql`k.branch = ${query.branch}`)}`;
  const total = await value<number>(database)`
    select count(*) from campaigns k where k.project_id = ${view.projectId} and ${where}`;
  return { campaigns: await selectCampaigns(database, view, where, query), total };
}

export async function listSlices(
  database: Database,
  view: ProjectView,
  campaignId: string,
  range: Page,
): Promise<{ slices: SliceSummary[]; total: number }> {
  await getCampaign(database, view, campaignId);
  const own = sql`from slices s where s.project_id = ${view.projectId} and s.campaign_id = ${campaignId}`;
  const total = await value<number>(database)`select count(*) ${own}`;
  const slices = await all<SliceSummary>(database)`
    select ${SLICE_SUMMARY} ${own} order by s.created_at desc ${page(range)}`;
  return { slices, total };
}
