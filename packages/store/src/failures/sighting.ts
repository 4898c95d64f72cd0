import type { FindingsRequest } from '@longcheck/protocol/api/examples';
import type { FailureStatus } from '@longcheck/protocol/api/failures';
import type { Finding } from '@longcheck/protocol/finding';
import { exampleId, failureId } from '@longcheck/protocol/ids';
import { failureLink } from '@longcheck/protocol/links';
import { registerCheckout } from '../commits/register.ts';
import type { Database } from '../database.ts';
import { type ProjectView, withProjectLock } from '../projects/lock.ts';
import { ensureProjectState } from '../projects/settings.ts';
import { type KnownProperty, registerProperty } from '../properties/register.ts';
import { Refusal } from '../refusal.ts';
import { first, json, one, run } from '../statement.ts';
import { refreshExamples } from './examples.ts';
import { addHistory } from './history.ts';
import { isFailing, loadVerdicts, recordVerdicts, requestReview } from './verdicts.ts';

/** No property has this many bugs. One that seems to has something random in its signatures. */
export const MAX_OPEN_FAILURES_OF_PROPERTY = 200;

export interface Sighting {
  readonly projectId: string;
  readonly property: KnownProperty;
  readonly finding: Finding;
  readonly shrunk: boolean;
  readonly commitKey: number | null;
  /** Absent for an ordinary test run. */
  readonly slice?: { readonly id: string; readonly campaignId: string | null; readonly seed: number };
}

interface Sighted {
  readonly id: string;
  readonly rootId: string;
  readonly generation: number;
  readonly state: 'open' | 'fixed';
  readonly status: FailureStatus;
}

/** Stores a finding under its failure, which is new or not. Needs the project's lock. */
export async function recordSighting(
  transaction: Database,
  sighting: Sighting,
): Promise<Sighted | undefined> {
  const { projectId, finding, commitKey, slice } = sighting;
  const failure = (await findOwner(transaction, sighting)) ?? (await createFailure(transaction, sighting));
  if (failure === undefined) {
    return undefined;
  }
  const supersedes = await supersedesExamples(transaction, sighting, failure);
  const generation = failure.generation + Number(supersedes);
  if (supersedes) {
    await run(transaction)`
      update failure_examples set current = false where project_id = ${projectId} and failure_id = ${failure.id}`;
  }
  await saveExample(transaction, sighting, failure.id);
  await run(transaction)`
    update failures set last_seen_at = clock_timestamp(),
      generation = case when id = ${failure.id} then ${generation} else generation end,
      branches = case when state = 'fixed' then branches
        else array(select distinct unnest(branches || (select c.branches from commits c where key = ${commitKey}))) end,
      shrinking_in = case when ${sighting.shrunk} then null else shrinking_in end
    where project_id = ${projectId} and id in (${failure.id}, ${failure.rootId})`;
  await refreshExamples(transaction, { projectId, id: failure.rootId });
  if (commitKey !== null) {
    const outcome = finding.reproducible ? 'fails' : 'flaky';
    await recordVerdicts(transaction, projectId, commitKey, [
      { failureId: failure.id, outcome, attempts: 0, failedAttempts: 0, generation, replayed: false },
    ]);
  }
  if (slice !== undefined && slice.campaignId !== null) {
    await run(transaction)`
      insert into campaign_failures (campaign_id, failure_id, property_id)
      values (${slice.campaignId}, ${failure.id}, ${sighting.property.id}) on conflict do nothing`;
  }
  await requestReview(transaction, projectId, [failure.id]);
  return failure;
}

/** Stores what an ordinary test run met. */
export function reportFindings(
  database: Database,
  { projectId, publicUrl }: ProjectView,
  request: FindingsRequest,
): Promise<{ id: string; url: string; status: FailureStatus }[]> {
  return withProjectLock(database, projectId, async (transaction) => {
    await ensureProjectState(transaction, projectId);
    const commitKey = request.commit ? await registerCheckout(transaction, projectId, request.commit) : null;
    const stored = [];
    for (const { property: info, finding } of request.findings) {
      const property = await registerProperty(transaction, projectId, info, { listed: false });
      const failure = await recordSighting(transaction, {
        projectId,
        property,
        finding,
        shrunk: true,
        commitKey,
      });
      if (failure === undefined) {
        const limit = MAX_OPEN_FAILURES_OF_PROPERTY;
        throw new Refusal(
          'limit',
          `A property in ${info.file} has ${limit} open failures. Fix or merge some first.`,
        );
      }
      const { rootId: id, status } = failure;
      stored.push({ id, status, url: publicUrl + failureLink(projectId, id) });
    }
    return stored;
  });
}

function findOwner(
  transaction: Database,
  { projectId, property, finding }: Sighting,
): Promise<Sighted | undefined> {
  return first<Sighted>(transaction)`
    select f.id, f.root_id, f.generation, root.state, root.status from failure_signatures s
    join failures f on (f.project_id, f.id) = (s.project_id, s.failure_id)
    join failures root on (root.project_id, root.id) = (f.project_id, f.root_id)
    where s.project_id = ${projectId} and s.id = ${failureId(property.lineage, finding.signature)}`;
}

async function createFailure(transaction: Database, sighting: Sighting): Promise<Sighted | undefined> {
  const { projectId, property, finding, commitKey } = sighting;
  const { open, commit } = await one<{ open: number; commit: string | null }>(transaction)`
    select count(*) as open, (select id from commits where key = ${commitKey}) as commit from failures
    where project_id = ${projectId} and lineage = ${property.lineage} and root_id = id and state = 'open'`;
  if (open >= MAX_OPEN_FAILURES_OF_PROPERTY) {
    return undefined;
  }
  const id = failureId(property.lineage, finding.signature);
  const failure = await one<Sighted>(transaction)`
    insert into failures (project_id, id, root_id, lineage, property_id, kind, shrinking_in)
    values (${projectId}, ${id}, ${id}, ${property.lineage}, ${property.id}, ${finding.kind},
      (select id from slices where id = ${sighting.slice?.id ?? null} and ended_at is null))
    returning id, root_id, generation, state, status`;
  await run(transaction)`
    insert into failure_signatures (project_id, id, failure_id) values (${projectId}, ${id}, ${id})`;
  await addHistory(transaction, { projectId, id }, { kind: 'found', commit });
  return failure;
}

/** Whether this is a new example, met where the stored ones no longer show the failure. */
async function supersedesExamples(
  transaction: Database,
  sighting: Sighting,
  failure: Sighted,
): Promise<boolean> {
  const { projectId, commitKey, finding } = sighting;
  const known = await first(transaction)`
    select from failure_examples
    where project_id = ${projectId} and failure_id = ${failure.id} and tree_id = ${exampleId(finding.example)}`;
  if (known !== undefined || commitKey === null) {
    return false;
  }
  const verdict = (await loadVerdicts(transaction, projectId, commitKey, [failure.id])).get(failure.id);
  return verdict === undefined ? failure.state === 'fixed' : !isFailing(verdict.outcome);
}

async function saveExample(transaction: Database, sighting: Sighting, failure: string): Promise<void> {
  const { kind, signature, message, frames, example, reproducible, ...explanation } = sighting.finding;
  const isPresumed = sighting.slice === undefined && explanation.strategy === 'ordinary-run';
  await run(transaction)`
    insert into failure_examples as known (
      project_id, failure_id, tree_id, example, symptom, explanation, shrunk, reproducible, presumed,
      commit_key, seed)
    values (${sighting.projectId}, ${failure}, ${exampleId(example)}, ${json(example)},
      ${json({ kind, signature, message, frames })}, ${json(explanation)}, ${sighting.shrunk}, ${reproducible},
      ${isPresumed}, ${sighting.commitKey}, ${sighting.slice?.seed ?? null})
    on conflict (project_id, failure_id, tree_id) do update set
      current = true, shrunk = known.shrunk or excluded.shrunk,
      reproducible = known.reproducible or excluded.reproducible,
      symptom = case when known.reproducible then known.symptom else excluded.symptom end,
      commit_key = case when known.reproducible then known.commit_key else coalesce(excluded.commit_key, known.commit_key) end,
      explanation = case when not known.shrunk or (excluded.shrunk and excluded.seed = known.seed)
        then excluded.explanation else known.explanation end`;
}
