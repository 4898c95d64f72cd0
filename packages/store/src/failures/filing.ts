import { newFailureId, supersedesExamples } from '@longcheck/judge/filing';
import { isUncommitted } from '@longcheck/judge/history';
import { verdictOfSighting } from '@longcheck/judge/verdicts';
import type { Finding } from '@longcheck/protocol/finding';
import { exampleId } from '@longcheck/protocol/ids';
import type { Columns, Database, Rows } from '../database.ts';
import type { KnownProperty } from '../properties/register.ts';
import { all, first, idsOf, json, run, value } from '../statement.ts';
import { refreshExamples } from './examples.ts';
import { addHistory } from './history.ts';
import { addSignature, type StoredFailure } from './signatures.ts';
import { loadVerdicts, recordVerdicts, requestReview } from './verdicts.ts';

/** No property has this many bugs. One that seems to has something random in its signatures. */
export const MAX_OPEN_FAILURES_OF_PROPERTY = 200;

export interface Sighting {
  readonly projectId: string;
  readonly property: KnownProperty;
  readonly finding: Finding;
  /** `final` is shrunk and confirmed. A `variant` is one more failing input of a failure. */
  readonly stage: Rows['waitingExamples']['stage'];
  readonly commitKey: number | null;
  /** Absent for an ordinary test run. */
  readonly slice?:
    | { readonly id: string; readonly campaignId: string | null; readonly seed: number }
    | undefined;
}

type Checkout = Columns<'commits', 'id' | 'dirty' | 'baseSha' | 'checkouts'>;

function loadCheckout(database: Database, commitKey: number | null): Promise<Checkout | undefined> {
  return first<Checkout>(database)`
    select id, dirty, base_sha, checkouts from commits where key = ${commitKey}`;
}

export async function isUncommittedWork(database: Database, commitKey: number | null): Promise<boolean> {
  const commit = await loadCheckout(database, commitKey);
  return commit !== undefined && isUncommitted(commit);
}

/** Undefined where the property has too many. It has no example yet. Needs the project's lock. */
export async function createFailure(
  transaction: Database,
  { projectId, property, finding, commitKey, slice }: Sighting,
  { isSetApart }: { isSetApart: boolean },
): Promise<StoredFailure | undefined> {
  const siblings = await all<Columns<'failures', 'id'> & { isOpen: boolean }>(transaction)`
    select id, is_root and state = 'open' as is_open from failures
    where project_id = ${projectId} and lineage = ${property.lineage}`;
  if (siblings.filter(({ isOpen }) => isOpen).length >= MAX_OPEN_FAILURES_OF_PROPERTY) {
    return undefined;
  }
  const id = newFailureId(property.lineage, finding, idsOf(siblings));
  const commit = await loadCheckout(transaction, commitKey);
  // Until a commit of the default branch is uploaded, there is no code of the team's to tell anybody's own from.
  const hasTeamCode = await value<boolean>(transaction)`
    select exists (
      select from commits join project_states using (project_id) where project_id = ${projectId}
        and uploaded_at is not null and not dirty and default_branch = any(branches))`;
  const authors = hasTeamCode && commit !== undefined && isUncommitted(commit) ? commit.checkouts : null;
  await run(transaction)`
    insert into failures (project_id, id, root_id, lineage, property_id, kind, authors, set_apart, shrinking_in)
    values (${projectId}, ${id}, ${id}, ${property.lineage}, ${property.id}, ${finding.kind}, ${authors}, ${isSetApart},
      (select id from slices where id = ${slice?.id ?? null} and ended_at is null))`;
  await addSignature(transaction, { projectId, ...property }, finding.signature, id);
  await addHistory(transaction, { projectId, id }, { kind: 'found', commit: commit?.id });
  const blank = { generation: 0, signatures: [], exampleIds: [], cause: undefined, hasShrunkExample: false };
  return { ...blank, id, rootId: id, status: 'open', isOpen: true, isUncommitted: authors !== null };
}

/** Makes a finding an example of this failure. Needs the project's lock. */
export async function fileUnder(
  transaction: Database,
  sighting: Sighting,
  failure: StoredFailure,
): Promise<void> {
  const { projectId, finding, commitKey, slice } = sighting;
  const isShrunk = sighting.stage !== 'seen';
  const isUncommitted = await isUncommittedWork(transaction, commitKey);
  const verdicts =
    commitKey === null ? undefined : await loadVerdicts(transaction, projectId, commitKey, [failure.id]);
  const supersedes =
    verdicts !== undefined &&
    supersedesExamples(finding, failure, { isUncommitted, outcome: verdicts.get(failure.id)?.outcome });
  const generation = failure.generation + Number(supersedes);
  if (supersedes) {
    await run(transaction)`
      update failure_examples set current = false where project_id = ${projectId} and failure_id = ${failure.id}`;
  }
  // Somebody's edits must not change what the team sees of a failure of its own.
  const isCurrent = failure.isUncommitted || !isUncommitted;
  if (isCurrent || !failure.exampleIds.includes(exampleId(finding.example))) {
    await saveExample(transaction, sighting, failure.id, isCurrent);
    await refreshExamples(transaction, { projectId, id: failure.rootId });
  }
  if (isCurrent) {
    await run(transaction)`
      update failures set last_seen_at = clock_timestamp(),
        generation = case when id = ${failure.id} then ${generation} else generation end,
        cause = coalesce(case when id = ${failure.id} then ${json(finding.cause)} end, cause),
        branches = case when state = 'fixed' then branches
          else array(select distinct unnest(branches || (select c.branches from commits c where key = ${commitKey}))) end,
        shrinking_in = case when ${isShrunk} then null else shrinking_in end
      where project_id = ${projectId} and id in (${failure.id}, ${failure.rootId})`;
  }
  if (commitKey !== null) {
    const verdict = verdictOfSighting({ failureId: failure.id, generation }, finding);
    await recordVerdicts(transaction, projectId, commitKey, [verdict]);
  }
  if (slice !== undefined && slice.campaignId !== null) {
    await run(transaction)`
      insert into campaign_failures (campaign_id, failure_id, property_id)
      values (${slice.campaignId}, ${failure.id}, ${sighting.property.id}) on conflict do nothing`;
  }
  await requestReview(transaction, projectId, [failure.id]);
}

async function saveExample(
  transaction: Database,
  sighting: Sighting,
  failure: string,
  isCurrent: boolean,
): Promise<void> {
  const { kind, signature, message, frames, example, reproducible, ...rest } = sighting.finding;
  const { cause: _cause, kinship: _kinship, ...explanation } = rest;
  const isPresumed = sighting.slice === undefined && explanation.strategy === 'ordinary-run';
  await run(transaction)`
    insert into failure_examples as known (
      project_id, failure_id, tree_id, example, symptom, explanation, shrunk, reproducible, presumed,
      commit_key, seed, current)
    values (${sighting.projectId}, ${failure}, ${exampleId(example)}, ${json(example)},
      ${json({ kind, signature, message, frames })}, ${json(explanation)}, ${sighting.stage !== 'seen'}, ${reproducible},
      ${isPresumed}, ${sighting.commitKey}, ${sighting.slice?.seed ?? null}, ${isCurrent})
    on conflict (project_id, failure_id, tree_id) do update set
      current = true, shrunk = known.shrunk or excluded.shrunk,
      example = case when excluded.reproducible then excluded.example else known.example end,
      reproducible = known.reproducible or excluded.reproducible,
      symptom = case when known.reproducible then known.symptom else excluded.symptom end,
      commit_key = case when known.reproducible then known.commit_key else coalesce(excluded.commit_key, known.commit_key) end,
      explanation = case when not known.shrunk or (excluded.shrunk and excluded.seed = known.seed)
        then excluded.explanation else known.explanation end`;
}
