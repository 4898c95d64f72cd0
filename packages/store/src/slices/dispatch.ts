import { sql } from 'kysely';
import type { Columns, Database } from '../database.ts';
import { withProjectLock } from '../projects/lock.ts';
import { all, first, one, run, values } from '../statement.ts';
import { PRESENT } from '../workers/presence.ts';
import { cancelSlice } from './finish.ts';

/** A slice that has a worker, or is in the queue to get one. */
const PLACED = sql`s.ended_at is null and (s.state = 'running' or s.offered_at is not null)`;
/** How far back fairness looks: a few slices, so that nobody pays for long for having had the workers alone. */
const RECENT = sql`now() - interval '5 minutes'`;
/** The queue may have lost a slice that no worker has taken in this time. */
const OFFER_LIFE = sql`interval '3 seconds'`;

export interface Capacity {
  readonly total: number;
  readonly free: number;
}

export function getCapacity(database: Database): Promise<Capacity> {
  return one<Capacity>(database)`
    select total, total - (select count(*) from slices s where ${PLACED}) as free
    from (select coalesce(sum(capacity), 0) as total from workers where ${PRESENT}) present`;
}

/** What one campaign, or the probes of one project, has had of the workers. */
export interface WorkerUse extends Columns<'slices', 'projectId' | 'campaignId'> {
  readonly maxWorkers: number | null;
  readonly placed: number;
  /** Slices that list, replay or probe, and wait for their place. */
  readonly held: number;
  readonly recentSeconds: number;
}

export function listWorkerUse(database: Database): Promise<WorkerUse[]> {
  return all<WorkerUse>(database)`
    select p.project_id, s.campaign_id, p.max_workers, count(*) filter (where ${PLACED}) as placed,
      count(*) filter (where s.state = 'waiting' and s.offered_at is null) as held,
      coalesce(sum(case when s.ended_at is null then s.granted_seconds
        else extract(epoch from s.ended_at - s.started_at) end), 0)::float8 as recent_seconds
    from project_states p cross join lateral (
      select * from slices where project_id = p.project_id and ended_at is null
      union all
      select * from slices where project_id = p.project_id and ended_at is not null and created_at > ${RECENT}) s
    where p.project_id in (
      select project_id from slices where ended_at is null union select project_id from campaigns where ended_at is null)
    group by p.project_id, s.campaign_id`;
}

/** Marks the oldest slices that wait for their place as offered, and returns their ids, oldest first. */
export function placeHeldSlices(
  database: Database,
  projectId: string,
  campaignId: string | null,
  count: number,
): Promise<string[]> {
  return values<string>(database)`
    with placed as (
      update slices set offered_at = now() where id = any(array(
        select id from slices
        where project_id = ${projectId} and campaign_id is not distinct from ${campaignId}
          and ended_at is null and state = 'waiting' and offered_at is null
        order by created_at limit ${count} for update skip locked))
      returning id, created_at)
    select id from placed order by created_at`;
}

/** The slices to put in the queue again. This is all that it takes to rebuild the queue. */
export function renewOffers(database: Database): Promise<string[]> {
  return values<string>(database)`
    update slices set offered_at = now() where id in (
      select id from slices where ended_at is null and state = 'waiting' and offered_at < now() - ${OFFER_LIFE}
      for update skip locked)
    returning id`;
}

/**
 * Stops one long search for a campaign that has not had a worker yet, so that a regression shows within seconds.
 * What it has found is kept, and its unused time goes back to its campaign.
 */
export async function makeRoomForNewCampaign(database: Database): Promise<void> {
  const victim = await first<Columns<'slices', 'id' | 'projectId'>>(database)`
    select s.id, s.project_id from slices s
    where s.ended_at is null and s.state = 'running' and s.purpose = 'search'
      and s.started_at < now() - interval '5 seconds'
      and s.started_at + make_interval(secs => s.granted_seconds) > now() + interval '10 seconds'
      and not exists (select from failures where shrinking_in = s.id)
      and exists (
        select from campaigns k join project_states p using (project_id)
        where k.ended_at is null and k.state = 'listing' and not k.paused
          and (p.max_workers is null or k.project_id = s.project_id)
          and not exists (select from slices own where campaign_id = k.id and (offered_at is not null or attempts > 0)))
    order by s.started_at desc limit 1`;
  if (victim !== undefined) {
    await withProjectLock(database, victim.projectId, (transaction) =>
      cancelSlice(transaction, victim.projectId, victim.id),
    );
  }
}

/** Forgets workers that ended without saying so. */
export async function forgetSilentWorkers(database: Database): Promise<void> {
  await run(database)`delete from workers where seen_at < now() - interval '1 hour'`;
}
