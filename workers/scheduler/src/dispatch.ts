import { createHash } from 'node:crypto';
import { type ActiveCampaign, listActiveCampaigns } from '@longcheck/store/campaigns/active';
import { withProjectLock } from '@longcheck/store/projects/lock';
import {
  getCapacity,
  listUsage,
  makeRoomForNewCampaign,
  placeHeldSlice,
  renewOffers,
} from '@longcheck/store/slices/dispatch';
import { addSearchSlice, listContenders } from '@longcheck/store/slices/search';
import { type Context, forEachProject } from './context.ts';
import { chooseClaimant, type Claimant, listClaimants } from './sharing/fairness.ts';
import { planSlice } from './sharing/plan.ts';
import { sum } from './sharing/weights.ts';

/**
 * Gives each free worker a slice. The queue is kept no longer than that, so every choice is made with the latest
 * results, and new work never waits behind a backlog.
 */
export async function dispatch(context: Context): Promise<void> {
  const { database, queue } = context;
  const campaigns = await listActiveCampaigns(database);
  let capacity = await getCapacity(database);
  if (capacity.free === 0 && campaigns.some(({ state }) => state === 'listing')) {
    await makeRoomForNewCampaign(database);
    capacity = await getCapacity(database);
  }
  const claimants = capacity.free > 0 ? listClaimants(await listUsage(database), campaigns) : [];
  let { free } = capacity;
  for (
    let next = chooseClaimant(claimants);
    next !== undefined && free > 0;
    next = chooseClaimant(claimants)
  ) {
    const placedBefore = next.placed;
    await forEachProject(context, [next], (claimant) => serve(context, claimant, capacity.total));
    if (next.placed > placedBefore) {
      free--;
    } else {
      // It has nothing to run just now.
      next.searches &&= next.held > 0;
      next.held = 0;
    }
  }
  const again = await renewOffers(database);
  if (again.length > 0) {
    await queue.offer(again);
  }
}

async function serve(context: Context, claimant: Claimant, workers: number): Promise<void> {
  const id =
    claimant.held > 0
      ? await placeHeldSlice(context.database, claimant.projectId, claimant.campaignId)
      : await addSearch(context, claimant, Math.min(workers, claimant.maxWorkers ?? Infinity));
  if (id !== undefined) {
    claimant.held = Math.max(0, claimant.held - 1);
    claimant.placed++;
    await context.queue.offer([id]);
  }
}

function addSearch({ database }: Context, claimant: Claimant, workers: number): Promise<string | undefined> {
  return withProjectLock(database, claimant.projectId, async (transaction) => {
    // Another scheduler may have been here first.
    const [campaign] = await listActiveCampaigns(transaction, claimant.campaignId ?? '');
    if (campaign?.state !== 'searching' || campaign.paused || campaign.liveSlices >= workers) {
      return undefined;
    }
    const plan = planSlice(await listContenders(transaction, campaign), campaign, workers);
    claimant.recentSeconds += sum(plan?.assignments.map(({ seconds }) => seconds) ?? []);
    return plan && addSearchSlice(transaction, campaign, plan, nextSeed(campaign));
  });
}

function nextSeed({ seed, sliceCount }: ActiveCampaign): number {
  return createHash('sha256').update(`${seed} ${sliceCount}`).digest().readInt32BE() >>> 1;
}
