import { sql } from 'kysely';
import type { PropertyResult } from '@longcheck/protocol/api/properties';
import type { SearchReport } from '@longcheck/protocol/search-report';
import { recordReach } from '../coverage/record.ts';
import type { Columns, Database } from '../database.ts';
import { reviewPasses } from '../failures/verdicts.ts';
import { partLock } from '../projects/lock.ts';
import { pruneCorpus } from '../properties/corpus.ts';
import { addProgress, type SearchHistory } from '../properties/estimate.ts';
import type { KnownProperty } from '../properties/register.ts';
import { addReport, NO_STATISTICS } from '../properties/statistics.ts';
import { first, json, one, run } from '../statement.ts';
import type { SliceRow } from './row.ts';

/** One run of a slow property can overshoot its time by this much; a suite that claims more is lying. */
const MAX_OVERSHOOT_SECONDS = 600;

/** Credits a report to its property, once. Needs the project's lock, shared or not, and its lineage's. */
export async function recordReport(
  transaction: Database,
  slice: SliceRow,
  property: KnownProperty,
  claimed: SearchReport,
): Promise<void> {
  const assignment = await first<Columns<'sliceAssignments', 'seconds' | 'first'>>(transaction)`
    delete from slice_assignments where slice_id = ${slice.id} and property_id = ${property.id} returning seconds, first`;
  if (assignment === undefined) {
    return;
  }
  const report = {
    ...claimed,
    seconds: Math.min(claimed.seconds, assignment.seconds + MAX_OVERSHOOT_SECONDS),
  };
  const own = sql`campaign_id = ${slice.campaignId} and id = ${property.id}`;
  const before = await one<SearchHistory & Columns<'campaignProperties', 'statistics'>>(transaction)`
    select runs, seconds, recent_discoveries, recent_branches, statistics from campaign_properties where ${own}`;
  const progress = addProgress(before, report, before.statistics?.timeline.at(-1)?.branches);
  const state = stateAfter(report);
  await run(transaction)`
    update campaign_properties set runs = ${progress.runs}, seconds = ${progress.seconds},
      recent_discoveries = ${progress.recentDiscoveries}, recent_branches = ${progress.recentBranches},
      missed_turns = 0, warnings = ${json(report.warnings)},
      statistics = ${json(addReport(before.statistics ?? NO_STATISTICS, report))},
      state = case when state = 'active' then ${state} else state end
    where ${own}`;
  const reach = slice.isCommitSnapshot
    ? await recordReach(transaction, slice.commitKey, property.id, report, slice.campaignId)
    : undefined;
  if (reach !== undefined) {
    await run(transaction)`
      update campaign_properties set reaches_change = ${reach.reachesChange},
        covered_lines = ${reach.coveredLines}, baseline_lines = ${reach.baselineLines},
        covered_branches = ${reach.coveredBranches}, baseline_branches = ${reach.baselineBranches}
      where ${own}`;
  }
  if (assignment.first) {
    await run(transaction)`select ${partLock('failures', slice.projectId)}`;
    await reviewPasses(transaction, slice.campaignId, property.lineage);
  }
  await pruneCorpus(transaction, { ...slice, lineage: property.lineage }, report.redundant);
  // A property that will be searched again pays for all its time, or one that ends early would never use it up.
  const cost = state === 'active' ? Math.max(report.seconds, assignment.seconds) : report.seconds;
  await creditSearch(transaction, slice, { ...report, refund: assignment.seconds - cost });
}

function stateAfter({ stoppedBy }: SearchReport): PropertyResult['state'] {
  if (stoppedBy === 'exhausted') {
    return 'exhausted';
  }
  return stoppedBy === 'health' ? 'unhealthy' : 'active';
}

/** `refund` is granted time that goes back to the campaign's budget. */
export async function creditSearch(
  transaction: Database,
  slice: Pick<SliceRow, 'id' | 'campaignId'>,
  { runs, seconds, refund }: { runs: number; seconds: number; refund: number },
): Promise<void> {
  await run(transaction)`
    with slice as (update slices set searched_seconds = searched_seconds + ${seconds} where id = ${slice.id})
    update campaigns set runs = runs + ${runs}, searched_seconds = searched_seconds + ${seconds},
      granted_seconds = granted_seconds - ${refund}
    where id = ${slice.campaignId}`;
}
