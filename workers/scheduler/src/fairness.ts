import { hasTimeLeft } from '@longcheck/budget/budget';
import { sum } from '@longcheck/protocol/sum';
import type { ActiveCampaign } from '@longcheck/store/campaigns/active';
import type { WorkerUse } from '@longcheck/store/slices/dispatch';

/** A campaign, or the probes of a project, with what it has had of the workers and whether it wants more. */
export interface Claimant {
  readonly projectId: string;
  readonly campaignId: string | null;
  readonly maxWorkers: number | null;
  placed: number;
  held: number;
  recentSeconds: number;
  searches: boolean;
}

/** Every property gets one turn, however small the budget. */
export function wantsTime(campaign: ActiveCampaign): boolean {
  return campaign.hasUnsearchedProperty || (campaign.hasActiveProperty && hasTimeLeft(campaign));
}

export function listClaimants(usage: readonly WorkerUse[], campaigns: readonly ActiveCampaign[]): Claimant[] {
  const byId = new Map(campaigns.map((campaign) => [campaign.id, campaign]));
  const claimants = usage.map((used) => {
    const campaign = byId.get(used.campaignId ?? '');
    const searches = campaign?.state === 'searching' && !campaign.paused && wantsTime(campaign);
    return { ...used, held: campaign?.paused ? 0 : used.held, searches };
  });
  // A campaign that was paused for long has no recent slices.
  for (const campaign of campaigns.filter(({ id }) => !usage.some(({ campaignId }) => campaignId === id))) {
    const { id: campaignId, projectId, maxWorkers } = campaign;
    const searches = campaign.state === 'searching' && !campaign.paused && wantsTime(campaign);
    claimants.push({ projectId, campaignId, maxWorkers, placed: 0, held: 0, recentSeconds: 0, searches });
  }
  return claimants;
}

/**
 * Who gets the next worker: the project that has fewest now, and then the one that has had least lately. Within
 * it, slices that list, replay or probe come first, because they are short and somebody is waiting for them.
 */
export function chooseClaimant(claimants: readonly Claimant[]): Claimant | undefined {
  const ranked = claimants
    .filter(({ held, searches }) => held > 0 || searches)
    .map((claimant) => {
      const project = claimants.filter(({ projectId }) => projectId === claimant.projectId);
      const placed = sum(project.map((member) => member.placed));
      return { claimant, placed, recentSeconds: sum(project.map((member) => member.recentSeconds)) };
    })
    .filter(({ claimant, placed }) => placed < (claimant.maxWorkers ?? Infinity))
    .toSorted(
      (a, b) =>
        compareUse(a, b) ||
        Number(b.claimant.held > 0) - Number(a.claimant.held > 0) ||
        compareUse(a.claimant, b.claimant),
    );
  return ranked[0]?.claimant;
}

/** How many of the next `count` workers each claimant gets, if it has a slice for all of them. */
export function shareWorkers(claimants: readonly Claimant[], count: number): Map<Claimant, number> {
  const originals = new Map(claimants.map((claimant) => [{ ...claimant }, claimant]));
  const shares = new Map<Claimant, number>();
  for (let given = 0; given < count; given++) {
    const next = chooseClaimant([...originals.keys()]);
    const claimant = next && originals.get(next);
    if (next === undefined || claimant === undefined) {
      break;
    }
    next.placed++;
    next.held = Math.max(0, next.held - 1);
    shares.set(claimant, (shares.get(claimant) ?? 0) + 1);
  }
  return shares;
}

type Use = Pick<Claimant, 'placed' | 'recentSeconds'>;

function compareUse(left: Use, right: Use): number {
  return left.placed - right.placed || left.recentSeconds - right.recentSeconds;
}
