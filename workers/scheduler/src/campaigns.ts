import {
  type ActiveCampaign,
  findOutstanding,
  listActiveCampaigns,
  listUntriedOnBase,
  markFinishing,
  markSearching,
  type Tally,
  tallyCampaign,
} from '@longcheck/store/campaigns/active';
import {
  addReplaySlices,
  guessReachOfChange,
  recordMissingProperties,
} from '@longcheck/store/campaigns/begin';
import { type CampaignEnd, endCampaign } from '@longcheck/store/campaigns/control';
import type { Database } from '@longcheck/store/database';
import { withProjectLock } from '@longcheck/store/projects/lock';
import { followRenames } from '@longcheck/store/properties/renames';
import { requestProbes } from '@longcheck/store/slices/probes';
import { type Context, forEachProject } from './context.ts';
import type { Commit, History } from './life/history.ts';
import { wantsTime } from './sharing/plan.ts';

/** How long a campaign waits for bisection, so that its report can name first bad commits. It goes on afterwards. */
const BISECTION_WAIT_SECONDS = 20;

/** Moves each campaign on, from listing to searching to finishing to its end. */
export async function advanceCampaigns(context: Context): Promise<void> {
  const due = (await listActiveCampaigns(context.database)).filter(isDue);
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
}

function isDue(campaign: ActiveCampaign): boolean {
  return (
    !campaign.paused && campaign.liveSlices === 0 && (campaign.state !== 'searching' || !wantsTime(campaign))
  );
}

type Step = (transaction: Database, campaign: ActiveCampaign, history: History) => Promise<void>;

const STEPS: Record<ActiveCampaign['state'], Step> = {
  async listing(transaction, campaign, history) {
    const base = chooseBase(campaign, history);
    await followRenames(transaction, campaign);
    await recordMissingProperties(transaction, campaign);
    await addReplaySlices(transaction, campaign);
    await guessReachOfChange(transaction, campaign, base?.key ?? null);
    await markSearching(transaction, campaign, base?.key ?? null);
  },

  async searching(transaction, campaign, history) {
    const base = chooseBase(campaign, history);
    await markFinishing(transaction, campaign, base?.key ?? null);
    await tryOnBase(transaction, { ...campaign, baseKey: base?.key ?? null });
  },

  async finishing(transaction, campaign) {
    // A probe that was under way may have tried examples that have since been superseded.
    await tryOnBase(transaction, campaign);
    const { reviews, baseProbes, otherProbes } = await findOutstanding(transaction, campaign);
    const isPatient = campaign.finishingSeconds < BISECTION_WAIT_SECONDS;
    if (!baseProbes && !(isPatient && (reviews || otherProbes))) {
      const end = describeEnd(campaign, await tallyCampaign(transaction, campaign));
      await endCampaign(transaction, campaign.projectId, campaign.id, end);
    }
  },
};

async function tryOnBase(transaction: Database, campaign: ActiveCampaign): Promise<void> {
  const untried = await listUntriedOnBase(transaction, campaign);
  if (campaign.baseKey !== null && untried.length > 0) {
    await requestProbes(transaction, campaign.projectId, campaign.baseKey, untried);
  }
}

/** The commit whose failures are not this campaign's fault. */
function chooseBase(
  { commitKey, base }: Pick<ActiveCampaign, 'commitKey' | 'base'>,
  history: History,
): Commit | undefined {
  const commit = history.byKey(commitKey);
  if (commit === undefined) {
    return undefined;
  }
  const isOther = (other: Commit | undefined): boolean => other !== undefined && other !== commit;
  const branch = base?.branch ?? history.defaultBranch;
  // A branch is compared with where it forked. Its own earlier commits would excuse what it broke itself.
  const fork = history.nearest(commit.id, (other) => isOther(other) && other.branches.includes(branch));
  const candidates =
    base === null
      ? [fork, history.previous(commit)]
      : [base.sha === undefined ? undefined : history.nearest(base.sha, isOther), fork, history.head(branch)];
  return candidates.find(isOther);
}

function describeEnd({ hasActiveProperty }: ActiveCampaign, tally: Tally): CampaignEnd {
  if (tally.properties === 0) {
    const reason =
      tally.brokenFiles > 0
        ? `No properties were found, and ${tally.brokenFiles} of the test files could not be run. See their errors.`
        : 'No properties were found. Check that the uploaded test files call fc.assert.';
    return { state: 'failed', reason };
  }
  if (tally.searched === 0 && tally.failures === 0) {
    return {
      state: 'failed',
      reason: 'Every property was set aside before it could be searched. See the reasons.',
    };
  }
  if (hasActiveProperty) {
    return { state: 'finished', reason: null };
  }
  const reason =
    tally.exhausted === tally.properties
      ? 'Every input of every property was tried.'
      : 'No property is left that more time would help.';
  return { state: 'finished', reason };
}
