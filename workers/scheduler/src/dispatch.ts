import { createHash } from 'node:crypto';
import { Planner } from '@longcheck/budget/planner';
import { secondsOf } from '@longcheck/budget/shares';
import { type ActiveCampaign, listActiveCampaigns } from '@longcheck/store/campaigns/active';
import { withProjectLock } from '@longcheck/store/projects/lock';
import {
  getCapacity,
  listWorkerUse,
  makeRoomForNewCampaign,
  placeHeldSlices,
  renewOffers,
} from '@longcheck/store/slices/dispatch';
import { addSearchSlice, listContenders } from '@longcheck/store/slices/search';
import { type SchedulerContext, forEachProject } from './context.ts';
import { type Claimant, listClaimants, shareWorkers } from './fairness.ts';

/** Keeps a project's lock short, and lets the first workers start while the others' slices are planned. */
const WORKERS_AT_ONCE = 32;

/**
 * Gives each free worker a slice. The queue is kept no longer than that, so every choice is made with the latest
 * results, and new work never waits behind a backlog.
 */
export async function dispatch(
  context: SchedulerContext,
  campaigns: readonly ActiveCampaign[],
): Promise<void> {
  const { database, queue } = context;
  let capacity = await getCapacity(database);
  if (capacity.free === 0 && campaigns.some(({ state }) => state === 'listing')) {
    await makeRoomForNewCampaign(database);
    capacity = await getCapacity(database);
  }
  const claimants = capacity.free > 0 ? listClaimants(await listWorkerUse(database), campaigns) : [];
  for (let { free } = capacity; free > 0;) {
    const shares = shareWorkers(claimants, Math.min(free, WORKERS_AT_ONCE));
    if (shares.size === 0) {
      break;
    }
    for (const [claimant, wanted] of shares) {
      free -= await serve(context, claimant, wanted, capacity.total);
    }
  }
  const again = await renewOffers(database);
  if (again.length > 0) {
    await queue.offer(again);
  }
}

/** Offers up to `wanted` slices, and returns how many. A claimant that falls short is asked no more this round. */
async function serve(
  context: SchedulerContext,
  claimant: Claimant,
  wanted: number,
  capacity: number,
): Promise<number> {
  const isHeld = claimant.held > 0;
  const count = isHeld ? Math.min(wanted, claimant.held) : wanted;
  let ids: string[] = [];
  await forEachProject(context, [claimant], async ({ projectId, campaignId, maxWorkers }) => {
    ids = isHeld
      ? await placeHeldSlices(context.database, projectId, campaignId, count)
      : await addSearches(context, claimant, count, Math.min(capacity, maxWorkers ?? Infinity));
    if (ids.length > 0) {
      await context.queue.offer(ids);
    }
  });
  claimant.placed += ids.length;
  claimant.held = isHeld && ids.length === count ? claimant.held - count : 0;
  claimant.searches &&= isHeld || ids.length === count;
  return ids.length;
}

/** All under one lock: the scheduler waits for it behind every worker that has a result to record. */
function addSearches(
  { database }: SchedulerContext,
  claimant: Claimant,
  count: number,
  workers: number,
): Promise<string[]> {
  return withProjectLock(database, claimant.projectId, async (transaction) => {
    // Another scheduler may have been here first.
    const [campaign] = await listActiveCampaigns(transaction, claimant.campaignId ?? '');
    if (campaign?.state !== 'searching' || campaign.paused || campaign.liveSlices >= workers) {
      return [];
    }
    const contenders = await listContenders(transaction, campaign);
    const planner = new Planner(contenders, campaign, { workers, hasFirstRound: true });
    const ids: string[] = [];
    while (ids.length < Math.min(count, workers - campaign.liveSlices)) {
      const plan = planner.next();
      if (plan === undefined) {
        break;
      }
      claimant.recentSeconds += secondsOf(plan.assignments);
      const seed = seedOf(campaign, campaign.sliceCount + ids.length);
      ids.push(await addSearchSlice(transaction, campaign, plan, seed));
    }
    return ids;
  });
}

function seedOf({ seed }: ActiveCampaign, sliceNumber: number): number {
  return createHash('sha256').update(`${seed} ${sliceNumber}`).digest().readInt32BE() >>> 1;
}
