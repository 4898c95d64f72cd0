import { type CampaignControl, MAX_CAMPAIGN_SECONDS } from '@longcheck/protocol/api/campaigns';
import type { Columns, Database } from '../database.ts';
import { reviewPasses } from '../failures/verdicts.ts';
import { withProjectLock } from '../projects/lock.ts';
import { found, Refusal } from '../refusal.ts';
import { cancelSlices } from '../slices/finish.ts';
import { first, run } from '../statement.ts';

export type CampaignEnd =
  | { readonly state: 'finished' | 'failed' | 'cancelled'; readonly reason: string | null }
  | { readonly state: 'replaced'; readonly replacedBy: string };

/** Needs the project's lock. */
export async function endCampaign(
  transaction: Database,
  projectId: string,
  id: string,
  end: CampaignEnd,
): Promise<void> {
  await cancelSlices(transaction, projectId, id, { searchOnly: false });
  if (end.state !== 'finished') {
    await reviewPasses(transaction, id);
  }
  const [reason, replacedBy] = end.state === 'replaced' ? [null, end.replacedBy] : [end.reason, null];
  await run(transaction)`
    update campaigns set state = ${end.state}, reason = ${reason}, replaced_by = ${replacedBy},
      paused = false, ended_at = clock_timestamp()
    where project_id = ${projectId} and id = ${id} and ended_at is null`;
}

export function controlCampaign(
  database: Database,
  projectId: string,
  id: string,
  control: CampaignControl & { actor: string },
): Promise<void> {
  return withProjectLock(database, projectId, async (transaction) => {
    const row = await first<Columns<'campaigns', 'state'> & Record<'ended' | 'runnable', boolean>>(
      transaction,
    )`
      select k.state, k.ended_at is not null as ended, k.snapshot_id = c.snapshot_id and not c.detail_dropped as runnable
      from campaigns k join commits c on c.key = k.commit_key where k.project_id = ${projectId} and k.id = ${id}`;
    const { state, ended, runnable } = found(row, 'campaign');
    if (control.action === 'cancel') {
      await endCampaign(transaction, projectId, id, {
        state: 'cancelled',
        reason: `Cancelled by ${control.actor}.`,
      });
    } else if (control.action === 'extend' && (!ended || (state === 'finished' && runnable))) {
      await extend(transaction, projectId, id, control.seconds);
    } else if (ended) {
      throw new Refusal('conflict', `This campaign has ended (${state}). Upload again to start another.`);
    } else {
      const paused = control.action === 'pause';
      await run(transaction)`
    update campaigns set paused = ${paused} where project_id = ${projectId} and id = ${id}`;
      if (paused) {
        await cancelSlices(transaction, projectId, id, { searchOnly: true });
      }
    }
  });
}

async function extend(
  transaction: Database,
  projectId: string,
  id: string,
  seconds: number | null,
): Promise<void> {
  await run(transaction)`
    update campaigns set ended_at = null, finishing_at = null, reason = null,
      state = case when state = 'listing' then state else 'searching' end,
      budget_seconds = case when budget_seconds + ${seconds}::float8 is not null
        then least(greatest(budget_seconds, granted_seconds) + ${seconds}::float8, ${MAX_CAMPAIGN_SECONDS}) end
    where project_id = ${projectId} and id = ${id}`;
}
