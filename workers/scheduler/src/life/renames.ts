import type { CommitHistory } from '@longcheck/judge/history';
import { findRenames, neighboursOf } from '@longcheck/judge/renames';
import type { ActiveCampaign } from '@longcheck/store/campaigns/active';
import type { Database } from '@longcheck/store/database';
import { adoptNames, followRename } from '@longcheck/store/properties/lineages';
import {
  addRenameTrials,
  listAppeared,
  listVanished,
  separateCopies,
} from '@longcheck/store/properties/renames';

/** False where examples must be replayed first. It is then called again. */
export async function followRenames(
  transaction: Database,
  campaign: ActiveCampaign,
  history: CommitHistory,
): Promise<boolean> {
  await separateCopies(transaction, campaign);
  const commit = history.byKey(campaign.commitKey);
  if (commit !== undefined && commit === history.head(history.defaultBranch)) {
    await adoptNames(transaction, campaign);
  }
  const neighbours = commit === undefined ? [] : neighboursOf(commit, history).map(({ key }) => key);
  const vanished = await listVanished(transaction, campaign, neighbours);
  if (vanished.length === 0) {
    return true;
  }
  const lastSeenOn = new Set(vanished.flatMap(({ listedOn }) => neighbours[Math.min(...listedOn)] ?? []));
  const appeared = await listAppeared(transaction, campaign, neighbours, [...lastSeenOn]);
  const { followed, trials } = findRenames(vanished, appeared);
  for (const [propertyId, lineage] of followed) {
    await followRename(transaction, campaign, propertyId, lineage);
  }
  if (trials.length > 0) {
    await addRenameTrials(transaction, campaign, trials);
  }
  return trials.length === 0;
}
