import { chooseBase } from '@longcheck/judge/blame';
import type { CommitHistory } from '@longcheck/judge/history';
import {
  type ActiveCampaign,
  findOutstanding,
  listActiveCampaigns,
  markFinishing,
  markSearching,
  type CampaignCounts,
  countCampaign,
} from '@longcheck/store/campaigns/active';
import {
  addReplaySlices,
  guessReachOfChange,
  recordMissingProperties,
} from '@longcheck/store/campaigns/begin';
import { type CampaignEnd, endCampaign } from '@longcheck/store/campaigns/control';
import { carryUnloadedFiles } from '@longcheck/store/coverage/unloaded';
import type { Database } from '@longcheck/store/database';
import { withProjectLock } from '@longcheck/store/projects/lock';
import { type SchedulerContext, forEachProject } from './context.ts';
import { wantsTime } from './fairness.ts';
import { followRenames } from './life/renames.ts';

/** How long a campaign waits for bisection, so that its report can name first bad commits. It goes on afterwards. */
const BISECTION_WAIT_SECONDS = 60;

/** Moves each campaign on, from listing to searching to finishing to its end. Returns those that are active then. */
export async function advanceCampaigns(context: SchedulerContext): Promise<ActiveCampaign[]> {
  const campaigns = await listActiveCampaigns(context.database);
  const due = campaigns.filter(isDue);
  await forEachProject(context, due, ({ id, projectId }) =>
    withProjectLock(context.database, projectId, async (transaction) => {
      // Another scheduler may have been here first.
      const [campaign] = await listActiveCampaigns(transaction, id);
      if (campaign !== undefined && isDue(campaign)) {
        await STEPS[campaign.state](
          transaction,
          campaign,
          await context.histories.get(transaction, projectId),
        );
      }
    }),
  );
  return due.length === 0 ? campaigns : listActiveCampaigns(context.database);
}

function isDue(campaign: ActiveCampaign): boolean {
  return (
    !campaign.paused && campaign.liveSlices === 0 && (campaign.state !== 'searching' || !wantsTime(campaign))
  );
}

type Step = (transaction: Database, campaign: ActiveCampaign, history: CommitHistory) => Promise<void>;

const STEPS: Record<ActiveCampaign['state'], Step> = {
  async listing(transaction, campaign, history) {
    if (!(await followRenames(transaction, campaign, history))) {
      return;
    }
    const baseKey = baseKeyOf(campaign, history);
    await recordMissingProperties(transaction, campaign);
    await addReplaySlices(transaction, campaign);
    await guessReachOfChange(transaction, campaign, baseKey);
    await markSearching(transaction, campaign, baseKey);
  },

  async searching(transaction, campaign, history) {
    await carryUnloadedFiles(transaction, campaign.projectId, campaign.commitKey);
    await markFinishing(transaction, campaign, baseKeyOf(campaign, history));
  },

  async finishing(transaction, campaign) {
    const { gate, work } = await findOutstanding(transaction, campaign);
    if (!work || (!gate && campaign.finishingSeconds >= BISECTION_WAIT_SECONDS)) {
      const end = describeEnd(campaign, await countCampaign(transaction, campaign));
      await endCampaign(transaction, campaign.projectId, campaign.id, end);
    }
  },
};

function baseKeyOf({ commitKey, base }: ActiveCampaign, history: CommitHistory): number | null {
  const commit = history.byKey(commitKey);
  return (commit && chooseBase(commit, base, history)?.key) ?? null;
}

function describeEnd({ hasActiveProperty }: ActiveCampaign, counts: CampaignCounts): CampaignEnd {
  if (counts.properties === 0) {
    const reason =
      counts.brokenFiles > 0
        ? `No properties were found, and ${counts.brokenFiles} of the test files could not be run. See their errors.`
        : 'No properties were found. Check that the uploaded test files call fc.assert.';
    return { state: 'failed', reason };
  }
  if (counts.searched === 0 && counts.failures === 0) {
    return {
      state: 'failed',
      reason: 'Every property was set aside before it could be searched. See the reasons.',
    };
  }
  if (hasActiveProperty) {
    return { state: 'finished', reason: null };
  }
  const reason =
    counts.exhausted === counts.properties
      ? 'Every input of every property was tried.'
      : 'No property is left that more time would help.';
  return { state: 'finished', reason };
}
