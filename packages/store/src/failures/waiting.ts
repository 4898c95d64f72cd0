import { sql } from 'kysely';
import { type Admission, kindOfExample, type WaitingExample } from '@longcheck/judge/admission';
import type { NamedBase } from '@longcheck/judge/blame';
import { findCandidates } from '@longcheck/judge/filing';
import type { Tried } from '@longcheck/judge/trials';
import { exampleId } from '@longcheck/protocol/ids';
import type { Database } from '../database.ts';
import { all, first, json, run } from '../statement.ts';
import { createFailure, fileUnder, type Sighting } from './filing.ts';
import { loadAlike, type StoredFailure } from './signatures.ts';
import { requestReview, verdictsOf } from './verdicts.ts';

/** Each is replayed on the base, so a campaign may try this many for a failure, and one more for each such time. */
const FIRST_VARIANTS = 16;
const SECONDS_FOR_VARIANT = 30;

/** Keeps an example until the judge has compared it with this failure. Needs the project's lock. */
export async function addWaiting(
  transaction: Database,
  sighting: Sighting,
  failureId: string,
): Promise<void> {
  const { projectId, finding, stage, slice } = sighting;
  if (stage === 'variant' && !(await allowVariant(transaction, slice?.campaignId ?? null, failureId))) {
    return;
  }
  await run(transaction)`
    insert into waiting_examples as known (
      project_id, failure_id, tree_id, property_id, finding, stage, commit_key, campaign_id, slice_id, seed)
    values (${projectId}, ${failureId}, ${exampleId(finding.example)}, ${sighting.property.id}, ${json(finding)}, ${stage},
      ${sighting.commitKey}, ${slice?.campaignId ?? null}, ${slice?.id ?? null}, ${slice?.seed ?? null})
    on conflict (project_id, failure_id, tree_id, coalesce(commit_key, 0)) do update set
      finding = excluded.finding, stage = excluded.stage, campaign_id = coalesce(excluded.campaign_id, known.campaign_id),
      slice_id = coalesce(excluded.slice_id, known.slice_id), seed = coalesce(excluded.seed, known.seed)
    where excluded.stage = 'final'`;
  if (stage === 'seen') {
    // Until it is shrunk, the failure must not be called fixed.
    await run(transaction)`
      update failures f set shrinking_in = s.id from slices s
      where s.id = ${slice?.id ?? null} and s.ended_at is null and f.project_id = ${projectId}
        and f.id = (select root_id from failures where project_id = ${projectId} and id = ${failureId})`;
  }
  await requestReview(transaction, projectId, [failureId]);
}

async function allowVariant(
  transaction: Database,
  campaignId: string | null,
  failureId: string,
): Promise<boolean> {
  const counted = await run(transaction)`
    update campaign_failures set variants = variants + 1 from campaigns k
    where k.id = ${campaignId} and (campaign_id, failure_id) = (k.id, ${failureId})
      and variants < ${FIRST_VARIANTS} + k.searched_seconds / ${SECONDS_FOR_VARIANT}`;
  return counted > 0;
}

/** A shrunk example takes the place of the one that its slice first saw. Needs the project's lock. */
export async function dropUnshrunk(
  transaction: Database,
  { projectId, property, finding, slice }: Sighting,
): Promise<void> {
  await run(transaction)`
    delete from waiting_examples where project_id = ${projectId} and slice_id = ${slice?.id ?? null} and stage = 'seen'
      and property_id = ${property.id} and finding->>'signature' = ${finding.signature}`;
}

export interface WaitingSighting extends Sighting, Pick<WaitingExample, 'kind' | 'runs'> {
  readonly id: number;
  /** The failure whose replays take it along. */
  readonly rootId: string;
  readonly namedBase: NamedBase | null;
}

/** Those that wait under a failure or the ones merged into it. Shrunk ones come first, and then the shortest. */
export async function listWaiting(
  database: Database,
  projectId: string,
  rootId: string,
): Promise<WaitingSighting[]> {
  const rows = await all<Omit<WaitingSighting, 'kind' | 'slice'> & { slice: Sighting['slice'] | null }>(
    database,
  )`
    select w.id, w.project_id, f.root_id, finding, stage, commit_key, runs,
      json_build_object('id', w.property_id, 'lineage', f.lineage) as property,
      (select base from campaigns where id = w.campaign_id) as named_base,
      case when slice_id is not null then json_build_object('id', slice_id, 'campaignId', campaign_id, 'seed', seed) end as slice
    from failures f join waiting_examples w on (w.project_id, w.failure_id) = (f.project_id, f.id)
    where f.project_id = ${projectId} and f.root_id = ${rootId}
    order by stage <> 'final', length(finding->'example'->>'tree'), w.id`;
  return rows.map((row) => ({ ...row, slice: row.slice ?? undefined, kind: kindOfExample(row) }));
}

export type TriedCandidate = StoredFailure & Tried & { readonly reproducible: boolean };

/** The failures that a waiting example may belong to, the likeliest first. */
export async function loadCandidates(
  database: Database,
  { projectId, property, finding }: WaitingSighting,
): Promise<TriedCandidate[]> {
  const candidates: TriedCandidate[] = [];
  for (const failure of findCandidates(
    finding,
    await loadAlike(database, { projectId, ...property }, finding),
  )) {
    const own = sql`f.project_id = ${projectId} and f.id = ${failure.id}`;
    const tried = await first<Omit<TriedCandidate, keyof StoredFailure>>(database)`
      select reproducible, 1 as member_count, ${verdictsOf(own)} as verdicts
      from failures where project_id = ${projectId} and id = ${failure.rootId}`;
    candidates.push(...(tried === undefined ? [] : [{ ...failure, ...tried }]));
  }
  return candidates;
}

/** Files a waiting example as the judge has said. Needs the project's lock. */
export async function settleWaiting(
  transaction: Database,
  waiting: WaitingSighting,
  admission: Exclude<Admission, { type: 'probe' }>,
  candidates: readonly StoredFailure[],
): Promise<void> {
  await run(transaction)`delete from waiting_examples where id = ${waiting.id}`;
  if (admission.type === 'drop') {
    return;
  }
  const reproducible = waiting.finding.reproducible || waiting.runs[waiting.commitKey ?? 0] === 'fails';
  const sighting = { ...waiting, finding: { ...waiting.finding, reproducible } };
  const failure =
    admission.type === 'join'
      ? candidates.find(({ id }) => id === admission.failureId)
      : // Where the property can have no more failures, the example is still not lost.
        ((await createFailure(transaction, sighting, { isSetApart: candidates.length > 0 })) ??
        candidates[0]);
  await (failure && fileUnder(transaction, sighting, failure));
}
