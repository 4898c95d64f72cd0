import { createHash, randomInt } from 'node:crypto';
import type { StartCampaign } from '@longcheck/protocol/api/campaigns';
import { registerUpload } from '../commits/register.ts';
import type { Columns, Database } from '../database.ts';
import { withProjectLock } from '../projects/lock.ts';
import { Refusal } from '../refusal.ts';
import { first, json, run, value, values } from '../statement.ts';
import { endCampaign } from './control.ts';

/** One for each branch that a large team has open. */
export const MAX_ACTIVE_CAMPAIGNS = 200;

/** Returns the campaign's id. A request that was seen before starts nothing, and gets the same id. */
export function startCampaign(
  database: Database,
  projectId: string,
  request: StartCampaign,
): Promise<string> {
  const key = request.key ?? createHash('sha256').update(JSON.stringify(request)).digest('hex');
  return withProjectLock(database, projectId, async (transaction) => {
    const earlier = await first<Columns<'campaigns', 'id'>>(transaction)`
      select id from campaigns where project_id = ${projectId} and request_key = ${key}`;
    if (earlier !== undefined) {
      return earlier.id;
    }
    await requireSnapshot(transaction, projectId, request.snapshot);
    const commitKey = await registerUpload(transaction, projectId, request);
    const files = [...new Set(request.files)].toSorted();
    const id = await value<string>(transaction)`
      insert into campaigns (
        project_id, request_key, commit_key, snapshot_id, branch, base, files, settings, seed, sharing, budget_seconds)
      values (${projectId}, ${key}, ${commitKey}, ${request.snapshot}, ${request.commit.branch}, ${json(request.base)},
        ${files}, ${json(request.settings)}, ${request.seed ?? randomInt(2 ** 31)}, ${request.sharing},
        ${request.seconds})
      returning id`;
    await run(transaction)`
      insert into slices (project_id, campaign_id, commit_key, snapshot_id, purpose, file)
      select ${projectId}, ${id}, ${commitKey}, ${request.snapshot}, 'list', unnest(${files}::text[])`;
    for (const older of await findReplaced(transaction, projectId, id)) {
      await endCampaign(transaction, projectId, older, { state: 'replaced', replacedBy: id });
    }
    await requireRoom(transaction, projectId);
    return id;
  });
}

async function requireSnapshot(transaction: Database, projectId: string, id: string): Promise<void> {
  if (!(await first(transaction)`select from snapshots where project_id = ${projectId} and id = ${id}`)) {
    throw new Refusal(
      'not-found',
      'This project has no such snapshot. Upload it before starting a campaign.',
    );
  }
}

async function requireRoom(transaction: Database, projectId: string): Promise<void> {
  const active = await value<number>(transaction)`
    select count(*) from campaigns where project_id = ${projectId} and ended_at is null`;
  if (active > MAX_ACTIVE_CAMPAIGNS) {
    const message = `A project can have ${MAX_ACTIVE_CAMPAIGNS} campaigns at once. Cancel one, or wait for one to end.`;
    throw new Refusal('limit', message);
  }
}

/**
 * A campaign replaces those on its branch, but not: one on a later commit, as uploads can arrive out of order;
 * one on a commit, if it is itself somebody's uncommitted work; one on other files of the same commit, as CI may
 * run those side by side; or one that is already finishing.
 */
function findReplaced(transaction: Database, projectId: string, id: string): Promise<string[]> {
  return values<string>(transaction)`
    select old.id from campaigns new
    join commits new_commit on new_commit.key = new.commit_key
    join campaigns old on old.project_id = new.project_id and old.id <> new.id and old.ended_at is null
    join commits old_commit on old_commit.key = old.commit_key
    where new.project_id = ${projectId} and new.id = ${id} and old.state <> 'finishing'
      and old.branch is not distinct from new.branch and (new.branch is not null or old.budget_seconds is null)
      and (old_commit.dirty or not new_commit.dirty or new_commit.base_sha is not null)
      and (old.commit_key <> new.commit_key or old.files <@ new.files)
      and (old_commit.sha = new_commit.sha or not exists (
        with recursive earlier(sha) as (
          select old_commit.sha union
          select unnest(parents) from earlier join ancestors a on a.project_id = ${projectId} and a.sha = earlier.sha)
        select from earlier where sha = new_commit.sha))`;
}
