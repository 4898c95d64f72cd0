import { sql } from 'kysely';
import { addProblem } from '../campaigns/problems.ts';
import { refreshCoverageTotals } from '../coverage/record.ts';
import type { Columns, Database, Rows } from '../database.ts';
import { recordReplay } from '../failures/replay-results.ts';
import { requestReview } from '../failures/verdicts.ts';
import { withProjectLock } from '../projects/lock.ts';
import { all, first, run, values } from '../statement.ts';
import type { Lease } from './lease.ts';
import { creditSearch } from './report.ts';
import { findSlice, type SliceRow } from './row.ts';

export type SliceEnd =
  | { readonly type: 'done' }
  /** The worker is stopping, which is not the slice's fault. */
  | { readonly type: 'released' }
  /** It may go better another time. */
  | { readonly type: 'died'; readonly reason: string }
  /** It cannot go better. */
  | { readonly type: 'refused'; readonly reason: string };

/** A slice is set aside when it has died three times, or lost its worker six times, which is less often its fault. */
const MAX_STRIKES = 6;
const STRIKES = { released: 0, lost: 1, died: 2, refused: MAX_STRIKES };
/** A property that so many slices in a row did not reach is set aside. */
const MAX_MISSED_TURNS = 3;
const MAX_REASON_CHARACTERS = 4096;

export function finishSlice(database: Database, lease: Lease, end: SliceEnd): Promise<void> {
  return withHeldSlice(database, lease, (transaction, slice) =>
    end.type === 'done'
      ? closeSlice(transaction, slice, 'done', slice.loadError)
      : retry(transaction, slice, STRIKES[end.type], end.type === 'released' ? null : end.reason),
  );
}

/** Takes back the slices of workers that have gone silent. */
export async function reclaimLostSlices(database: Database): Promise<void> {
  const expired = sql`ended_at is null and state = 'running' and lease_ends_at < now()`;
  const leases = await all<Lease>(database)`
    select id, project_id, attempts as attempt from slices where ${expired}`;
  for (const lease of leases) {
    await withHeldSlice(database, lease, async (transaction, slice) => {
      if (await first(transaction)`select from slices where id = ${slice.id} and ${expired} for update`) {
        await retry(transaction, slice, STRIKES.lost, 'Its worker stopped answering.');
      }
    });
  }
}

/** Their workers stop when they next renew. Needs the project's lock. */
export async function cancelSlices(
  transaction: Database,
  projectId: string,
  campaignId: string,
  { searchOnly }: { searchOnly: boolean },
): Promise<void> {
  const live = await values<string>(transaction)`
    select id from slices
    where project_id = ${projectId} and campaign_id = ${campaignId} and ended_at is null
      and (purpose = 'search' or not ${searchOnly})
    for update`;
  for (const id of live) {
    await cancelSlice(transaction, projectId, id);
  }
}

export async function cancelSlice(transaction: Database, projectId: string, id: string): Promise<void> {
  const slice = await findSlice(transaction, projectId, id);
  if (slice?.state === 'waiting' || slice?.state === 'running') {
    await closeSlice(transaction, slice, 'cancelled', null);
  }
}

function withHeldSlice(
  database: Database,
  lease: Lease,
  work: (transaction: Database, slice: SliceRow) => Promise<void>,
): Promise<void> {
  return withProjectLock(database, lease.projectId, async (transaction) => {
    const slice = await findSlice(transaction, lease.projectId, lease.id);
    if (slice?.state === 'running' && slice.attempts === lease.attempt) {
      await work(transaction, slice);
    }
  });
}

async function retry(
  transaction: Database,
  slice: SliceRow,
  strikes: number,
  why: string | null,
): Promise<void> {
  const reason = why?.slice(0, MAX_REASON_CHARACTERS) ?? null;
  const left = await first(transaction)`select from slice_assignments where slice_id = ${slice.id}`;
  if (slice.purpose === 'search' && left === undefined) {
    // Every property has reported. Failures that were still being shrunk are confirmed by a probe.
    await closeSlice(transaction, slice, 'done', reason);
  } else if (slice.strikes + strikes < MAX_STRIKES) {
    await run(transaction)`
      update slices set state = 'waiting', strikes = strikes + ${strikes}, error = coalesce(${reason}, error),
        worker_id = null, offered_at = null, lease_ends_at = null
      where id = ${slice.id}`;
    await run(transaction)`
      update slice_assignments set progress_runs = 0, progress_seconds = 0 where slice_id = ${slice.id}`;
  } else {
    const message =
      strikes === STRIKES.refused ? reason : `Set aside after ${slice.attempts} attempts. ${reason}`;
    await closeSlice(transaction, slice, 'failed', message);
  }
}

type EndState = 'done' | 'failed' | 'cancelled';

async function closeSlice(
  transaction: Database,
  slice: SliceRow,
  state: EndState,
  error: string | null,
): Promise<void> {
  await run(transaction)`
    update slices set state = ${state}, error = ${error}, ended_at = clock_timestamp(), lease_ends_at = null, met = '{}'
    where id = ${slice.id}`;
  if (slice.purpose === 'search') {
    await settleAssignments(transaction, slice, state, error);
    await refreshCoverageTotals(transaction, slice.commitKey);
  } else if (state === 'failed') {
    await addProblem(transaction, slice, { kind: 'set-aside', message: error ?? '' });
  }
  if ((slice.purpose === 'replay' || slice.purpose === 'probe') && state !== 'cancelled') {
    await recordReplay(transaction, slice, state === 'done');
  }
  const targets = await values<string>(transaction)`
    delete from slice_targets where slice_id = ${slice.id} returning failure_id`;
  if (state === 'cancelled' && targets.length > 0) {
    // A bisection may have been counting on this replay.
    await requestReview(transaction, slice.projectId, targets);
  }
  await run(transaction)`delete from slice_verdicts where slice_id = ${slice.id}`;
  await run(transaction)`
    update failures set shrinking_in = null, needs_review = true
    where project_id = ${slice.projectId} and shrinking_in = ${slice.id}`;
}

type UnreportedAssignment = Omit<Rows['sliceAssignments'], 'sliceId' | 'position'> &
  Columns<'properties', 'name'> &
  Columns<'campaignProperties', 'missedTurns'>;

/** Credits the properties that made no report with the progress that they showed, and refunds the rest. */
async function settleAssignments(
  transaction: Database,
  slice: SliceRow,
  state: EndState,
  error: string | null,
): Promise<void> {
  const unreported = await all<UnreportedAssignment>(transaction)`
    with unreported as (delete from slice_assignments where slice_id = ${slice.id} returning *)
    select property_id, a.seconds, first, progress_runs, progress_seconds, p.name, cp.missed_turns
    from unreported a
    join campaign_properties cp on (cp.campaign_id, cp.id) = (${slice.campaignId}, a.property_id)
    join properties p on (p.project_id, p.id) = (cp.project_id, cp.id)
    order by a.position`;
  // Where one property was under way when its slice died for good, the others are not to blame.
  const culprit =
    state === 'failed' ? unreported.findLast(({ progressRuns }) => progressRuns > 0) : undefined;
  for (const assignment of unreported) {
    const { progressRuns: runs, progressSeconds: seconds } = assignment;
    const missedTurns = assignment.missedTurns + Number(state === 'done');
    const isSetAside =
      state === 'failed' ? assignment === (culprit ?? assignment) : missedTurns >= MAX_MISSED_TURNS;
    await run(transaction)`
      update campaign_properties set runs = runs + ${runs}, seconds = seconds + ${seconds},
        missed_turns = ${missedTurns}, turns = case when ${assignment.first} then 0 else turns end,
        state = case when ${isSetAside} then 'set-aside' else state end
      where campaign_id = ${slice.campaignId} and id = ${assignment.propertyId}`;
    await creditSearch(transaction, slice, { runs, seconds, refund: assignment.seconds - seconds });
    if (isSetAside) {
      const message = error ?? `The test did not reach this property in ${MAX_MISSED_TURNS} slices in a row.`;
      await addProblem(transaction, slice, { kind: 'set-aside', name: assignment.name, message });
    }
  }
}
