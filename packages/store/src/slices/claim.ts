import { sql } from 'kysely';
import type { Example } from '@longcheck/protocol/example';
import { OVERRUNS } from '@longcheck/protocol/session/overruns';
import type { Assignment, SliceJob } from '@longcheck/protocol/slice';
import type { SuiteSettings } from '@longcheck/protocol/suite-settings';
import { type Database, inTransaction } from '../database.ts';
import { FAILING } from '../failures/verdicts.ts';
import { loadCorpora } from '../properties/corpus.ts';
import { all, first } from '../statement.ts';
import { type Lease, NEW_LEASE_END } from './lease.ts';
import type { SliceRow } from './row.ts';

/** A fix must pass this often. */
const REPLAY_ATTEMPTS = 3;
/** Where a failure is not known to reproduce. One that shows in a fifth of its runs is missed once in 87. */
const FLAKY_REPLAY_ATTEMPTS = 20;

export interface ClaimedSlice extends Lease {
  readonly snapshotId: string;
  readonly job: SliceJob;
}

type ClaimedRow = Lease &
  Pick<SliceRow, 'purpose' | 'file' | 'seed' | 'snapshotId' | 'commitKey'> & { settings: SuiteSettings };

/** Gives a waiting slice to one worker. Undefined where another has it, or it is no longer wanted. */
export function claimSlice(
  database: Database,
  id: string,
  workerId: string,
): Promise<ClaimedSlice | undefined> {
  return inTransaction(database, async (transaction) => {
    const slice = await first<ClaimedRow>(transaction)`
      update slices s set state = 'running', attempts = attempts + 1, worker_id = ${workerId},
        worker_name = (select name from workers where id = ${workerId}),
        started_at = clock_timestamp(), lease_ends_at = ${NEW_LEASE_END}, load_error = null
      where id = ${id} and state = 'waiting'
      returning id, project_id, attempts as attempt, purpose, file, seed, snapshot_id, commit_key, coalesce(
        (select settings from campaigns where id = s.campaign_id),
        (select settings from commits where key = s.commit_key)) as settings`;
    if (slice === undefined) {
      return undefined;
    }
    const { projectId, attempt, snapshotId } = slice;
    return { id, projectId, attempt, snapshotId, job: await buildJob(transaction, slice) };
  });
}

async function buildJob(transaction: Database, slice: ClaimedRow): Promise<SliceJob> {
  const { file, settings, seed } = slice;
  switch (slice.purpose) {
    case 'list':
      return { mode: 'list', file, settings };
    case 'search':
      return { mode: 'search', file, settings, seed, assignments: await loadAssignments(transaction, slice) };
    case 'replay':
    case 'probe':
      return { mode: 'replay', file, settings, ...(await loadReplays(transaction, slice)) };
  }
}

async function loadAssignments(transaction: Database, slice: ClaimedRow): Promise<Assignment[]> {
  // A known example silences larger ones, so it must be one that has been shrunk and that fails here.
  const rows = await all<Omit<Assignment, 'corpus'> & { lineage: string; unshrunk: Example[] }>(transaction)`
    select a.property_id, a.seconds, a.first, coalesce(cp.runs, 0) as earlier_runs, p.lineage, (
      select coalesce(json_agg(json_build_object('id', id, 'kind', symptom->'kind', 'signature', symptom->'signature',
        'example', example)::jsonb || case when cause is null then '{}' else jsonb_build_object('cause', cause) end), '[]')
      from (
        select distinct on (f.id) f.id, f.cause, e.symptom, e.example from failures f
        join verdicts v on (v.project_id, v.failure_id, v.commit_key) = (f.project_id, f.id, ${slice.commitKey})
        join campaign_failures cf on (cf.campaign_id, cf.failure_id) = (s.campaign_id, f.id)
        join failure_examples e on (e.project_id, e.failure_id) = (f.project_id, f.id)
        where (f.project_id, f.lineage) = (p.project_id, p.lineage) and ${FAILING} and e.shrunk
          and coalesce(v.runs->>e.tree_id in ('fails', 'flaky'), e.current)
        order by f.id, e.rank) best) as known, (
      select coalesce(json_agg(e.example), '[]') from failures f
      join campaign_failures cf on (cf.campaign_id, cf.failure_id) = (s.campaign_id, f.id)
      join failure_examples e on (e.project_id, e.failure_id) = (f.project_id, f.id)
      where (f.project_id, f.lineage) = (p.project_id, p.lineage) and f.shrinking_in is null
        and e.current and not e.shrunk) as unshrunk
    from slice_assignments a join slices s on s.id = a.slice_id
    join properties p on (p.project_id, p.id) = (s.project_id, a.property_id)
    left join campaign_properties cp on (cp.campaign_id, cp.id) = (s.campaign_id, a.property_id)
    where a.slice_id = ${slice.id} order by a.position`;
  const lineages = rows.map(({ lineage }) => lineage);
  const corpora = await loadCorpora(transaction, slice.projectId, lineages);
  // A failure whose slice ended before it was shrunk is met again at once, and shrunk then.
  return rows.map(({ lineage, unshrunk, ...assignment }) => ({
    ...assignment,
    corpus: [...unshrunk, ...(corpora.get(lineage) ?? [])],
  }));
}

type Replays = Pick<Extract<SliceJob, { mode: 'replay' }>, 'attempts' | 'examples'>;

async function loadReplays(transaction: Database, slice: ClaimedRow): Promise<Replays> {
  const examples = sql`
    select tree_id, example, false as screen from failure_examples where (project_id, failure_id) = (f.project_id, f.id) union all
    select tree_id, finding->'example', stage = 'variant' and commit_key <> ${slice.commitKey}
    from waiting_examples where (project_id, failure_id) = (f.project_id, f.id)`;
  // One statement, so that the slice's targets name exactly the examples that it is given.
  const rows = await all<Replays['examples'][number] & { doubtful: boolean }>(transaction)`
    with noted as (
      update slice_targets t set generation = f.generation, tree_ids = array(select tree_id from (${examples}) e)
      from failures f where t.slice_id = ${slice.id} and f.project_id = ${slice.projectId} and f.id = t.failure_id)
    select distinct on (t.property_id, e.tree_id) t.property_id, e.example, e.screen,
      not f.reproducible and f.state = 'open' and f.kind <> all(${OVERRUNS}) as doubtful
    from slice_targets t
    join failures f on f.project_id = ${slice.projectId} and f.id = t.failure_id
    cross join lateral (${examples}) e
    where t.slice_id = ${slice.id} order by t.property_id, e.tree_id, e.screen, doubtful desc`;
  return {
    attempts: rows.some(({ doubtful }) => doubtful) ? FLAKY_REPLAY_ATTEMPTS : REPLAY_ATTEMPTS,
    examples: rows.map(({ propertyId, example, screen }) => ({ propertyId, example, screen })),
  };
}
